// A road network's links on a map, with a key to their widths and colours.

import { shape } from "../charts/svg.js";
import { element } from "../common/dom.js";
import { formatNumber } from "../common/format.js";
import { layOut } from "./layout.js";

/** @typedef {(link: RoadLink) => number} FlowOf */

/**
 * What a map's colours stand for. Between two stops the colour changes evenly.
 * @typedef {object} Colouring
 * @property {string} name
 * @property {{at: number, rgb: number[], label: string}[]} stops
 * @property {(link: RoadLink, flow: number) => number} valueOf
 */

const SIDE = 500;
const MARGIN = 16;
const FOOT = 24;
const LABELLED_NODES = 40;
const KILOMETRES_IN_DEGREE = 111.2;
const GREY = [176, 182, 190];

/** @param {number[]} values */
export function largest(values) {
    return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

/**
 * The largest of 1, 2, 5, 10 and so on that does not pass the value.
 * @param {number} value
 */
function roundedDown(value) {
    const power = 10 ** Math.floor(Math.log10(value));
    return power * ([5, 2].find((step) => step * power <= value) ?? 1);
}

/**
 * @param {number} most the largest change of a flow
 * @returns {Colouring}
 */
export function byChange(most) {
    return {
        name: "Change in flow",
        stops: [
            { at: -most, rgb: [8, 69, 168], label: `−${formatNumber(most, 3)}` },
            { at: 0, rgb: GREY, label: "0" },
            { at: most, rgb: [204, 85, 0], label: `+${formatNumber(most, 3)}` },
        ],
        valueOf: ({ selfish }, flow) => flow - selfish,
    };
}

/**
 * @param {number} most the largest volume over capacity
 * @returns {Colouring}
 */
export function byCongestion(most) {
    const top = Math.max(most, 1.5);
    return {
        name: "Volume over capacity",
        stops: [
            { at: 0, rgb: GREY, label: "0" },
            { at: 1, rgb: [240, 170, 20], label: "1" },
            { at: top, rgb: [130, 0, 30], label: formatNumber(top, 3) },
        ],
        valueOf: ({ capacity }, flow) => (capacity ? flow / capacity : 0),
    };
}

/**
 * @param {Colouring} colouring
 * @param {number} value
 */
function colourOf({ stops }, value) {
    const [low, high] = value < stops[1].at ? stops : stops.slice(1);
    const along = Math.min((value - low.at) / (high.at - low.at) || 0, 1);
    return `rgb(${low.rgb.map((part, at) => Math.round(part + along * (high.rgb[at] - part))).join(" ")})`;
}

/** Where a network's nodes lie in a picture, with north up. */
export class RoadMap {
    /**
     * @param {RoadLink[]} links
     * @param {Play["places"]} places
     * @param {Play["node_numbers"]} labels
     * @param {number} mostFlow that of the widest line
     */
    constructor(links, places, labels, mostFlow) {
        this.links = links;
        this.mostFlow = mostFlow || 1;
        this.widest = Math.max(2.5, Math.min(9, 60 / Math.sqrt(links.length)));
        // Places go by a node's position, which is its label only where those count from 1.
        const positions = new Map(labels?.map((label, at) => [label, at + 1]));
        const positionOf = (/** @type {RoadLink["from"]} */ node) => positions.get(node) ?? Number(node);
        const nodes = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
        this.isPlaced = nodes.every((node) => typeof places?.[positionOf(node) - 1][0] === "number");
        const all = this.isPlaced
            ? /** @type {number[][]} */ (places)
            : layOut(links.map(({ from, to }) => ({ from: positionOf(from), to: positionOf(to) })));
        const own = nodes.map((node) => all[positionOf(node) - 1]);
        const [[west, east], [south, north]] = [0, 1].map((axis) => [
            -largest(own.map((place) => -place[axis])),
            largest(own.map((place) => place[axis])),
        ]);
        const [x, y, span] = [(west + east) / 2, (south + north) / 2, Math.max(east - west, north - south)];
        // A made-up grid starts near 0, and a city is a speck on the globe.
        this.isInDegrees =
            this.isPlaced && Math.abs(x) <= 180 && Math.abs(y) <= 80 && 10 * span < Math.hypot(x, y);
        const squeeze = this.isInDegrees ? Math.cos((y * Math.PI) / 180) : 1;
        this.scale = (SIDE - 2 * MARGIN) / (Math.max((east - west) * squeeze, north - south) || 1);
        this.points = new Map(
            nodes.map((node, at) => [
                node,
                [
                    SIDE / 2 + (own[at][0] - x) * squeeze * this.scale,
                    SIDE / 2 - (own[at][1] - y) * this.scale,
                ],
            ]),
        );
    }

    /** @param {number} flow */
    widthOf(flow) {
        return 0.3 + (this.widest * flow) / this.mostFlow;
    }

    scaleBar() {
        const pixels = this.scale / (this.isInDegrees ? KILOMETRES_IN_DEGREE : 1);
        const length = roundedDown(SIDE / 4 / pixels);
        const label = `${formatNumber(length)} ${this.isInDegrees ? "km" : "in the coordinates’ units"}`;
        const [right, y] = [MARGIN + length * pixels, SIDE + FOOT / 2];
        return shape(
            "g",
            { class: "scale" },
            shape("path", { d: `M${MARGIN} ${y - 4}v4H${right}v-4`, fill: "none", stroke: "#222" }),
            shape("text", { x: right + 6, y: y - 2 }, label),
        );
    }

    /**
     * @param {string} title
     * @param {FlowOf} flowOf
     * @param {Colouring} colouring
     */
    draw(title, flowOf, colouring) {
        const picture = shape("svg", {
            viewBox: `0 0 ${SIDE} ${SIDE + FOOT}`,
            role: "img",
            "aria-label": title,
        });
        for (const link of this.links) {
            const [[x1, y1], [x2, y2]] = [link.from, link.to].map((node) => this.points.get(node) ?? [0, 0]);
            const flow = flowOf(link);
            const width = this.widthOf(flow);
            const aside = (width / 2 + 0.2) / (Math.hypot(x2 - x1, y2 - y1) || 1);
            const [dx, dy] = [(y1 - y2) * aside, (x2 - x1) * aside];
            const value = colouring.valueOf(link, flow);
            const ends = { x1: x1 + dx, y1: y1 + dy, x2: x2 + dx, y2: y2 + dy };
            const figures = `${formatNumber(flow)}; ${colouring.name.toLowerCase()} ${formatNumber(value, 3)}`;
            picture.append(
                shape(
                    "line",
                    { ...ends, "stroke-width": width, stroke: colourOf(colouring, value) },
                    shape("title", {}, `${link.from} to ${link.to}: ${figures}`),
                ),
            );
        }
        for (const [node, [x, y]] of this.points.size <= LABELLED_NODES ? this.points : []) {
            picture.append(shape("circle", { cx: x, cy: y, r: 10 }), shape("text", { x, y }, String(node)));
        }
        picture.append(this.isPlaced ? this.scaleBar() : "");
        return element("figure", {}, element("figcaption", {}, title), picture);
    }

    /**
     * It is as wide as a map, so that its samples are as wide as the lines.
     * @param {Colouring} colouring
     */
    key(colouring) {
        const { name, stops } = colouring;
        const most = roundedDown(this.mostFlow);
        const samples = [most / 10, most / 2, most].flatMap((flow, at) => {
            const [x, height] = [MARGIN + 68 * at, this.widthOf(flow)];
            return [
                shape("rect", { x, y: 32 - height / 2, width: 52, height, fill: `rgb(${GREY.join(" ")})` }),
                shape("text", { x: x + 26, y: 52 }, formatNumber(flow)),
            ];
        });
        const [left, steps, step] = [260, 40, 5];
        const ramp = Array.from({ length: steps }, (_, at) => {
            const place = ((at + 0.5) / steps) * 2;
            const [low, high] = stops.slice(Math.floor(place));
            const fill = colourOf(colouring, low.at + (place % 1) * (high.at - low.at));
            return shape("rect", { x: left + at * step, y: 26, width: step + 0.5, height: 12, fill });
        });
        const ticks = stops.map(({ label }, at) =>
            shape("text", { x: left + (at * steps * step) / 2, y: 52 }, label),
        );
        const titles = [
            shape("text", { x: MARGIN + 94, y: 10 }, "Flow"),
            shape("text", { x: left + (steps * step) / 2, y: 10 }, name),
        ];
        const label = `Key: widths for flows up to ${formatNumber(most)}, and colours for ${name.toLowerCase()} from ${stops[0].label} to ${stops[2].label}`;
        const attributes = { viewBox: `0 0 ${SIDE} 62`, role: "img", "aria-label": label };
        return element("figure", {}, shape("svg", attributes, ...titles, ...samples, ...ramp, ...ticks));
    }
}

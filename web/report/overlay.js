// Groups that differ in one varied key, drawn on shared axes.

import { heightAt } from "../charts/draw.js";
import { RoundsAxis } from "../charts/rounds_axis.js";
import { chooser } from "../common/dom.js";
import { objectiveName } from "../common/format.js";
import { Grid, panelsOfSets } from "./grid.js";
import { keyName, SEED } from "./groups.js";
import { meanLine } from "./statistics.js";
import { unpackCurves } from "./unpack.js";

// After Okabe and Ito, for readers who tell few colours apart. Seven colours and four dashes give 28 strokes.
const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1c2430"];
const DASHES = [[], [7, 3], [2, 2], [8, 2, 2, 2]];

/** @param {number} index */
export function strokeAt(index) {
    return { color: COLORS[index % COLORS.length], width: 1.75, dash: DASHES[index % DASHES.length] };
}

/** @param {Point[][]} lines */
function sumOf(lines) {
    const rounds = [...new Set(lines.flat().map(({ x }) => x))].sort((a, b) => a - b);
    return rounds.map((x) => ({ x, y: lines.reduce((sum, line) => sum + heightAt(line, x), 0) }));
}

/** @type {{name: string, read: (curves: Curves) => Point[]}[]} */
const MEASURES = [
    { name: "Objective", read: ({ objective }) => objective },
    { name: "All payments", read: ({ payments }) => sumOf(payments) },
    { name: "Directness gap", read: ({ gap }) => gap },
];
/** @type {typeof MEASURES} */
const MARKET_MEASURES = [
    { name: "Profit gain", read: ({ gain }) => gain },
    { name: "Mean price", read: ({ price }) => price },
];

/**
 * A line for each value of the key.
 * @param {import("./groups.js").Groups} groups
 * @param {Group[]} members
 * @param {string} key
 * @param {(typeof MEASURES)[number]} measure
 * @param {boolean} log
 * @returns {Plot | null}
 */
function plotOf(groups, members, key, measure, log) {
    const runs = members.flatMap((group) => group.runs);
    const lines = (groups.values.get(key) ?? []).flatMap((value, position) => {
        const measured = runs
            .flatMap(({ varied, curves }) =>
                curves && varied[key] === position ? [measure.read(unpackCurves(curves))] : [],
            )
            .filter((points) => points.length > 0);
        const label = groups.nameOf(key, value);
        return measured.length > 0 ? [{ label, ...strokeAt(position), ...meanLine(measured) }] : [];
    });
    if (lines.length === 0) {
        return null;
    }
    const names = new Set(
        members.flatMap(({ summaries }) => summaries.map(({ settings }) => objectiveName(settings))),
    );
    const name = measure === MEASURES[0] && names.size === 1 ? [...names][0] : measure.name;
    const max = Math.max(...lines.map(({ points }) => points[points.length - 1].x), 2);
    return { title: "", lines, x: { title: "Round", log, min: log ? 1 : 0, max }, y: { title: name } };
}

/**
 * Null if no key has two values.
 * @param {import("./groups.js").Groups} groups
 * @returns {Grid | null}
 */
export function overlayGrid(groups) {
    const varied = [...groups.keys, SEED].filter((key) => (groups.values.get(key)?.length ?? 0) > 1);
    if (varied.length === 0) {
        return null;
    }
    // Games have scales of their own, so they are not the first choice.
    const keys = [
        ...varied.filter((key) => key !== "game" && key !== SEED),
        ...varied.filter((key) => key === "game" || key === SEED),
    ];
    const hasMarket = groups.all.some(({ runs }) => runs.some(({ curves }) => curves?.gain));
    const measures = hasMarket ? [...MARKET_MEASURES, ...MEASURES] : MEASURES;
    const measureNames = measures.map(({ name }) => name);
    let [key, measure] = [keys[0], measures[0]];
    const axis = new RoundsAxis(() => grid.show());
    axis.suggest(groups.all.flatMap((group) => group.summaries));
    /** @param {Group[]} members */
    const contentOf = (members) => ({ caption: "", plot: plotOf(groups, members, key, measure, axis.log) });
    /** @type {Grid} */
    const grid = new Grid(
        "overlay",
        "On shared axes",
        `Each plot has a line for each value of one key.${groups.bandsRemark}`,
        (shown) => panelsOfSets(groups.setsBy(key, shown, "All runs"), contentOf),
        chooser("Overlay", keys.map(keyName), (position) => {
            key = keys[position];
            grid.show();
        }),
        chooser("Measure", measureNames, (position) => {
            measure = measures[position];
            grid.show();
        }),
        axis.node,
    );
    return grid;
}

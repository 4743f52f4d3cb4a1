// Groups that differ in one varied key, drawn on shared axes.

import { heightAt } from "../charts/draw.js";
import { chooser } from "../common/dom.js";
import { objectiveName } from "../common/format.js";
import { Grid } from "./grid.js";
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

export class Overlay {
    /**
     * @param {import("./groups.js").Groups} groups
     * @param {string} sweepName
     * @param {import("../charts/rounds_axis.js").RoundsAxis} axis
     */
    constructor(groups, sweepName, axis) {
        this.groups = groups;
        this.axis = axis;
        /** @type {Group[]} */
        this.shown = [];
        const varied = [...groups.keys, SEED].filter((key) => (groups.values.get(key)?.length ?? 0) > 1);
        // Games have scales of their own, so they are not the first choice.
        this.keys = [
            ...varied.filter((key) => key !== "game" && key !== SEED),
            ...varied.filter((key) => key === "game" || key === SEED),
        ];
        [this.key] = this.keys;
        const hasMarket = groups.all.some(({ runs }) => runs.some(({ curves }) => curves?.gain));
        const measures = hasMarket ? [...MARKET_MEASURES, ...MEASURES] : MEASURES;
        [this.measure] = measures;
        const bands = groups.seeded
            ? " Lines are means over seeds, and bands their 95% confidence intervals."
            : "";
        this.grid = new Grid(
            "overlay",
            "On shared axes",
            sweepName,
            `Each plot has a line for each value of one key.${bands}`,
            chooser("Overlay", this.keys.map(keyName), (position) => {
                this.key = this.keys[position];
                this.show(this.shown);
            }),
            chooser(
                "Measure",
                measures.map(({ name }) => name),
                (position) => {
                    this.measure = measures[position];
                    this.show(this.shown);
                },
            ),
            axis.node,
        );
    }

    /** @param {Group[]} shown */
    show(shown) {
        this.shown = shown;
        const sets = this.groups.setsBy(this.key, shown, "All runs");
        this.grid.show(
            sets.map(([title, members]) => ({
                row: "",
                column: title,
                caption: "",
                plot: this.plotOf(title, members),
            })),
        );
    }

    /**
     * @private
     * @param {string} title
     * @param {Group[]} members
     * @returns {Plot | null}
     */
    plotOf(title, members) {
        const runs = members.flatMap((group) => group.runs);
        const lines = (this.groups.values.get(this.key) ?? []).flatMap((value, position) => {
            const measured = runs
                .flatMap(({ varied, curves }) =>
                    curves && varied[this.key] === position ? [this.measure.read(unpackCurves(curves))] : [],
                )
                .filter((points) => points.length > 0);
            const label = this.groups.nameOf(this.key, value);
            return measured.length > 0 ? [{ label, ...strokeAt(position), ...meanLine(measured) }] : [];
        });
        if (lines.length === 0) {
            return null;
        }
        const names = new Set(
            members.flatMap(({ summaries }) => summaries.map(({ settings }) => objectiveName(settings))),
        );
        const name = this.measure === MEASURES[0] && names.size === 1 ? [...names][0] : this.measure.name;
        const { log } = this.axis;
        const max = Math.max(...lines.map(({ points }) => points[points.length - 1].x), 2);
        return { title, lines, x: { title: "Round", log, min: log ? 1 : 0, max }, y: { title: name } };
    }
}

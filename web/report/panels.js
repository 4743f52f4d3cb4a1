// The small plots of a sweep: one per group of runs that differ only in their seed.
import { INK } from "../charts/draw.js";
import { STEERED, steeringPlot } from "../charts/plots.js";
import { counted, formatNumber, formatShare, objectiveName, shortened } from "../common/format.js";
import { hasIdenticalSeeds } from "./groups.js";
import { estimate, meanCurves } from "./statistics.js";
import { unpackCurves, unpackPoints } from "./unpack.js";

/** @typedef {import("./grid.js").Content} Content */

const PATH_STROKES = {
    obeying: { label: "Ends mostly on target", ...STEERED, width: 1.25 },
    straying: { label: "Ends mostly off target", color: "#c2570c", width: 1.25, dash: [4, 3] },
    free: { label: "Path", ...STEERED, width: 1.25 },
};

/** @param {Group} group */
function outcomeOf({ runs, summaries }) {
    const verdicts = summaries.map(({ verdict }) => verdict);
    if (verdicts.length === 0) {
        return "failed";
    }
    const failed = runs.length > verdicts.length ? `, ${runs.length - verdicts.length} failed` : "";
    const [{ course, settled_round }] = verdicts;
    if (course === "unadvised" || course === "unplayed") {
        return `${course === "unplayed" ? "only solved" : "no advice"}${failed}`;
    }
    if (verdicts.some((verdict) => verdict.course === "sampling")) {
        return `${formatShare(estimate(verdicts.map(({ obeyed }) => obeyed)).mean)} obeyed${failed}`;
    }
    if (runs.length > 1) {
        return `${verdicts.filter((verdict) => verdict.course === "settled").length} of ${runs.length} settled${failed}`;
    }
    if (course === "too_late") {
        return "obeyed too briefly to tell";
    }
    return course === "settled" ? `settled in round ${formatNumber(settled_round)}` : "not settled";
}

/** @param {(PackedCurves | null)[]} packed */
function meanOf(packed) {
    const runs = packed.flatMap((curves) => (curves ? [unpackCurves(curves)] : []));
    return runs.length > 0 ? meanCurves(runs) : null;
}

/**
 * @param {Group} group
 * @param {boolean} log
 * @returns {Content}
 */
export function steeringContent(group, log) {
    const finished = group.runs.filter((run) => run.summary);
    const curves = meanOf(finished.map((run) => run.curves));
    const unpaid = meanOf(finished.map((run) => run.unpaid));
    const [first] = group.summaries;
    // Games share the legend, so players go by their numbers.
    const summary = first && { ...first, players: first.players.map((player) => ({ ...player, name: "" })) };
    const caption = `${outcomeOf(group)}${hasIdenticalSeeds(group) ? "; the seeds gave identical runs" : ""}`;
    return { caption, plot: curves && steeringPlot({ summary, curves, unpaid }, log) };
}

/** @param {Summary} summary */
function pathStroke({ verdict: { obeyed } }) {
    if (obeyed === null) {
        return PATH_STROKES.free;
    }
    return obeyed > 0.5 ? PATH_STROKES.obeying : PATH_STROKES.straying;
}

/**
 * @param {Group} group
 * @param {(string | null)[]} axes
 * @returns {Content}
 */
export function pathContent({ runs }, axes) {
    const paths = runs.flatMap(({ summary, path }) =>
        summary && path ? [{ ...pathStroke(summary), points: unpackPoints(path) }] : [],
    );
    if (paths.length === 0) {
        return { caption: "failed", plot: null };
    }
    const starts = paths.map(({ points }) => points[0]);
    const ends = paths.flatMap(({ points }) => points.slice(-1));
    /** @type {Line[]} */
    const marks = [
        { label: "End", color: INK, width: 0, marker: "rect", points: ends },
        { label: "Start", color: INK, width: 0, marker: "circle", hollow: true, points: starts },
    ];
    const [x, y] = axes.map((title) => ({ title: shortened(title ?? "", 40), min: 0, max: 1 }));
    const obeying = paths.filter(({ label }) => label === PATH_STROKES.obeying.label).length;
    const free = paths[0].label === PATH_STROKES.free.label;
    return {
        caption: free ? counted(paths.length, "path") : `${obeying} of ${paths.length} on target`,
        plot: { title: "", lines: [...marks, ...paths], x, y, square: true },
    };
}

/**
 * A line through some targets, with a mark on each and where play ended.
 * @param {string} label the line's
 * @param {Point[]} targets
 * @param {Point[]} played
 */
export function targetLines(label, targets, played) {
    /** @type {Line[]} */
    const lines = [
        { label, ...STEERED, points: targets },
        { label: "Played in the last tenth", color: "#c2570c", width: 0, marker: "rect", points: played },
        { label: "Target", color: INK, width: 0, marker: "circle", hollow: true, points: targets },
    ];
    return lines.filter(({ points }) => points.length > 0);
}

/**
 * What the objective costs: a line through the targets that the payment costs buy, and where play ended.
 * @param {Group[]} groups that differ only in their payment cost
 * @returns {Content}
 */
export function frontierContent(groups) {
    const solved = groups.filter(({ summaries }) => typeof summaries[0]?.price === "number");
    if (solved.length === 0) {
        return { caption: "failed", plot: null };
    }
    const targets = solved.map(({ summaries: [{ price, optimum }] }) => ({ x: price ?? 0, y: optimum ?? 0 }));
    const played = solved.flatMap(({ summaries }) => {
        const x = estimate(summaries.map(({ verdict }) => verdict.paid)).mean;
        const y = estimate(summaries.map(({ verdict }) => verdict.objective)).mean;
        return x === null || y === null ? [] : [{ x, y }];
    });
    targets.sort((a, b) => a.x - b.x);
    const x = { title: "Price per round", min: 0 };
    const y = { title: objectiveName(solved[0].summaries[0].settings) };
    const proved = solved.every(
        ({ summaries: [{ verdict }] }) => !["unproved", "model"].includes(verdict.goal),
    );
    return {
        caption: `${counted(solved.length, "cost")}${proved ? "" : ", not all proved the best"}`,
        plot: { title: "", lines: targetLines("Frontier", targets, played), x, y, square: true },
    };
}

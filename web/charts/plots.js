// The plots of a run. Colours follow the paper's, and each line also has a dash or a marker of its own.

import { formatNumber, objectiveName, optimumName, playerName, shortened } from "../common/format.js";
import { INK, MUTED } from "./draw.js";

/**
 * @typedef {object} Plotted
 * @property {Summary} summary
 * @property {Curves} curves
 * @property {Curves | null} unpaid The same learners without payments.
 */

export const STEERED = { color: "#1763c6", width: 2 };
const UNPAID = { label: "Unpaid", color: "#12855b", width: 1.5, dash: [7, 4] };
const EXPECTED = { color: "#8a3fc4", width: 1.5, dash: [2, 3] };
const PAYMENT_COLORS = ["#e09200", "#b5480f", "#7d5a1e"];
const PAYMENT_DASHES = [[], [2, 2], [8, 2, 2, 2], [4, 4]];
/** @type {Marker[]} */
const PAYMENT_MARKERS = ["circle", "triangle", "rect", "rectRot", "crossRot"];
const SETTLED_GAP = 2e-6;
const LEAST_GAP = 1e-12; // below this is rounding error

/**
 * The three lengths share no factor, so 60 players get 60 strokes.
 * @param {number} index
 */
function paymentStroke(index) {
    return {
        width: 1.25,
        color: PAYMENT_COLORS[index % PAYMENT_COLORS.length],
        dash: PAYMENT_DASHES[index % PAYMENT_DASHES.length],
        marker: PAYMENT_MARKERS[index % PAYMENT_MARKERS.length],
        hollow: index % 2 === 1,
    };
}

/** @param {Point[][]} lines */
function extent(lines) {
    let [least, most] = [Infinity, -Infinity];
    for (const points of lines) {
        for (const { y } of points) {
            [least, most] = [Math.min(least, y), Math.max(most, y)];
        }
    }
    return { least, most };
}

/**
 * What the plots of a run have in common. Their first lines are one curve of the run, and of its baseline.
 * @param {Plotted} plotted
 * @param {"objective" | "gap" | "price" | "gain"} key
 * @param {boolean} log
 */
function frameOf({ summary: { settings, rule, total_payment, payments_stopped }, curves, unpaid }, key, log) {
    const last = Math.max(curves.objective[curves.objective.length - 1]?.x ?? 0, 2);
    const x = { title: "Round", log, min: log ? 1 : 0, max: last };
    const paid = rule?.pays ?? total_payment > 0;
    /** @param {Curves} run */
    const curveOf = (run) => ({ points: run[key], band: key === "objective" ? run.band : undefined });
    /** @type {Line[]} */
    const lines = [{ ...(paid ? { label: "Steered", ...STEERED } : UNPAID), ...curveOf(curves) }];
    if (unpaid && paid) {
        lines.push({ ...UNPAID, ...curveOf(unpaid) });
    }
    return {
        axes: { x, burnIn: paid ? settings.burn_in : 0, paidUntil: payments_stopped?.round },
        paid,
        lines,
        /** @param {number} y */
        level: (y) => [x.min, last].map((round) => ({ x: round, y })),
    };
}

/**
 * The paper's plot: the objective on the left axis, payments on the right.
 * @param {Plotted} plotted
 * @param {boolean} log
 * @returns {Plot}
 */
export function steeringPlot(plotted, log) {
    const { summary, curves } = plotted;
    const { axes, paid, lines, level } = frameOf(plotted, "objective", log);
    if (summary.optimum !== null) {
        lines.push({
            label: optimumName(summary),
            color: INK,
            width: 1,
            points: level(summary.optimum),
        });
    }
    const solves = summary.findings?.solves ?? [];
    if (solves.length > 0) {
        const points = solves.flatMap(({ round, value }, index) =>
            [round, solves[index + 1]?.round ?? summary.rounds].map((x) => ({ x, y: value })),
        );
        lines.push({ label: "Expected of the advice", ...EXPECTED, points });
    }
    // The margin keeps a flat line's rounding errors from filling the plot.
    const { least, most } = extent(lines.flatMap((line) => [line.points, ...(line.band ?? [])]));
    const margin = Math.max((most - least) * 0.03, Math.abs(most) * 1e-3) || 1;
    const name = objectiveName(summary.settings);
    const y = { title: name, suggestedMin: least === 0 ? 0 : least - margin, suggestedMax: most + margin };
    if (!paid) {
        return { title: name, lines, ...axes, y };
    }

    const names = summary.players.map((player) => shortened(playerName(player), 28));
    const distinct = new Set(names).size === names.length;
    curves.payments.forEach((points, index) => {
        const to = distinct ? names[index] : `${names[index]} (${index + 1})`;
        const payee = summary.settings.ledger === "totals" ? "All payments" : `Payment to ${to}`;
        lines.push({ label: payee, ...paymentStroke(index), points, onRight: true });
    });
    // Headroom keeps the payments below the objective, which ends near the top.
    const right = {
        title: "Payment",
        min: 0,
        suggestedMax: Math.max(extent(curves.payments).most, 0) * 1.5 || 1,
    };
    return { title: `${name} and payments`, lines, ...axes, y, right };
}

/**
 * What is measured of a market.
 * @param {Plotted} plotted
 * @param {"price" | "gain"} key
 * @param {boolean} log
 * @returns {Plot}
 */
export function marketPlot(plotted, key, log) {
    const { axes, lines, level } = frameOf(plotted, key, log);
    if (key === "gain") {
        lines.push({ label: "Cartel", color: INK, width: 1, points: level(1) });
        lines.push({ label: "Competition", color: MUTED, width: 1, dash: [2, 3], points: level(0) });
    }
    const title = key === "gain" ? "Profit gain" : "Mean price";
    return { title, lines, ...axes, y: { title } };
}

/**
 * A logarithmic axis has no zero, so zeros lie on its floor, which says so.
 * @param {Plotted} plotted
 * @param {boolean} log
 * @returns {Plot}
 */
export function gapPlot(plotted, log) {
    const { axes, lines: measured, level } = frameOf(plotted, "gap", log);
    const { least } = extent(measured.map((line) => line.points.filter(({ y }) => y > 0)));
    // An even power of ten, well below every other value.
    const decade = 2 * Math.floor((Math.log10(Math.min(least, SETTLED_GAP)) - 1) / 2);
    const floor = Math.max(Number(`1e${decade}`), LEAST_GAP);
    const hasZero = extent(measured.map((line) => line.points)).least <= 0;
    const zeroLabel = hasZero ? "0" : undefined;
    const floorLabel = least < floor ? `≤ ${formatNumber(floor)}` : zeroLabel;
    const lines = measured.map((line) => ({
        ...line,
        points: line.points.map(({ x, y }) => ({ x, y: Math.max(y, floor), value: y })),
    }));
    const threshold = {
        label: "All obey below",
        color: MUTED,
        width: 1,
        dash: [2, 3],
        points: level(SETTLED_GAP),
    };
    const y = { title: "Directness gap", log: true, min: floor, max: 3, floorLabel };
    return { title: "Directness gap", lines: [...lines, threshold], ...axes, y };
}

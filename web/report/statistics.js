// Means over seeds, with 95% confidence intervals by Student's t.
import { heightAt } from "../charts/draw.js";

const T_QUANTILES = [12.706, 4.303, 3.182, 2.776, 2.571]; // at 0.975, for 1 to 5 degrees of freedom
const MEAN_POINTS = 150;

/**
 * Past the table, Fisher's expansion about the normal quantile, good to 0.001.
 * @param {number} freedom
 */
function tQuantile(freedom) {
    return (
        T_QUANTILES[freedom - 1] ??
        [1.59, 2.5558, 2.8225, 2.3723, 1.95996].reduce((sum, term) => sum / freedom + term)
    );
}

/**
 * Missing values are left out. One value has no `margin`, the interval's half width.
 * @param {(number | null)[]} samples
 * @returns {{mean: number | null, margin: number | null}}
 */
export function estimate(samples) {
    const values = samples.flatMap((value) => (value === null ? [] : [value]));
    const count = values.length;
    if (count < 2) {
        return { mean: values[0] ?? null, margin: null };
    }
    // Measured from the first value, so that equal values have a margin of exactly 0.
    const mean = values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / count;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
    return { mean, margin: tQuantile(count - 1) * Math.sqrt(variance / count) };
}

/**
 * The least-squares line through the points' logarithms. Null unless they differ in x.
 * @param {Point[]} points all above 0
 */
export function fitPower(points) {
    const logs = points.map(({ x, y }) => ({ x: Math.log(x), y: Math.log(y) }));
    /** @param {(point: Point) => number} term */
    const meanOf = (term) => logs.reduce((sum, point) => sum + term(point), 0) / logs.length;
    if (new Set(points.map(({ x }) => x)).size < 2) {
        return null;
    }
    const [middleX, middleY] = [meanOf(({ x }) => x), meanOf(({ y }) => y)];
    const slope = meanOf(({ x, y }) => (x - middleX) * (y - middleY)) / meanOf(({ x }) => (x - middleX) ** 2);
    return { slope, centre: { x: Math.exp(middleX), y: Math.exp(middleY) } };
}

/**
 * Each run kept different rounds, so the mean is taken between them, at rounds that suit both kinds of axis.
 * @param {Point[][]} lines at least one, and none empty
 * @returns {Pick<Line, "points" | "band">}
 */
export function meanLine(lines) {
    if (lines.length === 1) {
        return { points: lines[0] };
    }
    const last = Math.min(...lines.map((line) => line[line.length - 1].x));
    const shares = Array.from({ length: MEAN_POINTS + 1 }, (_, index) => index / MEAN_POINTS);
    const spaced = shares.flatMap((share) => [last ** share, 1 + (last - 1) * share].map(Math.round));
    const rounds = [...new Set(spaced)].sort((a, b) => a - b);
    const estimates = rounds.map((x) => ({ x, ...estimate(lines.map((line) => heightAt(line, x))) }));
    /** @param {number} margins */
    const shifted = (margins) =>
        estimates.map(({ x, mean, margin }) => ({ x, y: (mean ?? 0) + margins * (margin ?? 0) }));
    return { points: shifted(0), band: [shifted(-1), shifted(1)] };
}

/**
 * @param {Curves[]} runs at least one
 * @returns {Curves}
 */
export function meanCurves(runs) {
    const { points, band } = meanLine(runs.map((run) => run.objective));
    const payments = runs[0].payments.map(
        (_, player) => meanLine(runs.map((run) => run.payments[player])).points,
    );
    return { objective: points, band, gap: [], price: [], gain: [], payments };
}

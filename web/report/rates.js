// How the payments and the gap fall with the number of rounds T, beside the rates that the paper proves.
import { element, fill, note } from "../common/dom.js";
import { formatNumber } from "../common/format.js";
import { numberColumn, table } from "../common/table.js";
import { Grid } from "./grid.js";
import { groupBy, SEED } from "./groups.js";
import { strokeAt } from "./overlay.js";
import { estimate, fitPower } from "./statistics.js";
import { withMargin } from "./tables.js";

/** @typedef {{name: string, key: "payment" | "directness_gap", short: string}} Measure */

const ROUNDS_KEY = "rounds";
const ROUNDING_ERROR = 1e-12;

/** @type {Measure[]} */
const MEASURES = [
    { name: "Average payment to the best-paid seat", key: "payment", short: "Payment" },
    { name: "Average directness gap", key: "directness_gap", short: "Gap" },
];

/**
 * By rule, each bound falls as T to the power −1 over this number, if regret grows as √T.
 * @type {Record<string, Record<Measure["key"], number> | undefined>}
 */
const PAPER_ROOTS = {
    "normal-form": { payment: 4, directness_gap: 4 },
    "full-feedback": { payment: 4, directness_gap: 4 },
    trajectory: { payment: 8, directness_gap: 4 },
    online: { payment: 6, directness_gap: 6 },
    "online-normal-form": { payment: 6, directness_gap: 6 },
};

/**
 * A logarithm has no zero, so the horizons at which some seed's value is 0 are left out.
 * @param {[string, Group[]]} set the name of some groups, and those, which differ only in their rounds
 * @param {Measure} measure
 */
function seriesOf([label, members], measure) {
    const { key } = measure;
    const finished = members
        .filter(({ summaries }) => summaries.length > 0)
        .sort((a, b) => a.summaries[0].rounds - b.summaries[0].rounds);
    const kept = finished.filter(({ summaries }) =>
        summaries.every(({ average }) => (average[key] ?? 0) > ROUNDING_ERROR),
    );
    const runs = kept.flatMap((group) => group.runs).filter((run) => run.summary);
    const bySeed = groupBy(runs, ({ varied }) => varied[SEED]).map(([, own]) =>
        own.flatMap(({ summary }) => (summary ? [{ x: summary.rounds, y: summary.average[key] ?? 0 }] : [])),
    );
    const means = kept.map(({ summaries }) => {
        const { mean, margin } = estimate(summaries.map(({ average }) => average[key]));
        return { x: summaries[0].rounds, y: mean ?? 0, margin: margin ?? 0 };
    });
    const bounds = finished.flatMap(({ summaries: [{ rounds, guarantee }] }) =>
        guarantee?.[key] ? [{ x: rounds, y: guarantee[key] ?? 0 }] : [],
    );
    const slope = estimate(bySeed.map((points) => fitPower(points)?.slope ?? null));
    const root = PAPER_ROOTS[finished[0]?.summaries[0].settings.rule]?.[key];
    return { label, measure, means, bounds, slope, root, horizons: finished.length };
}

/**
 * @param {ReturnType<typeof seriesOf>} series
 * @param {number} position
 * @returns {Line[]}
 */
function linesOf({ label, means, bounds, slope }, position) {
    const { color } = strokeAt(position);
    const fit = fitPower(means);
    /** @param {number} side */
    const edge = (side) => means.map(({ x, y, margin }) => ({ x, y: Math.max(y + side * margin, y / 100) }));
    /** @type {Line["band"]} */
    const band = [edge(-1), edge(1)];
    const fitted = fit
        ? means.map(({ x }) => ({ x, y: fit.centre.y * (x / fit.centre.x) ** (slope.mean ?? fit.slope) }))
        : [];
    /** @type {Line[]} */
    const lines = [
        { label, detail: "measured", color, width: 0, marker: "circle", points: means, band },
        { label, detail: "fitted", color, width: 1.5, points: fitted },
        { label: `${label}: the theorem’s bound`, color, width: 1, dash: [5, 4], points: bounds },
    ];
    return lines.filter(({ points }) => points.length > 0);
}

/**
 * @param {Measure} measure
 * @param {Line[]} lines
 * @returns {import("./grid.js").Panel}
 */
function panelOf({ name, short }, lines) {
    const points = lines.flatMap((line) => [line.points, line.band?.[1] ?? []].flat());
    /** @type {(title: string, side: "x" | "y") => Axis} */
    const logAxis = (title, side) => {
        const values = points.map((point) => point[side]);
        return { title, log: true, min: Math.min(...values) / 1.2, max: Math.max(...values) * 1.2 };
    };
    const plot = { title: name, lines, x: logAxis("Rounds T", "x"), y: logAxis(short, "y"), square: true };
    return { row: "", column: name, caption: "", plot: lines.length > 0 ? plot : null };
}

/** @param {ReturnType<typeof seriesOf>[]} series */
function slopesTable(series) {
    return table("Slopes", series, [
        { heading: "Figure", cell: ({ measure }) => measure.short },
        { heading: "Runs", cell: ({ label }) => label },
        numberColumn("Fitted slope", ({ slope }) => withMargin(slope, 3)),
        numberColumn("The paper’s rate", ({ root }) =>
            root ? `-1/${root} = ${formatNumber(-1 / root, 3)}` : "none",
        ),
        numberColumn("Values of T fitted", ({ means, horizons }) => `${means.length} of ${horizons}`),
    ]);
}

/**
 * Null unless the number of rounds varies.
 * @param {import("./groups.js").Groups} groups
 */
export function ratesGrid(groups) {
    if ((groups.values.get(ROUNDS_KEY)?.length ?? 0) < 2) {
        return null;
    }
    const slopes = element("div");
    const grid = new Grid(
        "rates",
        "Rates against the number of rounds",
        "Each point is the mean over a whole run of T rounds. Both axes are logarithmic, and a solid line is the least-squares fit.",
        (shown) => {
            const sets = groups.setsBy(ROUNDS_KEY, shown, "All runs");
            const series = MEASURES.map((measure) => sets.map((set) => seriesOf(set, measure)));
            fill(slopes, slopesTable(series.flat()));
            return MEASURES.map((measure, at) => panelOf(measure, series[at].flatMap(linesOf)));
        },
    );
    grid.node.append(
        slopes,
        note(
            "The paper’s rates are those of upper bounds, for alpha theory and a regret that grows as √T. Play may do better. A slope is the mean of the seeds’ own, ± a 95% confidence interval, and leaves out any T at which the figure is 0.",
        ),
    );
    return grid;
}

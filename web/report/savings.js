// What a sweep's targets bring as more drivers take advice, or as more may be paid.
import { objectiveName } from "../common/format.js";
import { Grid, panelsOfSets } from "./grid.js";
import { targetLines } from "./panels.js";
import { estimate } from "./statistics.js";

/** @type {("uptake" | "max_price")[]} */
const SAVING_KEYS = ["uptake", "max_price"];
const AXES = { uptake: "Share of drivers who take advice", max_price: "Budget per round" };

/**
 * Payments count as they did when the target was chosen. On roads it is taken against the selfish flow.
 * @param {Summary} summary
 * @param {number | null} objective
 * @param {number | null | undefined} paid
 */
function worthOf({ roads, settings }, objective, paid) {
    const before = roads ? roads.selfish_time : 0;
    return objective === null || before === null
        ? null
        : before + objective - (settings.payment_cost ?? 0) * (paid ?? 0);
}

/**
 * @param {(typeof SAVING_KEYS)[number]} key
 * @param {Group[]} groups that differ only in that key
 * @returns {import("./grid.js").Content}
 */
function savingContent(key, groups) {
    const placed = groups
        .map(({ summaries }) => ({ summaries, x: summaries[0]?.settings[key] ?? Number.NaN }))
        .filter(({ x }) => Number.isFinite(x))
        .sort((a, b) => a.x - b.x);
    /** @param {(summary: Summary) => number | null} read */
    const pointsOf = (read) =>
        placed.flatMap(({ x, summaries }) => {
            const y = estimate(summaries.map(read)).mean;
            return y === null ? [] : [{ x, y }];
        });
    const targets = pointsOf((summary) => worthOf(summary, summary.optimum, summary.price));
    const played = pointsOf((summary) => worthOf(summary, summary.verdict.objective, summary.verdict.paid));
    if (targets.length === 0) {
        return { caption: "no target", plot: null };
    }
    const { roads, settings } = placed[0].summaries[0];
    const measure = roads ? "Time saved per round" : objectiveName(settings);
    const axes = {
        x: { title: AXES[key], min: 0 },
        y: { title: `${measure}${settings.payment_cost ? ", net" : ""}` },
    };
    return {
        caption: settings.payment_cost
            ? `less ${settings.payment_cost} times the payments`
            : "before payments",
        plot: { title: "", lines: targetLines("Target", targets, played), ...axes, square: true },
    };
}

/**
 * A panel for each set of groups that differ only in their uptake, or only in their largest price.
 * @param {import("./groups.js").Groups} groups
 */
export function savingsGrid(groups) {
    const keys = SAVING_KEYS.filter((key) => groups.keys.includes(key));
    if (keys.length === 0) {
        return null;
    }
    return new Grid(
        "savings",
        "What more uptake or budget brings",
        "Each point is a target that was solved for that value. On roads, a saving is against the selfish flow.",
        (shown) =>
            keys.flatMap((key) =>
                panelsOfSets(groups.setsBy(key, shown, "All runs"), (members) => savingContent(key, members)),
            ),
    );
}

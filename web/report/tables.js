// A sweep's results and failures as tables.
import { element, note, section } from "../common/dom.js";
import { formatNumber } from "../common/format.js";
import { table } from "../common/table.js";
import { hasIdenticalSeeds, keyName } from "./groups.js";
import { estimate } from "./statistics.js";

/** @typedef {import("../common/table.js").Column<Group>} GroupColumn */

/** @param {ReturnType<typeof estimate>} estimated */
export function withMargin({ mean, margin }, digits = 4) {
    const isRounding = (margin ?? 0) <= 1e-9 * Math.abs(mean ?? 0);
    const interval = !isRounding
        ? element("span", { class: "margin" }, ` ± ${formatNumber(margin, 2)}`)
        : null;
    return element("span", {}, formatNumber(mean, digits), interval);
}

/**
 * @param {string} heading
 * @param {(summary: Summary) => number | null} read
 * @returns {GroupColumn}
 */
function measureColumn(heading, read) {
    /** @param {Group} group */
    const cell = ({ summaries }) => withMargin(estimate(summaries.map(read)));
    return { heading, numeric: true, cell, sortBy: ({ summaries }) => estimate(summaries.map(read)).mean };
}

/**
 * @param {string} heading
 * @param {(summary: Summary) => boolean} counts
 * @returns {GroupColumn}
 */
function countColumn(heading, counts) {
    /** @param {Group} group */
    const count = ({ summaries }) => summaries.filter(counts).length;
    return { heading, numeric: true, cell: (group) => formatNumber(count(group)), sortBy: count };
}

/**
 * @param {import("./groups.js").Groups} groups
 * @param {Group[]} shown
 */
export function resultsSection({ keys, seeded }, shown) {
    /** @type {GroupColumn[]} */
    const varied = keys.map((key, index) => ({
        heading: keyName(key),
        cell: ({ values }) => values[index],
        sortBy: ({ values }) =>
            Number.isFinite(Number(values[index])) ? Number(values[index]) : values[index],
    }));
    const summaries = shown.flatMap((group) => group.summaries);
    const optimal = summaries.every(({ verdict }) => ["optimum", "none"].includes(verdict.goal));
    const hasMarket = summaries.some(({ tail }) => tail.profit_gain !== undefined);
    const results = table("Results", shown, [
        ...varied,
        seeded && countColumn("Finished", () => true),
        seeded && countColumn("Settled", ({ verdict }) => verdict.course === "settled"),
        shown.some(hasIdenticalSeeds) && {
            heading: "Seeds",
            cell: (group) => hasIdenticalSeeds(group) && "identical",
        },
        measureColumn("Obeyed", ({ verdict }) => verdict.obeyed),
        measureColumn("Settled in round", ({ verdict }) => verdict.settled_round),
        measureColumn(optimal ? "Optimum" : "Target", ({ optimum }) => optimum),
        measureColumn("Objective", ({ verdict }) => verdict.objective),
        measureColumn("Net", ({ verdict }) => verdict.net),
        measureColumn("Directness gap", ({ tail }) => tail.directness_gap),
        measureColumn("Total paid", ({ total_payment }) => total_payment),
        summaries.some(({ price }) => price) && measureColumn("Price", ({ price }) => price ?? null),
        hasMarket && measureColumn("Profit gain", ({ tail }) => tail.profit_gain ?? null),
    ]);
    const weighed = summaries.some(({ verdict }) => verdict.payment_cost !== 1);
    const counted =
        [...new Set(summaries.map(({ verdict }) => verdict.obeyed_of))].join(" or of ") || "plays";
    const means = `The share of ${counted} that obeyed, the objective, its net of payments${weighed ? " times the run’s payment cost" : ""} and the gap are means of a run’s last tenth.`;
    const seeds =
        " Figures are means over the seeds that finished (for the round, that settled), ± a 95% confidence interval.";
    return section("Results", results, note(seeded ? means + seeds : means));
}

/** @param {import("./groups.js").Groups} groups */
export function failuresSection(groups) {
    const failed = groups.all.flatMap(({ runs }) => runs.filter((run) => !run.summary));
    /** @type {import("../common/table.js").Column<SweepRun>[]} */
    const columns = [...groups.values.keys()].map((key) => ({
        heading: keyName(key),
        cell: (run) => groups.valueOf(run, key),
    }));
    columns.push({ heading: "Why it failed", cell: ({ error }) => error });
    return failed.length > 0 && section("Failed runs", table("Failed runs", failed, columns));
}

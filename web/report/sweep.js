// The report of a sweep.

import { RoundsAxis } from "../charts/rounds_axis.js";
import { chooser, element, fill } from "../common/dom.js";
import { Grid, panelsOfSets } from "./grid.js";
import { Groups, groupBy, keyName } from "./groups.js";
import { overlayGrid } from "./overlay.js";
import { frontierContent, pathContent, steeringContent } from "./panels.js";
import { ratesGrid } from "./rates.js";
import { savingsGrid } from "./savings.js";
import { failuresSection, resultsSection } from "./tables.js";

const UNFILTERED_GROUPS = 12;
const WIDEST_ROW = 8;
const COST_KEY = "payment_cost";

/**
 * The key that runs across the grid: P as in the paper, else the last that fits a row; or -1.
 * @param {Groups} groups
 */
function columnKeyOf({ keys, values }) {
    const fitting = keys.filter((key) => {
        const count = values.get(key)?.length ?? 0;
        return count > 1 && count <= WIDEST_ROW;
    });
    return keys.indexOf(fitting.includes("p_mult") ? "p_mult" : fitting[fitting.length - 1]);
}

/** @param {Plot[]} plots */
function shareLeftAxis(plots) {
    const suggestedMin = Math.min(...plots.map(({ y }) => y.suggestedMin ?? 0));
    const suggestedMax = Math.max(...plots.map(({ y }) => y.suggestedMax ?? 0));
    for (const { y } of plots) {
        Object.assign(y, { suggestedMin, suggestedMax });
    }
}

/**
 * @param {Groups} groups
 * @param {Group[]} shown
 * @param {(group: Group) => import("./grid.js").Content} contentOf
 */
function panelsOf(groups, shown, contentOf) {
    const columnKey = columnKeyOf(groups);
    const panels = shown.map((group) => {
        const names = groups.namesOf(group);
        const title = names.join(" · ") || "All seeds";
        const { caption, plot } = contentOf(group);
        const row = columnKey < 0 ? "" : names.filter((_, index) => index !== columnKey).join(" · ");
        return { row, column: names[columnKey] ?? title, caption, plot: plot && { ...plot, title } };
    });
    const comparable = columnKey >= 0 && !/^(game|objective)/.test(groups.keys[columnKey]);
    return groupBy(panels, ({ row }) => row).flatMap(([, neighbours]) => {
        if (comparable) {
            shareLeftAxis(neighbours.flatMap(({ plot }) => (plot ? [plot] : [])));
        }
        return neighbours;
    });
}

/** @param {Groups} groups */
function steeringGrid(groups) {
    const axis = new RoundsAxis(() => grid.show());
    axis.suggest(groups.all.flatMap((group) => group.summaries));
    /** @type {Grid} */
    const grid = new Grid(
        "plots",
        "Objective and payments",
        `Payments are on the right axis.${groups.bandsRemark}`,
        (shown) => panelsOf(groups, shown, (group) => steeringContent(group, axis.log)),
        axis.node,
    );
    return grid;
}

/**
 * @param {Groups} groups
 * @param {SweepData["path_axes"]} axes
 */
function pathsGrid(groups, axes) {
    const caption = "Each line is one run, drawn in the players’ chances of an action.";
    return new Grid("paths", "Paths of play", caption, (shown) =>
        panelsOf(groups, shown, (group) => pathContent(group, axes)),
    );
}

/**
 * A panel for each set of groups that differ only in their payment cost.
 * @param {Groups} groups
 */
function frontierGrid(groups) {
    return new Grid(
        "frontier",
        "What the objective costs",
        "Each target was solved for one payment cost. Mixing two neighbours gives the line between them.",
        (shown) => panelsOfSets(groups.setsBy(COST_KEY, shown, "All costs"), frontierContent),
    );
}

/**
 * @param {Groups} groups
 * @param {(shown: Group[]) => void} onChange
 */
function filtersOf(groups, onChange) {
    /** @type {(string | undefined)[]} */
    const wanted = [];
    const choosers = groups.keys.map((key, index) => {
        const values = groups.values.get(key) ?? [];
        return chooser(keyName(key), ["all", ...values], (position) => {
            wanted[index] = values[position - 1];
            onChange(
                groups.all.filter((group) =>
                    group.values.every((value, at) => value === (wanted[at] ?? value)),
                ),
            );
        });
    });
    return element("div", { class: "filters", role: "group", "aria-label": "Filters" }, ...choosers);
}

/**
 * @param {HTMLElement} node
 * @param {SweepData} data
 */
export function showSweepReport(node, data) {
    const groups = new Groups(data);
    const results = element("div", { id: "means" });
    const parts = [
        data.runs.some((run) => run.path) && pathsGrid(groups, data.path_axes),
        groups.keys.includes(COST_KEY) && frontierGrid(groups),
        savingsGrid(groups),
        ratesGrid(groups),
        {
            node: results,
            show: (/** @type {Group[]} */ shown) => fill(results, resultsSection(groups, shown)),
        },
        overlayGrid(groups),
        steeringGrid(groups),
    ].flatMap((part) => part || []);
    /** @param {Group[]} shown */
    const showGroups = (shown) => {
        for (const part of parts) {
            part.show(shown);
        }
    };
    const filters = groups.all.length > UNFILTERED_GROUPS && filtersOf(groups, showGroups);
    fill(node, failuresSection(groups), filters, ...parts.map((part) => part.node));
    showGroups(groups.all);
}

// The report of a sweep.

import { RoundsAxis } from "../charts/rounds_axis.js";
import { chooser, element, fill } from "../common/dom.js";
import { Grid } from "./grid.js";
import { Groups, groupBy, keyName } from "./groups.js";
import { Overlay } from "./overlay.js";
import { frontierContent, pathContent, steeringContent } from "./panels.js";
import { Rates, ROUNDS_KEY } from "./rates.js";
import { SAVING_KEYS, savingContent } from "./savings.js";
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
 * @param {(group: Group) => import("./panels.js").Content} contentOf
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

/**
 * A panel for each set of groups that differ only in their payment cost.
 * @param {Groups} groups
 * @param {Group[]} shown
 */
function frontierPanels(groups, shown) {
    return groups.setsBy(COST_KEY, shown, "All costs").map(([title, members]) => {
        const { caption, plot } = frontierContent(members);
        return { row: "", column: title, caption, plot: plot && { ...plot, title } };
    });
}

/**
 * A panel for each set of groups that differ only in their uptake, or only in their largest price.
 * @param {Groups} groups
 * @param {Group[]} shown
 */
function savingPanels(groups, shown) {
    return SAVING_KEYS.filter((key) => groups.keys.includes(key)).flatMap((key) =>
        groups.setsBy(key, shown, "All runs").map(([title, members]) => {
            const { caption, plot } = savingContent(key, members);
            return { row: "", column: title, caption, plot: plot && { ...plot, title } };
        }),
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
 * @param {string} name
 * @param {SweepData} data
 */
export function showSweepReport(node, name, data) {
    const groups = new Groups(data);

    let shown = groups.all;

    const axis = new RoundsAxis(() => showSteering());
    axis.suggest(groups.all.flatMap((group) => group.summaries));
    const seeds = groups.seeded
        ? " Lines are means over seeds, and bands their 95% confidence intervals."
        : "";
    const steering = new Grid(
        "plots",
        "Objective and payments",
        name,
        `Payments are on the right axis.${seeds}`,
        axis.node,
    );
    const paths = new Grid(
        "paths",
        "Paths of play",
        name,
        "Each line is one run, drawn in the players’ chances of an action.",
    );
    const frontier = new Grid(
        "frontier",
        "What the objective costs",
        name,
        "Each target was solved for one payment cost. Mixing two neighbours gives the line between them.",
    );
    const hasFrontier = groups.keys.includes(COST_KEY);
    const savings = new Grid(
        "savings",
        "What more uptake or budget brings",
        name,
        "Each point is a target that was solved for that value. On roads, a saving is against the selfish flow.",
    );
    const hasSavings = SAVING_KEYS.some((key) => groups.keys.includes(key));
    const overlayAxis = new RoundsAxis(() => overlay.show(shown));
    overlayAxis.suggest(groups.all.flatMap((group) => group.summaries));
    /** @type {Overlay} */
    const overlay = new Overlay(groups, name, overlayAxis);
    const rates = (groups.values.get(ROUNDS_KEY)?.length ?? 0) > 1 ? new Rates(groups, name) : null;
    const results = element("div", { id: "means" });
    const hasPaths = data.runs.some((run) => run.path);

    /** @type {() => void} */
    const showSteering = () =>
        steering.show(panelsOf(groups, shown, (group) => steeringContent(group, axis.log)));
    /** @param {Group[]} chosen */
    const showGroups = (chosen) => {
        shown = chosen;
        fill(results, resultsSection(groups, shown));
        if (hasPaths) {
            paths.show(panelsOf(groups, shown, (group) => pathContent(group, data.path_axes)));
        }
        if (hasFrontier) {
            frontier.show(frontierPanels(groups, shown));
        }
        if (hasSavings) {
            savings.show(savingPanels(groups, shown));
        }
        rates?.show(shown);
        if (overlay.key) {
            overlay.show(shown);
        }
        showSteering();
    };
    const filters = groups.all.length > UNFILTERED_GROUPS && filtersOf(groups, showGroups);
    fill(
        node,
        failuresSection(groups),
        filters,
        hasPaths && paths.node,
        hasFrontier && frontier.node,
        hasSavings && savings.node,
        rates?.grid.node,
        results,
        overlay.key && overlay.grid.node,
        steering.node,
    );
    showGroups(groups.all);
}

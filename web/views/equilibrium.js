// The equilibrium: its advice in the game's own labels, and its certificate.
import { element, facts, fill, note, section, tiles } from "../common/dom.js";
import { FEW_SEATS, formatNumber, playerName } from "../common/format.js";
import { numberColumn, sparseTable } from "../common/table.js";

const SHORT_ADVICE = 12; // entries that need no filter

/** @param {Advice} advice */
function advisedActions({ actions }) {
    const items = actions.map(({ action, probability }) => {
        const share = element("span", { class: "share" }, `${formatNumber(100 * probability, 3)}%`);
        share.style.setProperty("--share", `${100 * probability}%`);
        return element("li", {}, share, " ", action || "(unnamed)");
    });
    return element("ul", { class: "actions" }, ...items);
}

/**
 * @param {Advice[]} advice
 * @param {boolean} visits whether a reach counts the visits of a play, as in a Markov game
 */
function adviceTable(advice, visits) {
    /** @param {number} reach */
    const reached = (reach) => (visits ? formatNumber(reach, 3) : `${formatNumber(100 * reach, 3)}%`);
    return sparseTable("Advice", advice, [
        { heading: "Player", cell: playerName },
        { heading: "At", cell: ({ infoset }) => infoset },
        { heading: "Advice", cell: advisedActions },
        numberColumn(visits ? "Visits" : "Reached", ({ reach }) => reach !== null && reached(reach)),
        {
            heading: "Given",
            cell: ({ given }) => given && element("span", { class: "given" }, given.replaceAll("; ", ";\n")),
        },
    ]);
}

/**
 * @param {Equilibrium} equilibrium
 * @param {Summary | null} summary
 */
export function adviceSection({ advice, advice_complete }, summary) {
    if (advice.length === 0) {
        return null;
    }
    const visits = summary?.kind === "markov";
    const shown = element("div", {}, adviceTable(advice, visits));
    const filter = element("input", {
        type: "search",
        placeholder: "Filter",
        "aria-label": "Filter the advice",
    });
    filter.addEventListener("input", () => {
        const sought = filter.value.toLowerCase();
        const found = advice.filter((entry) =>
            [
                playerName(entry),
                entry.infoset,
                entry.given,
                ...entry.actions.map(({ action }) => action),
            ].some((label) => label.toLowerCase().includes(sought)),
        );
        fill(shown, found.length > 0 ? adviceTable(found, visits) : note("No advice has that label."));
    });
    const remarks = note(
        visits && "“Visits” are those of one play when all obey.",
        !visits && advice[0].reach !== null && "“Reached” is the chance of getting there when all obey.",
        summary?.rule?.online && "This advice was solved beforehand; in the run the mediator learnt its own.",
        !advice_complete && `Only the first ${formatNumber(advice.length)} decisions are listed.`,
    );
    const bar = element(
        "div",
        { class: "bar" },
        element("h2", {}, "Advice"),
        advice.length > SHORT_ADVICE && filter,
    );
    return element("section", { id: "advice" }, bar, shown, remarks);
}

/** @param {string[]} items */
function listOf(items) {
    return items.length > 0 && element("ul", {}, ...items.map((item) => element("li", {}, item)));
}

/**
 * @param {Figures} figures
 * @param {Game} game
 * @param {boolean} selfish whether the target is the selfish flow, which is the optimum of nothing
 * @returns {[string, import("../common/dom.js").Child][]}
 */
function figureFacts(
    { value, upper_bound, max_deviation_gain, deviation_gains, price, prices, net_value, optimal },
    game,
    selfish,
) {
    /** @param {number[]} amounts */
    const byPlayer = (amounts) =>
        game.players.length <= FEW_SEATS &&
        listOf(game.players.map((player, index) => `${playerName(player)}: ${formatNumber(amounts[index])}`));
    return [
        ["Value", formatNumber(value, 10)],
        ["Price per round", price > 0 && formatNumber(price, 10)],
        ["Price by player", price > 0 && byPlayer(prices)],
        ["Net value", price > 0 && formatNumber(net_value, 10)],
        ["Upper bound", upper_bound !== null && formatNumber(upper_bound, 10)],
        ["Optimal", !selfish && upper_bound !== null && (optimal ? "Yes" : "Not proved")],
        ["Converged", selfish && (optimal ? "Yes" : "No")],
        ["Largest gain", formatNumber(max_deviation_gain)],
        ["Gain by player", byPlayer(deviation_gains)],
    ];
}

/**
 * @param {Equilibrium} equilibrium
 * @param {Game} game
 * @param {Summary | null} summary
 */
export function certificateSection(equilibrium, game, summary) {
    const { model, deviations, method, largest_price } = equilibrium;
    const departures = deviations.map(
        (entry) => `${playerName(entry)} plays ${entry.action} at “${entry.infoset}”`,
    );
    const gain = "A gain is the most that a player can win by deviating while the others obey.";
    const bounded = summary && (model ?? equilibrium).upper_bound !== null;
    const proved = model ? "proved for the model" : "proved";
    const bound = bounded ? ` The upper bound is ${proved}: ${summary.verdict.bound}.` : "";
    const selfish = summary?.verdict.goal === "selfish";
    return section(
        "Certificate",
        model && element("h3", {}, "By the mediator’s model"),
        model && facts(figureFacts(model, game, selfish)),
        model && element("h3", {}, "In the true game"),
        facts([
            ...figureFacts(equilibrium, game, selfish),
            ["Best deviations", !game.network && listOf(departures)],
            ["Largest price from any state", largest_price !== undefined && formatNumber(largest_price)],
            ["Method", method],
        ]),
        note(gain + bound),
    );
}

/**
 * How far an unfinished solve has come.
 * @param {NonNullable<Run["progress"]>} progress
 */
export function solverSection({ phase, lower_bound, upper_bound }) {
    const gap = lower_bound === null || upper_bound === null ? null : upper_bound - lower_bound;
    const bounds = tiles([
        ["Lower bound", formatNumber(lower_bound, 7), "on the optimum"],
        ["Upper bound", formatNumber(upper_bound, 7), "on the optimum"],
        ["Gap", formatNumber(gap), "between the bounds"],
    ]);
    return section("Solver", facts([["Phase", phase]]), bounds);
}

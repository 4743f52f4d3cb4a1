// A run's figures and settings as text: what the report and the dashboard both say beside the charts.

import { element, facts, fill, note, section, tiles } from "../common/dom.js";
import {
    counted,
    FEW_SEATS,
    formatNumber,
    formatShare,
    netName,
    objectiveName,
    optimumName,
    playerName,
} from "../common/format.js";
import { numberColumn, table } from "../common/table.js";
import { applies, situationOf } from "./applies.js";

/** @typedef {[label: string, value: string, detail: string]} Tile */

/** @param {Summary} summary */
function spanName({ rounds, verdict: { span, span_is_tenth, few_plays } }) {
    if (few_plays && span !== rounds) {
        return `in only the last ${counted(few_plays, "play")}`;
    }
    if (span_is_tenth) {
        return "in the last tenth";
    }
    return span === rounds ? "on average" : `in the last ${counted(span ?? 0, "round")}`;
}

/**
 * @param {Summary} summary
 * @returns {Tile[]}
 */
function roadsTiles(summary) {
    const { selfish_time = null, best_time = null, best_price = null } = summary.roads ?? {};
    const { saved } = summary.verdict;
    /** @type {Tile[]} */
    const entries = [];
    if (selfish_time !== null && best_time !== null && best_price !== null) {
        /** @param {number} amount */
        const beyondRounding = (amount) => (amount > 1e-9 * selfish_time ? amount : 0);
        entries.push([
            "Selfish drivers lose",
            formatNumber(beyondRounding(selfish_time - best_time)),
            `the best flow’s price is ${formatNumber(beyondRounding(best_price))}`,
        ]);
    }
    if (saved !== null) {
        const basis = `${netName(summary).toLowerCase()}, ${spanName(summary)}`;
        entries.push([saved < 0 ? "Lost" : "Saved", formatNumber(Math.abs(saved)), basis]);
    }
    return entries;
}

/** @param {Summary} summary */
function targetDetail({ price, model, settings }) {
    if (typeof model?.price === "number" && (price || model.price)) {
        const believed = `${formatNumber(model.price)} by the model`;
        return price === null
            ? `at a price of ${believed}`
            : `at a true price of ${formatNumber(price)}; ${believed}`;
    }
    return price ? `at a price of ${formatNumber(price)}` : (settings.concept ?? "the given profile");
}

/**
 * @param {Summary} summary
 * @returns {Tile[]}
 */
function courseTiles({ rounds, verdict: { course, settled_round, quiet_rounds } }) {
    /** @type {Partial<Record<typeof course, Tile[]>>} */
    const byCourse = {
        settled: [["Settled in round", formatNumber(settled_round), `of ${counted(rounds, "round")}`]],
        too_late: [["Settled", "Unclear", `all obeyed for only ${counted(quiet_rounds, "round")}`]],
        unsettled: [["Settled", "No", `after ${counted(rounds, "round")}`]],
    };
    return byCourse[course] ?? [];
}

/**
 * @param {Summary} summary
 * @returns {Tile[]}
 */
function stopTiles({ payments_stopped: stop }) {
    if (!stop?.round) {
        return [];
    }
    const [before, after] = [stop.before, stop.after].map(({ objective }) => formatNumber(objective));
    return [
        ["Paid until round", formatNumber(stop.round), `objective ${before} just before, ${after} since`],
    ];
}

/**
 * @param {Summary} summary
 * @param {Summary | null} unpaid
 */
export function summaryTiles(summary, unpaid) {
    const { settings, verdict } = summary;
    const span = spanName(summary);
    const entries = roadsTiles(summary);
    if (verdict.obeyed !== null) {
        entries.push(["Obeyed", formatShare(verdict.obeyed), `of ${verdict.obeyed_of} ${span}`]);
    }
    entries.push([objectiveName(settings), formatNumber(verdict.objective), span]);
    if (verdict.paid) {
        entries.push([netName(summary), formatNumber(verdict.net), span]);
    }
    if (summary.optimum !== null) {
        entries.push([optimumName(summary), formatNumber(summary.optimum), targetDetail(summary)]);
    }
    if (unpaid) {
        entries.push(["Unpaid", formatNumber(unpaid.verdict.objective), "the same learners"]);
    }
    if (typeof summary.tail.profit_gain === "number") {
        const other = unpaid?.tail.profit_gain;
        const detail =
            typeof other === "number"
                ? `${formatNumber(other, 2)} unpaid`
                : "0 in competition, 1 in a cartel";
        entries.push(["Profit gain", formatNumber(summary.tail.profit_gain, 2), detail]);
    }
    const budget = settings.budget === null ? "to all players" : `budget ${formatNumber(settings.budget)}`;
    return tiles([
        ...entries,
        ...courseTiles(summary),
        ...stopTiles(summary),
        ["Total paid", formatNumber(summary.total_payment), budget],
    ]);
}

/** @param {Summary} summary */
export function playersSection({ players, regret, played_by }) {
    const isAdvised = players.some(({ tail }) => typeof tail?.obeyed === "number");
    const isExact = players.some((player) => player.best_response_gain !== undefined);
    const isEstimated = players.some((player) => player.estimated_response_gain !== undefined);
    /** @param {typeof players} listed */
    const tableOf = (listed) =>
        table("Players", listed, [
            { heading: "Player", cell: playerName },
            { heading: "Played by", cell: ({ player }) => played_by?.[player - 1] ?? "unknown" },
            numberColumn("Mean payment", ({ payment }) => formatNumber(payment)),
            isAdvised &&
                numberColumn("Obeyed at the end", ({ tail, has_choice }) =>
                    has_choice === false ? "no choice" : formatShare(tail?.obeyed),
                ),
            regret && numberColumn("Regret", ({ player }) => formatNumber(regret[player - 1])),
            isExact &&
                numberColumn("Best response gains (last round)", (player) =>
                    formatNumber(player.best_response_gain),
                ),
            isEstimated &&
                numberColumn("Best response gains (estimate)", (player) =>
                    formatNumber(player.estimated_response_gain),
                ),
        ]);
    const units = note(
        regret &&
            "Regret is summed over the rounds, counts payments, and is divided by the reward range plus the largest payment.",
        isEstimated &&
            "The gain is per play and without payments, against the moves that were seen in the last tenth. Few plays make it too large.",
    );
    if (players.length <= FEW_SEATS) {
        return section("Players", tableOf(players), units);
    }
    const shown = element("div");
    const filter = element("input", {
        type: "search",
        placeholder: "Find a seat",
        "aria-label": "Find a seat",
    });
    const ranked = [...players].sort((a, b) => (b.payment ?? 0) - (a.payment ?? 0));
    const show = () => {
        const found = ranked.filter((player) =>
            playerName(player).toLowerCase().includes(filter.value.toLowerCase()),
        );
        fill(shown, tableOf(found.slice(0, FEW_SEATS)));
    };
    filter.addEventListener("input", show);
    show();
    const remark = note(`Of ${counted(players.length, "seat")}, those that were paid most are listed.`);
    return section("Players", filter, shown, remark, units);
}

/** @param {Summary} summary */
export function guaranteeSection({ guarantee, average, optimality_gap, regret }) {
    if (!guarantee) {
        return null;
    }
    const rows = [
        {
            name: "Regret, which it assumes",
            bound: guarantee.regret_bound,
            measured: regret && Math.max(...regret.map((amount) => amount ?? 0)),
        },
        { name: "Mean directness gap", bound: guarantee.directness_gap, measured: average.directness_gap },
        { name: "Mean payment", bound: guarantee.payment, measured: average.payment },
        { name: "Mean optimality gap", bound: guarantee.optimality_gap, measured: optimality_gap },
    ];
    const bounds = table("Guarantee", rows, [
        { heading: "Over all rounds", cell: ({ name }) => name },
        numberColumn("At most", ({ bound }) => formatNumber(bound)),
        numberColumn("Measured", ({ measured }) => formatNumber(measured)),
    ]);
    const terms = facts([
        ["Theorem", guarantee.theorem],
        ["Caveat", guarantee.caveat],
    ]);
    return section("Guarantee", terms, bounds);
}

/**
 * Every setting that has a value and applies, under its name in the create body. A theorem's values replace those asked for.
 * `learner` is left out: it is only a suggestion to the seats, and the table of players says who played.
 * @param {Pick<Run, "game" | "settings" | "summary">} run
 */
export function settingsSection({ game, settings, summary }) {
    const { p_mult, lambda } = summary?.guarantee ?? {};
    const used = { ...settings, learner: null, ...(p_mult && { p_mult }), ...(lambda && { lambda }) };
    const situation = situationOf({ game, settings, summary });
    const given = Object.entries(used).filter(
        ([key, value]) => value !== null && value !== false && applies(key, situation),
    );
    const sizes = [
        counted(game.players.length, "player"),
        game.terminals > 0 && counted(game.terminals, "terminal"),
        game.network && counted(game.network.links, "link"),
        game.states && counted(game.states, "state"),
    ];
    const list = facts([
        ["Title", game.title],
        ["Size", sizes.filter(Boolean).join(", ")],
        [
            "Discount",
            game.discount !== undefined && `${game.discount}; all amounts are sums over a play’s steps`,
        ],
        [
            game.states ? "Rewards of a step" : "Payoffs",
            !game.network && `from ${formatNumber(game.payoff_min)} to ${formatNumber(game.payoff_max)}`,
        ],
    ]);
    const values = given.map(([key, value]) => element("li", {}, `${key} `, element("b", {}, String(value))));
    return section("Settings", list, element("ul", { class: "settings" }, ...values));
}

/** @param {string[] | undefined} notices on how the input was taken, and what befell the run */
export function noticesSection(notices = []) {
    const items = notices.map((text) =>
        element("li", {}, `${text.charAt(0).toUpperCase()}${text.slice(1)}.`),
    );
    return items.length > 0 && section("Notices", element("ul", { id: "notices" }, ...items));
}

// A Markov game: the states that play visits most, and one play.
import { element, note, section } from "../common/dom.js";
import { counted, formatNumber, formatShare, playerName } from "../common/format.js";
import { numberColumn, sparseTable } from "../common/table.js";

const LISTED_STATES = 12;
const LISTED_ACTIONS = 4;
const LEAST_LISTED_SHARE = 0.005;

/**
 * @param {VisitedState["players"][number]} actions
 * @param {"advised" | "played"} key
 */
function likeliest(actions, key) {
    const listed = actions.filter((action) => (action[key] ?? 0) >= LEAST_LISTED_SHARE);
    listed.sort((a, b) => (b[key] ?? 0) - (a[key] ?? 0));
    const items = listed.slice(0, LISTED_ACTIONS).map((action) => {
        const share = element("span", { class: "share" }, formatShare(action[key]));
        share.style.setProperty("--share", `${100 * (action[key] ?? 0)}%`);
        return element("li", {}, share, " ", action.action);
    });
    const more =
        listed.length > LISTED_ACTIONS && element("li", {}, `and ${listed.length - LISTED_ACTIONS} more`);
    return items.length > 0 && element("ul", { class: "actions" }, ...items, more);
}

/**
 * @param {VisitedState[]} states
 * @param {Game} game
 */
function statesTable(states, { players }) {
    const rows = states.flatMap((state) =>
        state.players.map((actions, player) => ({ state, actions, player })),
    );
    /** @param {number | null} visits */
    const often = (visits) => visits !== null && formatNumber(visits, 3);
    return sparseTable("States", rows, [
        { heading: "State", cell: ({ state, player }) => player === 0 && element("b", {}, state.state) },
        numberColumn("Visits", ({ state, player }) => player === 0 && often(state.played)),
        numberColumn("If all obey", ({ state, player }) => player === 0 && often(state.target)),
        { heading: "Player", cell: ({ player }) => playerName(players[player]) },
        { heading: "Advice", cell: ({ actions }) => likeliest(actions, "advised") },
        { heading: "Played", cell: ({ actions }) => likeliest(actions, "played") },
        numberColumn("Paid in all", ({ actions }) =>
            formatNumber(actions.reduce((sum, { paid }) => sum + (paid ?? 0), 0)),
        ),
    ]);
}

/** @param {SamplePlay} sample */
function sampleParts({ steps, length, cut_off }) {
    const rows = steps.map((step, index) => ({ ...step, number: index + 1 }));
    /** @param {typeof rows[number]} row */
    const taken = ({ actions, advice }) =>
        element(
            "span",
            {},
            ...actions.flatMap((action, player) => [
                player > 0 ? " / " : "",
                advice && advice[player] !== action ? element("b", {}, action) : action,
            ]),
        );
    const play = sparseTable("One play", rows, [
        numberColumn("Step", ({ number }) => String(number)),
        { heading: "State", cell: ({ state }) => state },
        { heading: "Advice", cell: ({ advice }) => advice?.join(" / ") },
        { heading: "Actions", cell: taken },
        {
            heading: "Rewards",
            cell: ({ rewards }) => rewards.map((reward) => formatNumber(reward)).join(" / "),
        },
    ]);
    const remarks = note(
        `This play of the last round ${cut_off ? "was cut off" : "ended"} after ${counted(length, "step")}.`,
        length > steps.length && `Its first ${steps.length} are listed.`,
        steps[0]?.advice && "An action that left the advice is bold.",
    );
    return [element("h3", {}, "One play"), play, remarks];
}

/**
 * @param {Play} play
 * @param {Game} game
 */
export function statesSection({ states = [], visited_states = 0, sample }, game) {
    const listed = states.slice(0, LISTED_STATES);
    const remarks = note(
        "Visits are those of one play. They and the shares played are of the last tenth; payments are of all rounds.",
        visited_states > listed.length &&
            `Of the ${formatNumber(visited_states)} states that are visited, the first ${listed.length} are listed; outcomes.csv has all.`,
    );
    return section(
        "The states, and how they were played",
        listed.length > 0 && statesTable(listed, game),
        remarks,
        ...(sample ? sampleParts(sample) : []),
    );
}

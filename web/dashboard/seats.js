// A run's seats: what each is doing, and the command that starts its learner.
import { copyable, element, note, section } from "../common/dom.js";
import { counted, FEW_SEATS, playerName } from "../common/format.js";
import { daemonUrl } from "./client.js";
import { badge } from "./labels.js";

const SEATS_PER_COMMAND = 1500;
const MOST_LINKS = 2000;
const SEAT_STATES = {
    absent: "no learner has come",
    thinking: "choosing its play",
    silent: "has stopped answering",
    posted: "waits for the others",
    done: "has played every round",
};

/**
 * The daemon gives the tokens once, so this tab keeps them until the run ends.
 * @param {Run} created
 */
export function keepSeatTokens({ id, seats, settings, public_url }) {
    const site = settings.feedback === "trajectory" ? (public_url ?? daemonUrl()) : null;
    sessionStorage.setItem(`seats-${id}`, JSON.stringify(settings.hosted ? {} : { seats, site }));
}

/** @param {string} id */
export function forgetSeatTokens(id) {
    sessionStorage.removeItem(`seats-${id}`);
}

/** @param {string} word */
function shellWord(word) {
    return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {string} id
 * @param {number | string} players a seat, or a range
 * @param {string} tokens
 */
export function learnCommand(id, players, tokens) {
    const learn = `steer learn --url ${shellWord(daemonUrl())} --run ${id} --player ${players}`;
    return element("pre", {}, `STEER_TOKEN=${shellWord(tokens)} ${learn}`);
}

/**
 * @param {string} site
 * @param {string} id
 * @param {{player: number, token?: string}} seat
 */
export function seatLink(site, id, { player, token }) {
    const href = `${site.replace(/\/$/, "")}/seat#run=${id}&player=${player}&token=${token}`;
    return element("a", { href, target: "_blank", rel: "noreferrer" }, href);
}

/**
 * @param {string} site
 * @param {string} id
 * @param {Run["seats"]} seats
 */
function linksPart(site, id, seats) {
    const lines = seats.flatMap((seat) => [`${playerName(seat)}: `, seatLink(site, id, seat), "\n"]);
    return [
        element("h3", {}, "Links for people"),
        note("Each link opens one seat, and needs no other token."),
        copyable(element("pre", { id: "links" }, ...lines), "the seats’ links"),
    ];
}

/**
 * Null unless this tab created the run.
 * @param {string} id
 */
export function commandsCard(id) {
    /** @type {{seats?: Run["seats"], site?: string | null}} */
    const { seats = [], site } = JSON.parse(sessionStorage.getItem(`seats-${id}`) ?? "{}");
    if (seats.length === 0) {
        return null;
    }
    const size = seats.length > FEW_SEATS ? SEATS_PER_COMMAND : 1;
    const commands = seats
        .filter((_, at) => at % size === 0)
        .flatMap((seat) => {
            const team = seats.slice(seat.player - 1, seat.player - 1 + size);
            const players = size > 1 ? `${seat.player}-${seat.player + team.length - 1}` : seat.player;
            const name = size > 1 ? `Seats ${players}` : playerName(seat);
            const command = learnCommand(id, players, team.map(({ token }) => token).join());
            return [element("h3", {}, name), copyable(command, `the command for ${name}`)];
        });
    return element(
        "details",
        { id: "commands", class: "card", open: "" },
        element("summary", {}, "Or start your own learners"),
        note("Run each command in its own terminal. Only this tab has the seats’ tokens."),
        ...commands,
        ...(site && seats.length <= MOST_LINKS ? linksPart(site, id, seats) : []),
    );
}

/** @param {Run} run */
function waitingText({ state, round, seats, waiting_for }) {
    if (state === "solving") {
        return "Play starts when the game is solved.";
    }
    const names =
        waiting_for.length > FEW_SEATS
            ? [counted(waiting_for.length, "seat")]
            : waiting_for.map((player) => playerName(seats[player - 1]));
    const open = `Round ${Math.max(round, 1).toLocaleString("en-US")}`;
    return names.length > 0
        ? `${open} is waiting for ${new Intl.ListFormat("en").format(names)}.`
        : `${open} is with the mediator.`;
}

/** @param {Run} run */
export function seatsSection(run) {
    const many = run.seats.length > FEW_SEATS;
    const shown = many ? [...new Map(run.seats.map((seat) => [seat.state, seat])).values()] : run.seats;
    const cards = shown.map((seat) => {
        const { state } = seat;
        const alike = run.seats.filter((other) => other.state === state);
        const name = element("b", {}, many ? counted(alike.length, "seat") : playerName(seat));
        return element("li", {}, name, badge(state), element("small", {}, SEAT_STATES[state]));
    });
    return section(
        "Seats",
        element("p", { id: "waiting" }, waitingText(run)),
        element("ul", { class: "seats" }, ...cards),
    );
}

/** @param {string} id */
export function reportSection(id) {
    const command = element("pre", {}, `steer report ${id} --url ${shellWord(daemonUrl())} --out ${id}`);
    const files = note("It writes the ledger, the summary and a report that opens offline.");
    return section("Keep the results", copyable(command, "the report command"), files);
}

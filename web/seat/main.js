// One seat's page. Its link has the run, the player and the token after the #, which a browser sends to nobody.
// The mediator keeps all else, so a reload loses nothing.
import "./seat.css";
import { enableChoice, showClock, showProblem, showTurn } from "./view.js";

const HOLD_SECONDS = 20;
const LOOK_MILLISECONDS = 2000;
const CLOCK_MILLISECONDS = 200;

const link = new URLSearchParams(location.hash.slice(1));
const [run, player, token] = ["run", "player", "token"].map((key) => link.get(key) ?? "");

let closesAt = Number.POSITIVE_INFINITY;
let hasBegun = false;
/** @type {{action: string, turn: string | null} | null} It is sent until the mediator has answered it. */
let answer = null;
let wake = () => {};

/** @param {number} milliseconds or until the player acts */
function pause(milliseconds) {
    return new Promise((resolve) => {
        wake = () => resolve(null);
        setTimeout(wake, milliseconds);
    });
}

/**
 * @param {Turn} turn
 * @returns {number} the milliseconds until the next look
 */
function show(turn) {
    closesAt = performance.now() + 1000 * (turn.seconds_left ?? Number.POSITIVE_INFINITY);
    showTurn(turn, {
        choose: (action) => {
            answer = { action, turn: turn.turn };
            enableChoice(false);
            wake();
        },
        begin: () => {
            hasBegun = true;
            enableChoice(false);
            wake();
        },
    });
    enableChoice(answer === null);
    showClock((closesAt - performance.now()) / 1000);
    const pauses = { waiting: 0, finished: Number.POSITIVE_INFINITY, not_begun: LOOK_MILLISECONDS / 2 };
    return turn.state === "your_turn"
        ? Math.min(LOOK_MILLISECONDS, closesAt - performance.now() + CLOCK_MILLISECONDS)
        : pauses[turn.state];
}

/**
 * Sends the answer if there is one, and else looks.
 * @param {number} wait seconds for which the mediator may hold the request
 * @returns {Promise<number>} the milliseconds until the next request; infinite for none
 */
async function exchange(wait) {
    const sent = answer;
    const reply = await fetch(`v1/runs/${run}/players/${player}/turn?wait=${wait}&peek=${!hasBegun}`, {
        method: sent ? "POST" : "GET",
        headers: { Authorization: `Bearer ${token}`, "Played-By": "the seat's page" },
        body: sent && JSON.stringify(sent),
        cache: "no-store",
    });
    if (reply.status >= 500 || reply.status === 429) {
        throw new TypeError("The mediator is away");
    }
    const body = await reply.json();
    answer = answer === sent ? null : answer;
    if (reply.ok) {
        showProblem(body.history ? "" : "The mediator is getting the game ready…");
        return body.history ? show(body) : LOOK_MILLISECONDS;
    }
    if (sent && reply.status === 409) {
        return 0;
    }
    enableChoice(false);
    closesAt = Number.POSITIVE_INFINITY;
    showProblem(
        reply.status === 401
            ? "This link does not open the seat. It may have been replaced: ask for a new one."
            : `This seat cannot be played: ${body.detail}.`,
    );
    return Number.POSITIVE_INFINITY;
}

async function play() {
    for (let delay = 1; Number.isFinite(delay); ) {
        try {
            // Only a page that shows that it waits may be kept waiting.
            delay = await exchange(delay === 0 && answer === null ? HOLD_SECONDS : 0);
        } catch {
            showProblem("The mediator does not answer. Trying again…");
            delay = LOOK_MILLISECONDS;
            await pause(delay);
            continue;
        }
        if (delay > 0 && Number.isFinite(delay) && answer === null) {
            await pause(delay);
        }
    }
}

addEventListener("hashchange", () => location.reload());
document.addEventListener("visibilitychange", () => wake());
setInterval(() => showClock((closesAt - performance.now()) / 1000), CLOCK_MILLISECONDS);
if ([run, player, token].every((part) => /^\w+$/.test(part))) {
    play();
} else {
    showProblem("This link is not whole. It should end in #run=…&player=…&token=…");
}

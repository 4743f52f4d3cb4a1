// Draws a turn.
import { button, byId, element, fill, note, refill, section, tiles } from "../common/dom.js";

const URGENT_SECONDS = 5;

/** @param {number} value */
function amount(value) {
    return value.toLocaleString("en-US", { maximumSignificantDigits: 5 });
}

/** @param {Moves} round */
function movesText({ moves, moves_made }) {
    const names = moves.map(({ action, stand_in }) => (stand_in ? `${action} (stand-in)` : action));
    return [...(moves_made > moves.length ? ["…"] : []), ...names].join(", ") || "no move";
}

/** @param {Turn["payments"][number]} payment */
function paymentText({ least, most }) {
    if (least < most) {
        return `pays ${amount(least)} to ${amount(most)}`;
    }
    return most > 0 ? `pays ${amount(most)}` : "no payment";
}

/**
 * @param {Turn} turn
 * @param {(action: string) => void} choose
 */
function choiceNodes(turn, choose) {
    const buttons = turn.actions.map((action, at) => {
        const advised = action === turn.advice;
        const node = button(action, () => choose(action), advised ? { class: "advised" } : {});
        node.append(element("small", {}, `${advised ? "advised · " : ""}${paymentText(turn.payments[at])}`));
        return node;
    });
    return [
        element("span", { id: "clock", role: "timer" }),
        element("h2", {}, turn.choices === 1 ? "Your turn" : `Choice ${turn.choice} of ${turn.choices}`),
        element("p", {}, turn.situation),
        turn.moves_made > 0 && note(`So far in this round: ${movesText(turn)}`),
        ...buttons,
        note(`A payment comes on top of your payoff from the game. ${turn.offer ?? ""}`),
    ];
}

/**
 * @param {Turn} turn
 * @param {() => void} begin
 */
function idleNodes(turn, begin) {
    if (turn.state === "finished") {
        return [element("h2", {}, "The game is over"), element("p", {}, "Thank you for playing.")];
    }
    if (turn.state === "waiting") {
        const played = turn.moves_made > 0 ? `So far in this round: ${movesText(turn)}` : "";
        return [element("h2", {}, "Waiting for the others…"), note(played)];
    }
    return [
        element("h2", {}, "Play has not begun"),
        element("p", {}, `You will have ${turn.deadline} seconds for each choice.`),
        button("Start", begin),
        note("The clock starts for everybody when the first player presses Start."),
    ];
}

/** @param {Turn} turn */
function historySection({ history }) {
    const heads = ["Round", "Played", "Payoff", "Paid"].map((head) => element("th", { scope: "col" }, head));
    const rows = [...history].reverse().map((round) => {
        const cells = [String(round.round), movesText(round), amount(round.payoff), amount(round.payment)];
        return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
    });
    const head = element("thead", {}, element("tr", {}, ...heads));
    return section("History", element("table", {}, head, element("tbody", {}, ...rows)));
}

/** @param {Turn} turn */
function showPast(turn) {
    const step = turn.moves[turn.moves.length - 1];
    const stepText =
        step?.payoff !== undefined && `Payoff ${amount(step.payoff)}, paid ${amount(step.payment ?? 0)}.`;
    refill(byId("step"), stepText && `Last step: ${step.action}. ${stepText}`);
    const last = turn.history[turn.history.length - 1];
    const { payoff, payment } = turn.earnings;
    const each = turn.playouts > 1 ? "a play" : "";
    const missed = `You have missed ${turn.absent} ${turn.absent === 1 ? "round" : "rounds"}.`;
    refill(byId("missed"), turn.absent > 0 && `${missed} A stand-in moved, and such a round is not paid.`);
    if (last === undefined) {
        return;
    }
    const result = `Payoff ${amount(last.payoff)}, paid ${amount(last.payment)}.`;
    refill(
        byId("last"),
        element("p", {}, `Round ${last.round}: ${movesText(last)}. ${result}`),
        last.revealed && note(`${last.revealed}.`),
    );
    refill(
        byId("earnings"),
        tiles([
            ["Earned", amount(payoff + payment), each],
            ["Payoffs", amount(payoff), each],
            ["Paid", amount(payment), each],
        ]),
    );
    refill(byId("history"), historySection(turn));
}

/**
 * The buttons of a choice stay as they are while it is open, so that a tap is never lost.
 * @param {Turn} turn
 * @param {{choose: (action: string) => void, begin: () => void}} answers
 */
export function showTurn(turn, { choose, begin }) {
    document.title = `${turn.state === "your_turn" ? "Your turn: " : ""}${turn.name}`;
    refill(byId("name"), turn.name);
    refill(byId("round"), turn.round > 0 && `Round ${turn.round} of ${turn.rounds}`);
    const about = [turn.briefing?.trim(), turn.payoffs].filter(Boolean).join("\n\n");
    if (about) {
        refill(byId("briefing"), about);
        byId("about").hidden = false;
    }
    showPast(turn);
    const choice = byId("choice");
    const key = turn.turn ?? `${turn.state} ${turn.moves_made}`;
    if (choice.dataset.turn !== key) {
        choice.dataset.turn = key;
        fill(choice, ...(turn.turn ? choiceNodes(turn, choose) : idleNodes(turn, begin)));
    }
}

/** @param {boolean} enabled */
export function enableChoice(enabled) {
    for (const node of byId("choice").querySelectorAll("button")) {
        node.disabled = !enabled;
    }
}

/** @param {number} seconds may be infinite */
export function showClock(seconds) {
    const clock = document.getElementById("clock");
    if (clock && Number.isFinite(seconds)) {
        refill(clock, `${Math.max(0, Math.ceil(seconds))} s left`);
        clock.classList.toggle("urgent", seconds <= URGENT_SECONDS);
    }
}

/** @param {string} text empty for none */
export function showProblem(text) {
    refill(byId("problem"), text);
}

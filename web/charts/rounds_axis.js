// The choice between a linear and a logarithmic axis of rounds.
import { chooser } from "../common/dom.js";

const SHORT_RUN = 100;

/**
 * Whether so much happened so early that a linear axis would hide it.
 * @param {Summary} summary
 */
function suitsLogRounds({ rounds, verdict: { settled_round } }) {
    return rounds >= SHORT_RUN && settled_round !== null && settled_round < rounds / 5;
}

export class RoundsAxis {
    /** @param {() => void} onChoice */
    constructor(onChoice) {
        this.chosen = false;
        this.node = chooser("Rounds axis", ["linear", "logarithmic"], () => {
            this.chosen = true;
            onChoice();
        });
        this.select = /** @type {HTMLSelectElement} */ (this.node.lastChild);
    }

    get log() {
        return this.select.value === "logarithmic";
    }

    /**
     * Turns logarithmic if that suits most of these runs, unless the reader has chosen. It never turns back, so
     * a live chart does not flicker.
     * @param {Summary[]} summaries
     */
    suggest(summaries) {
        if (!this.chosen && 2 * summaries.filter(suitsLogRounds).length > summaries.length) {
            this.select.value = "logarithmic";
        }
    }
}

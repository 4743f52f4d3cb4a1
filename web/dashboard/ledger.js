// A growing ledger, fetched a little at a time and thinned by the daemon.
import { callApi } from "./client.js";

const WHOLE_SPANS = 400;
const NEW_SPANS = 50;
const SMOOTH_SPANS = 100;
const MOST_ROWS = 6000; // past this, the whole ledger is thinned afresh

export class LiveLedger {
    /** @param {string} id of the run */
    constructor(id) {
        this.id = id;
        /** @type {Round[]} */
        this.rows = [];
    }

    /**
     * Fetches what it lacks of the rounds played, and says whether it lacked any.
     * @param {Summary} summary
     */
    async catchUp({ rounds: played, settings }) {
        const last = this.rows[this.rows.length - 1]?.round ?? 0;
        if (last >= played) {
            return false;
        }
        const noisy = settings.feedback === "trajectory";
        const afresh = noisy || this.rows.length > MOST_ROWS || played > 2 * last;
        const whole = noisy ? `thin=${SMOOTH_SPANS}&smooth=true` : `thin=${WHOLE_SPANS}`;
        const query = afresh ? whole : `thin=${NEW_SPANS}&from=${last + 1}`;
        const { rounds } = await callApi("GET", `runs/${this.id}/rounds?${query}`);
        this.rows = afresh ? rounds : this.rows.concat(rounds);
        return true;
    }

    /** @returns {Curves} */
    curves() {
        /** @param {(row: Round) => number | null} read */
        const column = (read) =>
            this.rows.flatMap((row) => {
                const y = read(row);
                return y === null ? [] : [{ x: row.round, y }];
            });
        return {
            objective: column((row) => row.objective),
            gap: column((row) => row.directness_gap),
            price: column((row) => row.mean_price ?? null),
            gain: column((row) => row.profit_gain ?? null),
            payments: (this.rows[0]?.payments ?? []).map((_, player) =>
                column((row) => row.payments[player]),
            ),
        };
    }
}

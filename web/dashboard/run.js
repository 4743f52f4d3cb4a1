// One run, followed until it ends.

import { RunFigures } from "../charts/figures.js";
import { button, element, fill, note, refill } from "../common/dom.js";
import { adviceSection, certificateSection, solverSection } from "../views/equilibrium.js";
import { findingsSection } from "../views/findings.js";
import { gameSection, paidSection } from "../views/play.js";
import { guaranteeSection, playersSection, settingsSection, summaryTiles } from "../views/results.js";
import { asApiError, callApi, poll } from "./client.js";
import { badge, hasEnded, roundsPlayed, runGoal, runName } from "./labels.js";
import { LiveLedger } from "./ledger.js";
import { commandsCard, forgetSeatTokens, reportSection, seatsSection } from "./seats.js";
import { takeoverCard } from "./takeover.js";

const RUN_PAUSE = 400;

export class RunView {
    /**
     * @param {string} id
     * @param {() => void} onDeleted
     */
    constructor(id, onDeleted) {
        this.id = id;
        this.onDeleted = onDeleted;
        this.finish = button("Finish now", () => this.stopRun(), { hidden: "" });
        this.ledger = new LiveLedger(id);
        this.commands = commandsCard(id);
        /** @type {RunFigures | undefined} */
        this.figures = undefined;
        this.hasEquilibrium = false;
        this.hasPlayed = false;
        this.hasGame = false;
        this.deleting = false;
        this.start = button("Start built-in learners", () => this.startLearners(), {
            class: "primary",
            hidden: "",
        });
        this.node = element("div");
        const part = () => element("div", { class: "part" });
        this.parts = {
            status: element("div", { class: "status" }),
            refusal: element("p", { class: "alert", role: "alert" }),
            failure: element("p", { class: "alert", role: "alert" }),
            pause: element("p", { class: "alert pause", role: "status" }),
            live: part(),
            takeover: part(),
            game: part(),
            paid: part(),
            advice: part(),
            certificate: part(),
            players: part(),
            guarantee: part(),
            findings: part(),
            settings: part(),
        };
    }

    /**
     * The node must be in the page.
     * @param {AbortSignal} signal ends it
     */
    async follow(signal) {
        signal.addEventListener("abort", () => this.figures?.destroy());
        const step = async () => {
            try {
                return this.deleting || (await this.update(signal));
            } catch (error) {
                if (asApiError(error).status !== 404) {
                    return true;
                }
                forgetSeatTokens(this.id);
                fill(this.node, element("h1", {}, "No such run"), note("It may have been deleted."));
                return false;
            }
        };
        await poll(step, RUN_PAUSE, signal);
    }

    /**
     * Says whether there is more to come.
     * @private
     * @param {AbortSignal} signal
     */
    async update(signal) {
        /** @type {Run} */
        const run = await callApi("GET", `runs/${this.id}`);
        if (signal.aborted) {
            return false;
        }
        this.figures ??= this.layOut(run);
        this.showState(run);
        const { summary } = run;
        if (summary && (await this.ledger.catchUp(summary)) && !signal.aborted) {
            this.figures.show({ summary, curves: this.ledger.curves(), unpaid: null });
        }
        if (!this.hasEquilibrium && summary && summary.optimum !== null && run.state !== "failed") {
            await this.showEquilibrium(run);
        }
        if (summary && !run.settings.solve_only && (!this.hasGame || run.state === "finished")) {
            await this.showPlay(run, summary);
        }
        return !hasEnded(run);
    }

    /**
     * @private
     * @param {Run} run
     */
    layOut(run) {
        const { parts } = this;
        const figures = new RunFigures(runName(run));
        const heading = element("h1", { tabindex: "-1" }, runName(run));
        const remove = button("Delete", () => this.remove(run), { class: "danger" });
        fill(
            this.node,
            element("div", { class: "bar" }, heading, this.start, this.finish, remove),
            parts.status,
            parts.refusal,
            parts.failure,
            parts.pause,
            this.commands,
            parts.live,
            parts.takeover,
            figures.node,
            parts.findings,
            parts.game,
            parts.paid,
            parts.advice,
            element(
                "div",
                { class: "columns" },
                parts.certificate,
                parts.players,
                parts.guarantee,
                parts.settings,
            ),
            !run.settings.solve_only && reportSection(run.id),
        );
        fill(parts.takeover, run.seats.length > 0 && !run.settings.hosted && takeoverCard(run));
        heading.focus({ preventScroll: true });
        return figures;
    }

    /**
     * @private
     * @param {Run} run
     */
    showState(run) {
        const { parts } = this;
        const summary = run.summary?.rounds ? run.summary : null;
        const created = new Date(run.created).toLocaleString(undefined, {
            dateStyle: "medium",
            timeStyle: "short",
        });
        const progress = {
            max: String(run.settings.rounds),
            value: String(summary?.rounds ?? 0),
            "aria-label": "Rounds played",
        };
        refill(
            parts.status,
            badge(run.state),
            element("span", {}, `${runGoal(run)} · ${roundsPlayed(run)}`),
            !hasEnded(run) && !run.settings.solve_only && element("progress", progress),
            element("small", {}, `${created} · `, element("code", {}, run.id)),
        );
        this.start.hidden = !run.seats.some(({ state }) => state === "absent" || state === "silent");
        refill(parts.failure, run.error && `The run failed: ${run.error.detail}`);
        refill(
            parts.pause,
            run.paused_because
                ? `Paused: ${run.paused_because}`
                : run.notices?.map((text) => `Note: ${text}.`).join(" "),
        );
        refill(
            parts.live,
            run.progress && solverSection(run.progress),
            !hasEnded(run) && run.seats.length > 0 && seatsSection(run),
            summary && summaryTiles(summary, null),
        );
        this.finish.hidden = hasEnded(run) || run.state === "solving";
        refill(parts.players, summary && playersSection(summary));
        refill(parts.findings, summary && findingsSection(summary));
        refill(parts.guarantee, summary && guaranteeSection(summary));
        refill(parts.settings, settingsSection(run));

        if (hasEnded(run)) {
            forgetSeatTokens(run.id);
            this.commands?.remove();
            parts.takeover.remove();
        } else if (summary && !this.hasPlayed) {
            this.hasPlayed = true;
            this.commands?.removeAttribute("open");
        }
    }

    /**
     * @private
     * @param {Run} run
     */
    async showEquilibrium({ summary, game }) {
        /** @type {Equilibrium | null} */
        const equilibrium = await callApi("GET", `runs/${this.id}/equilibrium?wait=0`);
        if (equilibrium) {
            this.hasEquilibrium = true;
            fill(this.parts.advice, adviceSection(equilibrium, summary));
            fill(this.parts.certificate, certificateSection(equilibrium, game, summary));
        }
    }

    /**
     * Once when play can start, and again at its end.
     * @private
     * @param {Run} run
     * @param {Summary} summary
     */
    async showPlay({ game }, summary) {
        this.hasGame = true;
        try {
            /** @type {Play} */
            const play = await callApi("GET", `runs/${this.id}/play`);
            fill(this.parts.game, gameSection(play, game, summary));
            fill(this.parts.paid, paidSection(play, summary));
        } catch (error) {
            fill(this.parts.game, note(`The game is not shown: ${asApiError(error).message}.`));
        }
    }

    /** @private */
    async startLearners() {
        try {
            await callApi("POST", `runs/${this.id}/learners`);
            fill(this.parts.refusal);
        } catch (error) {
            fill(this.parts.refusal, `No learner was started: ${asApiError(error).message}`);
        }
    }

    /** @private */
    async stopRun() {
        try {
            await callApi("POST", `runs/${this.id}/stop`);
        } catch (error) {
            fill(this.parts.refusal, `The run was not finished: ${asApiError(error).message}`);
        }
    }

    /**
     * @private
     * @param {Run} run
     */
    async remove(run) {
        if (this.deleting || !confirm(`Delete “${runName(run)}” and its ledger? This cannot be undone.`)) {
            return;
        }
        this.deleting = true;
        try {
            await callApi("DELETE", `runs/${this.id}`);
            forgetSeatTokens(this.id);
            this.onDeleted();
        } catch (error) {
            this.deleting = false;
            fill(this.parts.refusal, `The run was not deleted: ${asApiError(error).message}`);
        }
    }
}

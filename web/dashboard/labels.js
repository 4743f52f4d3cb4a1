// How the list and a run's own view both name it.
import { element } from "../common/dom.js";
import { formatNumber, formatShare, objectiveName, shortened } from "../common/format.js";

/** @param {Run} run */
export function runName({ settings, game }) {
    return settings.label || settings.game || game.title || "Untitled game";
}

/** @param {Run} run */
export function runGoal({ settings: { concept } }) {
    return concept === "none" ? "no advice" : (concept ?? "given target");
}

/** @param {Run} run */
export function hasEnded({ state }) {
    return state === "finished" || state === "failed";
}

/** @param {Run} run */
export function roundsPlayed({ state, round, settings, summary }) {
    const played = summary?.rounds ?? (state === "failed" ? round : 0);
    return settings.solve_only
        ? "solve only"
        : `${formatNumber(played)} of ${formatNumber(settings.rounds)} rounds`;
}

/**
 * What came of it so far, in a few words.
 * @param {Run} run
 */
export function runOutcome({ summary, settings, error }) {
    if (!summary?.rounds) {
        return error
            ? shortened(error.detail, 60)
            : typeof summary?.optimum === "number" && `value ${formatNumber(summary.optimum)}`;
    }
    const { obeyed, objective } = summary.verdict;
    const parts = [
        obeyed !== null && `${formatShare(obeyed)} obeyed`,
        `${objectiveName(settings).toLowerCase()} ${formatNumber(objective)}`,
        `paid ${formatNumber(summary.total_payment)}`,
    ];
    return parts.filter(Boolean).join(" · ");
}

/** @param {string} state of a run or of a seat */
export function badge(state) {
    return element("span", { class: "badge", "data-state": state }, state);
}

// The report of one run.

import { RunFigures } from "../charts/figures.js";
import { element, fill } from "../common/dom.js";
import { adviceSection, certificateSection, solverSection } from "../views/equilibrium.js";
import { findingsSection } from "../views/findings.js";
import { gameSection, paidSection } from "../views/play.js";
import {
    guaranteeSection,
    noticesSection,
    playersSection,
    settingsSection,
    summaryTiles,
} from "../views/results.js";
import { unpackCurves } from "./unpack.js";

/**
 * @param {HTMLElement} node
 * @param {RunData} data
 */
export function showRunReport(node, { run, equilibrium, play, curves, unpaid, unpaid_summary }) {
    const summary = run.summary?.rounds ? run.summary : null;
    const figures = new RunFigures(document.title);
    fill(
        node,
        run.progress && solverSection(run.progress),
        summary && summaryTiles(summary, unpaid_summary),
        noticesSection(run.notices ?? undefined),
        figures.node,
        summary && findingsSection(summary),
        play && gameSection(play, run.game, run.summary),
        play && summary && paidSection(play, summary),
        equilibrium && adviceSection(equilibrium, run.summary),
        element(
            "div",
            { class: "columns" },
            equilibrium && certificateSection(equilibrium, run.game, run.summary),
            summary && playersSection(summary),
            summary && guaranteeSection(summary),
            settingsSection(run),
        ),
    );
    if (summary && curves) {
        figures.show({ summary, curves: unpackCurves(curves), unpaid: unpaid && unpackCurves(unpaid) });
    }
}

// Draws the data that the report holds, under the sentence that it opens with.
import "../common/style.css";
import "./report.css";
import { byId, copyable } from "../common/dom.js";
import { parseJson } from "../common/format.js";
import { showRunReport } from "./run.js";
import { showSweepReport } from "./sweep.js";

/** @type {RunData | SweepData} */
const reportData = parseJson(byId("data").textContent ?? "");
if ("run" in reportData) {
    showRunReport(byId("results"), reportData);
} else {
    showSweepReport(byId("results"), reportData);
}

const reproducer = document.getElementById("command");
reproducer?.parentElement?.append(copyable(reproducer, "the command"));

// What a mediator that knows less believed, and what it found out.
import { facts, note, section } from "../common/dom.js";
import { formatNumber, playerName } from "../common/format.js";
import { numberColumn, table } from "../common/table.js";

/** @param {Findings} findings */
function solvesTable({ solves, deviations }) {
    if (solves.length === 0) {
        return note("It has not solved yet.");
    }
    return table("Changes of advice", solves, [
        numberColumn("From round", ({ round }) => formatNumber(round)),
        numberColumn("Expected objective", ({ value }) => formatNumber(value)),
        numberColumn("Expected price", ({ price }) => formatNumber(price)),
        deviations && numberColumn("Moves seen", ({ seen }) => formatNumber(seen)),
    ]);
}

/** @param {NonNullable<Findings["deviations"]>} deviations */
function deviationsTable(deviations) {
    const rows = deviations.flatMap(({ first }) => first).sort((a, b) => a.round - b.round);
    /** @type {import("../common/table.js").Column<typeof rows[number]>[]} */
    const columns = [
        numberColumn("First seen in round", ({ round }) => formatNumber(round)),
        { heading: "Player", cell: playerName },
        { heading: "At", cell: ({ at }) => at },
        { heading: "Played", cell: ({ play }) => play },
    ];
    return rows.length > 0 && table("Ways to leave", rows, columns);
}

/** @param {Summary} summary */
export function findingsSection({ findings, model }) {
    if (!findings && !model) {
        return null;
    }
    const counts = findings?.deviations?.map(({ seen, possible }) => `${seen} of ${possible}`);
    /** @param {number | null | undefined} value */
    const known = (value) => typeof value === "number" && formatNumber(value);
    const list = facts([
        ["The target’s objective in its model", known(model?.optimum)],
        ["The target’s price in its model", known(model?.price)],
        ["The last tenth’s objective in its model", known(model?.objective)],
        ["Largest error of a learnt payoff", known(findings?.payoff_error)],
        ["Ways to leave seen, by player", counts?.join(", ") ?? false],
    ]);
    return section(
        "What the mediator knew",
        list,
        findings && solvesTable(findings),
        findings?.deviations && deviationsTable(findings.deviations),
    );
}

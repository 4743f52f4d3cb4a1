// What a mediator that knows less believed, and what it found out.
import { facts, note, section } from "../common/dom.js";
import { formatNumber, playerName } from "../common/format.js";
import { table } from "../common/table.js";

/** @param {Findings} findings */
function solvesTable({ solves, deviations }) {
    /** @type {import("../common/table.js").Column<Findings["solves"][number]>[]} */
    const columns = [
        { heading: "From round", numeric: true, cell: ({ round }) => formatNumber(round) },
        { heading: "Expected objective", numeric: true, cell: ({ value }) => formatNumber(value) },
        { heading: "Expected price", numeric: true, cell: ({ price }) => formatNumber(price) },
    ];
    if (deviations) {
        columns.push({ heading: "Moves seen", numeric: true, cell: ({ seen }) => formatNumber(seen) });
    }
    return solves.length > 0 ? table("Changes of advice", columns, solves) : note("It has not solved yet.");
}

/** @param {NonNullable<Findings["deviations"]>} deviations */
function deviationsTable(deviations) {
    const rows = deviations.flatMap(({ first }) => first).sort((a, b) => a.round - b.round);
    /** @type {import("../common/table.js").Column<typeof rows[number]>[]} */
    const columns = [
        { heading: "First seen in round", numeric: true, cell: ({ round }) => formatNumber(round) },
        { heading: "Player", cell: playerName },
        { heading: "At", cell: ({ at }) => at },
        { heading: "Played", cell: ({ play }) => play },
    ];
    return rows.length > 0 && table("Ways to leave", columns, rows);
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

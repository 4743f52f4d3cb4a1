// Tables that fit the width of their box, and may be sorted by a column.
import { button, element, fill } from "./dom.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} heading
 * @property {(row: Row) => import("./dom.js").Child} cell
 * @property {boolean} [numeric]
 * @property {(row: Row) => string | number | null | undefined} [sortBy] Rows without a value go last.
 */

const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/**
 * @template Row
 * @param {Row[]} rows
 * @param {NonNullable<Column<Row>["sortBy"]>} key
 * @param {number} sign
 */
function sortedRows(rows, key, sign) {
    return [...rows].sort((first, second) => {
        const [a, b] = [key(first) ?? null, key(second) ?? null];
        if (a === null || b === null) {
            return Number(a === null) - Number(b === null);
        }
        const numbers = typeof a === "number" && typeof b === "number";
        return sign * (numbers ? a - b : NATURAL_ORDER.compare(String(a), String(b)));
    });
}

/**
 * Takes the first of the forms that is narrow enough. In the last, each row is a block of labelled cells.
 * @param {HTMLElement} box
 */
function fit(box) {
    for (const form of ["wide", "tight", "stacked"]) {
        box.dataset.fit = form;
        if (box.scrollWidth <= box.clientWidth) {
            return;
        }
    }
}

/** @param {HTMLElement} box */
function keepFitted(box) {
    let width = 0;
    const refit = () => {
        if (box.isConnected && box.offsetWidth !== width) {
            width = box.offsetWidth;
            fit(box);
        }
    };
    queueMicrotask(refit);
    // Not at once, since an observer must not resize what it observes.
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(box);
}

/**
 * @template Row
 * @param {string} heading
 * @param {Column<Row>["cell"]} cell
 * @returns {Column<Row>}
 */
export function numberColumn(heading, cell) {
    return { heading, cell, numeric: true };
}

/**
 * @template Row
 * @param {string} name
 * @param {Row[]} rows
 * @param {(Column<Row> | false | null)[]} listed its columns; false and null are left out
 */
export function table(name, rows, listed) {
    const columns = listed.flatMap((column) => column || []);
    /**
     * @param {Column<Row>} column
     * @returns {Record<string, string>}
     */
    const alignment = (column) => (column.numeric ? { class: "number" } : {});
    /** @param {Row} row */
    const tableRow = (row) =>
        element(
            "tr",
            {},
            ...columns.map((column) =>
                element("td", { ...alignment(column), "data-heading": column.heading }, column.cell(row)),
            ),
        );
    const body = element("tbody", {}, ...rows.map(tableRow));

    const headings = columns.map((column) => {
        const heading = element("th", { scope: "col", ...alignment(column) }, column.heading);
        const key = column.sortBy;
        if (key) {
            const sort = () => {
                const ascending = heading.getAttribute("aria-sort") !== "ascending";
                head.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
                heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
                fill(body, ...sortedRows(rows, key, ascending ? 1 : -1).map(tableRow));
            };
            fill(heading, button(column.heading, sort));
        }
        return heading;
    });
    const head = element("thead", {}, element("tr", {}, ...headings));
    const region = { class: "table", role: "region", "aria-label": name, tabindex: "0" };
    const box = element("div", region, element("table", {}, head, body));
    keepFitted(box);
    return box;
}

/**
 * A table without the columns that would be empty.
 * @template Row
 * @param {string} name
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 */
export function sparseTable(name, rows, columns) {
    const filled = columns.filter(({ cell }) => rows.some(cell));
    return table(name, rows, filled);
}

// A grid of small plots with one legend. Hundreds are drawn a few at a time, so the page opens at once.
import { PlotCanvas } from "../charts/canvas.js";
import { Legend } from "../charts/legend.js";
import { saveButtons } from "../charts/save.js";
import { element, fill, note } from "../common/dom.js";
import { groupBy } from "./groups.js";

/**
 * @typedef {object} Panel
 * @property {string} row The heading that it shares with its neighbours, or "".
 * @property {string} column Its own heading.
 * @property {string} caption
 * @property {Plot | null} plot None if its runs failed.
 */

/** @typedef {Pick<Panel, "caption" | "plot">} Content */

const DRAWN_UNSEEN = 120; // later panels wait until they are scrolled to
const MOST_COLUMNS = 4;

/**
 * Six panels make two lines of three, and not one of four and one of two.
 * @param {number} count
 */
function columnsFor(count) {
    return Math.ceil(count / Math.ceil(count / MOST_COLUMNS));
}

/**
 * A panel for each set of groups, under the set's name.
 * @param {[string, Group[]][]} sets
 * @param {(members: Group[]) => Content} contentOf
 * @returns {Panel[]}
 */
export function panelsOfSets(sets, contentOf) {
    return sets.map(([title, members]) => {
        const { caption, plot } = contentOf(members);
        return { row: "", column: title, caption, plot: plot && { ...plot, title } };
    });
}

export class Grid {
    /**
     * @param {string} id
     * @param {string} heading
     * @param {string} caption
     * @param {(shown: Group[]) => Panel[]} panelsOf gives them row after row
     * @param {HTMLElement[]} controls
     */
    constructor(id, heading, caption, panelsOf, ...controls) {
        this.panelsOf = panelsOf;
        /** @type {Group[]} */
        this.shown = [];
        /** @type {Panel[]} */
        this.panels = [];
        /** @type {PlotCanvas[]} */
        this.canvases = [];
        /**
         * Plots not drawn yet, by their node.
         * @type {Map<Element, () => void>}
         */
        this.waiting = new Map();
        this.timer = 0;
        this.observer = new IntersectionObserver(
            (entries) =>
                this.draw(entries.filter((entry) => entry.isIntersecting).map((entry) => entry.target)),
            { rootMargin: "300px" },
        );
        addEventListener("beforeprint", () => this.draw([...this.waiting.keys()]));

        this.legend = new Legend(() => this.layOut());
        this.rows = element("div");
        const save = saveButtons(() => this.saved(`${document.title} ${id}`));
        const bar = element("div", { class: "bar" }, element("h2", {}, heading), ...controls, ...save);
        this.node = element("section", { id }, bar, note(caption), this.legend.node, this.rows);
    }

    /**
     * Shows these groups, or else the last ones afresh. The node must be in the page.
     * @param {Group[]} shown
     */
    show(shown = this.shown) {
        this.shown = shown;
        this.panels = this.panelsOf(shown);
        this.layOut();
    }

    /** @private */
    layOut() {
        clearTimeout(this.timer);
        this.observer.disconnect();
        this.waiting.clear();
        for (const canvas of this.canvases.splice(0)) {
            canvas.destroy();
        }

        const plots = this.shownPlots();
        const blocks = groupBy(this.panels, ({ row }) => row).flatMap(([row, neighbours]) => {
            const figures = neighbours.map((panel) =>
                this.figure(panel, panel.plot ? plots.shift() : undefined),
            );
            const style = `--columns: ${columnsFor(figures.length)}`;
            return [row && element("h3", {}, row), element("div", { class: "panels", style }, ...figures)];
        });
        fill(this.rows, ...blocks);
        this.drawUnseen(DRAWN_UNSEEN);
    }

    /** @private */
    shownPlots() {
        return this.legend.apply(this.panels.flatMap(({ plot }) => (plot ? [plot] : [])));
    }

    /**
     * @private
     * @param {Panel} panel
     * @param {Plot | undefined} plot
     */
    figure({ column, caption }, plot) {
        const heading = element(
            "figcaption",
            {},
            element("b", {}, column),
            " ",
            element("span", {}, caption),
        );
        if (!plot) {
            return element("figure", {}, heading, element("div", { class: "plot empty" }, "Nothing to plot"));
        }
        const canvas = new PlotCanvas(this.panels.length > 2);
        this.canvases.push(canvas);
        this.waiting.set(canvas.node, () => canvas.show(plot));
        this.observer.observe(canvas.node);
        return element("figure", {}, heading, canvas.node);
    }

    /**
     * @private
     * @param {Element[]} nodes
     */
    draw(nodes) {
        for (const node of nodes) {
            this.waiting.get(node)?.();
            this.waiting.delete(node);
            this.observer.unobserve(node);
        }
    }

    /**
     * @private
     * @param {number} count
     */
    drawUnseen(count) {
        const [next] = this.waiting.keys();
        if (next && count > 0) {
            this.draw([next]);
            this.timer = setTimeout(() => this.drawUnseen(count - 1));
        }
    }

    /**
     * @private
     * @param {string} name
     */
    saved(name) {
        const plots = this.shownPlots();
        const inFirstRow = this.panels.filter(({ row }) => row && row === this.panels[0].row).length;
        return { name, plots, columns: inFirstRow > 1 ? inFirstRow : columnsFor(plots.length) };
    }
}

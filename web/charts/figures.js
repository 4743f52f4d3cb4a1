// A run's charts, each with its legend and buttons that save it.

import { element, note } from "../common/dom.js";
import { PlotCanvas } from "./canvas.js";
import { Legend } from "./legend.js";
import { gapPlot, marketPlot, steeringPlot } from "./plots.js";
import { RoundsAxis } from "./rounds_axis.js";
import { saveButtons } from "./save.js";

/** @type {["price" | "gain", string][]} */
const MARKET_CAPTIONS = [
    ["price", "The mean over the firms and the steps."],
    ["gain", "The firms’ mean profit without payments: 0 at the Nash price, and 1 at the cartel’s."],
];

class Figure {
    /**
     * @param {string} id
     * @param {string} runName
     * @param {string} caption
     * @param {HTMLElement[]} controls
     */
    constructor(id, runName, caption, ...controls) {
        /** @type {Plot[]} */
        this.plots = [];
        this.heading = element("h2");
        this.canvas = new PlotCanvas(false);
        this.legend = new Legend(() => this.show(this.plots[0]));
        const save = saveButtons(() => {
            const [plot] = this.legend.apply(this.plots);
            const title = `${runName}: ${plot.title.toLowerCase()}`;
            return { name: title, plots: [{ ...plot, title }] };
        });
        const bar = element("div", { class: "bar" }, this.heading, ...controls, ...save);
        this.node = element(
            "figure",
            { id, class: "card" },
            bar,
            this.canvas.node,
            this.legend.node,
            note(caption),
        );
    }

    /** @param {Plot} plot */
    show(plot) {
        this.plots = [plot];
        this.heading.textContent = plot.title;
        this.canvas.show(this.legend.apply(this.plots)[0]);
    }
}

export class RunFigures {
    /** @param {string} runName */
    constructor(runName) {
        /** @type {import("./plots.js").Plotted | undefined} */
        this.plotted = undefined;
        this.axis = new RoundsAxis(() => this.show(this.plotted));
        this.steering = new Figure(
            "steering",
            runName,
            "Per round, in the game’s units. Of each stretch of rounds, a long run shows the extremes, or the mean if plays are sampled.",
            this.axis.node,
        );
        this.gap = new Figure(
            "gap",
            runName,
            "Twice the chance that somebody departs from the advice or target. On roads and in crowds, twice the share of all who do; in a Markov game, of all choices.",
        );
        this.runName = runName;
        /** @type {Map<"price" | "gain", Figure>} */
        this.market = new Map();
        this.node = element("div", { hidden: "" }, this.steering.node, this.gap.node);
    }

    /**
     * The node must be in the page.
     * @param {import("./plots.js").Plotted | undefined} plotted
     */
    show(plotted) {
        this.plotted = plotted;
        this.node.hidden = !plotted?.curves.objective.length;
        if (!plotted || this.node.hidden) {
            return;
        }
        this.axis.suggest([plotted.summary]);
        this.steering.show(steeringPlot(plotted, this.axis.log));
        this.gap.node.hidden = plotted.curves.gap.length === 0;
        if (!this.gap.node.hidden) {
            this.gap.show(gapPlot(plotted, this.axis.log));
        }
        for (const [key, caption] of plotted.curves.gain.length > 0 ? MARKET_CAPTIONS : []) {
            const figure = this.market.get(key) ?? new Figure(key, this.runName, caption);
            if (!this.market.has(key)) {
                this.market.set(key, figure);
                this.gap.node.before(figure.node);
            }
            figure.show(marketPlot(plotted, key, this.axis.log));
        }
    }

    destroy() {
        for (const figure of [this.steering, this.gap, ...this.market.values()]) {
            figure.canvas.destroy();
        }
    }
}

// The key to a plot's lines, in the page.
import { button, element, fill } from "../common/dom.js";
import { drawSwatch, SWATCH } from "./draw.js";

/**
 * The first line of each label.
 * @param {Plot[]} plots
 */
export function legendLines(plots) {
    /** @type {Map<string, Line>} */
    const byLabel = new Map();
    for (const line of plots.flatMap((plot) => plot.lines)) {
        byLabel.set(line.label, byLabel.get(line.label) ?? line);
    }
    return [...byLabel.values()];
}

/** @param {Stroke} stroke */
export function swatch(stroke) {
    const sharpness = 2;
    const canvas = element("canvas", { class: "swatch", "aria-hidden": "true" });
    canvas.width = SWATCH.width * sharpness;
    canvas.height = SWATCH.height * sharpness;
    const context = canvas.getContext("2d");
    if (context) {
        context.scale(sharpness, sharpness);
        drawSwatch(context, stroke);
    }
    return canvas;
}

/** Each entry is a button that hides or shows its lines. */
export class Legend {
    /** @param {() => void} onToggle */
    constructor(onToggle) {
        this.onToggle = onToggle;
        this.node = element("div", { class: "legend", role: "group", "aria-label": "Lines to show" });
        /** @type {Set<string>} */
        this.hidden = new Set();
        this.labels = "";
    }

    /**
     * Lists the plots' lines, and gives the plots without those that are hidden.
     * @param {Plot[]} plots
     */
    apply(plots) {
        const lines = legendLines(plots);
        const labels = JSON.stringify(lines.map((line) => line.label));
        if (labels !== this.labels) {
            this.labels = labels;
            fill(this.node, ...lines.map((line) => this.entry(line)));
        }
        return plots.map((plot) => ({
            ...plot,
            lines: plot.lines.filter((line) => !this.hidden.has(line.label)),
        }));
    }

    /**
     * @private
     * @param {Line} line
     */
    entry(line) {
        const toggle = () => {
            const shown = this.hidden.delete(line.label);
            if (!shown) {
                this.hidden.add(line.label);
            }
            control.setAttribute("aria-pressed", String(shown));
            this.onToggle();
        };
        const control = button(line.label, toggle, { "aria-pressed": String(!this.hidden.has(line.label)) });
        control.prepend(swatch(line));
        return control;
    }
}

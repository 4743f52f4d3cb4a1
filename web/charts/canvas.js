// A plot in the page, with a cursor that reads its values by pointer or by keyboard.
import { element, fill } from "../common/dom.js";
import { formatNumber } from "../common/format.js";
import { Drawing, heightAt, positionOf } from "./draw.js";
import { swatch } from "./legend.js";

/**
 * How many points each key moves the cursor.
 * @type {Record<string, number | undefined>}
 */
const CURSOR_KEYS = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: -50,
    PageDown: 50,
    Home: -Infinity,
    End: Infinity,
};

/**
 * A line's value at a round, marked as rough if thinning dropped that round.
 * @param {Point[]} points
 * @param {number} round
 */
function readingAt(points, round) {
    const position = positionOf(points, round);
    const point = points[position];
    if (point.x < round) {
        return formatNumber(null);
    }
    const exact = point.x === round || points[position - 1]?.y === point.y;
    return exact ? formatNumber(point.value ?? point.y, 6) : `≈ ${formatNumber(heightAt(points, round), 3)}`;
}

/**
 * A point for each round that any of the lines kept, in order.
 * @param {Line[]} lines
 */
function everyRound(lines) {
    const rounds = new Set(lines.flatMap(({ points }) => points.map(({ x }) => x)));
    // A level line starts at the edge of a linear axis, before the first round.
    rounds.delete(0);
    return [...rounds].sort((a, b) => a - b).map((x) => ({ x, y: 0 }));
}

export class PlotCanvas {
    /** @param {boolean} small */
    constructor(small) {
        this.small = small;
        this.canvas = element("canvas", { role: "img" });
        this.cursor = element("div", { class: "cursor", hidden: "" });
        this.readout = element("div", { class: "readout", role: "status" });
        this.node = element("div", { class: "plot" }, this.canvas, this.cursor, this.readout);
        /** @type {Plot | undefined} */
        this.plot = undefined;
        /** @type {Drawing | undefined} */
        this.drawing = undefined;
        /**
         * The cursor's round.
         * @type {number | undefined}
         */
        this.round = undefined;

        this.canvas.addEventListener("pointermove", ({ offsetX }) =>
            this.moveCursor(this.drawing?.roundAt(offsetX)),
        );
        this.canvas.addEventListener("pointerleave", () => this.moveCursor(undefined));
        this.canvas.addEventListener("blur", () => this.moveCursor(undefined));
        this.canvas.addEventListener("keydown", (event) => {
            const steps = CURSOR_KEYS[event.key];
            if (steps !== undefined && !event.altKey) {
                event.preventDefault();
                this.moveCursor(this.round ?? 0, this.round === undefined && steps === 1 ? 0 : steps);
            } else if (event.key === "Escape") {
                this.moveCursor(undefined);
            }
        });
    }

    /**
     * The node must be in the page.
     * @param {Plot} plot
     */
    show(plot) {
        this.plot = plot;
        const help = plot.square ? "" : " The arrow keys read its values.";
        this.canvas.setAttribute("aria-label", `Chart: ${plot.title}.${help}`);
        if (!plot.square) {
            this.canvas.tabIndex = 0;
        }
        this.drawing ??= new Drawing(this.canvas, this.small);
        this.drawing.show(plot);
        this.moveCursor(this.round);
    }

    destroy() {
        this.drawing?.destroy();
        this.drawing = undefined;
    }

    /**
     * Puts the cursor some of the lines' points away from `round`, or hides it.
     * @private
     * @param {number | undefined} round
     */
    moveCursor(round, steps = 0) {
        const lines = this.plot?.square
            ? []
            : (this.plot?.lines ?? []).filter((line) => line.points.length > 0);
        if (round === undefined || !this.drawing || lines.length === 0) {
            this.round = undefined;
            this.cursor.hidden = true;
            fill(this.readout);
            return;
        }
        const points = everyRound(lines);
        const position = positionOf(points, Math.round(round)) + steps;
        const at = points[Math.min(Math.max(position, 0), points.length - 1)].x;
        const { left, top, height } = this.drawing.placeOf(at);
        this.round = at;
        this.cursor.hidden = false;
        Object.assign(this.cursor.style, { left: `${left}px`, top: `${top}px`, height: `${height}px` });
        this.readout.classList.toggle("left", left > this.node.clientWidth / 2);
        const rows = lines.map((line) =>
            element("div", {}, swatch(line), `${line.label} `, element("b", {}, readingAt(line.points, at))),
        );
        fill(this.readout, element("strong", {}, `Round ${formatNumber(at)}`), ...rows);
    }
}

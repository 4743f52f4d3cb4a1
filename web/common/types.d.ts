// What the charts are made from.

interface Point {
    x: number;
    y: number;
    /** The true value, where `y` had to be moved onto the axis. */
    value?: number;
}

/** A ledger's columns against the round. Each may keep different rounds. */
interface Curves {
    objective: Point[];
    gap: Point[];
    payments: Point[][];
    /** Both are empty except in `pricing`. */
    price: Point[];
    gain: Point[];
    /** The ends of an interval around `objective`. */
    band?: [Point[], Point[]];
}

type Marker = "circle" | "triangle" | "rect" | "rectRot" | "crossRot";

interface Stroke {
    color: string;
    width: number;
    dash?: number[];
    marker?: Marker;
    hollow?: boolean;
}

/** Lines with the same label share an entry in the legend. A width of 0 draws only markers. */
interface Line extends Stroke {
    label: string;
    /** What tells it from others of its label, in saved data. */
    detail?: string;
    points: Point[];
    band?: [Point[], Point[]];
    onRight?: boolean;
}

interface Axis {
    title: string;
    log?: boolean;
    min?: number;
    max?: number;
    suggestedMin?: number;
    suggestedMax?: number;
    /** What to write at `min` on a logarithmic axis. */
    floorLabel?: string;
}

interface Plot {
    title: string;
    lines: Line[];
    x: Axis;
    y: Axis;
    right?: Axis;
    /** The last round of the burn-in. */
    burnIn?: number;
    /** The round after which payments stopped. */
    paidUntil?: number;
    /** Lines wander over a square, and are not functions of the round. */
    square?: boolean;
}

/** A plot as it was laid out, in pixels. */
interface Outline {
    area: { left: number; right: number; top: number; bottom: number };
    axes: {
        position: string;
        title: string;
        color: string;
        fontSize: number;
        ticks: { pixel: number; label: string }[];
    }[];
    /** A band is the border of its area. */
    lines: (Stroke & { points: Point[]; markers: Point[]; radius: number; band?: Point[] })[];
    /** Where the burn-in ends; 0 if there is none. */
    burnIn: number;
    /** Likewise the payments. */
    paidUntil: number;
}

declare const Chart: typeof import("chart.js").Chart & { helpers: typeof import("chart.js/helpers") };

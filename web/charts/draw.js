// Draws a Plot with Chart.js. No other file knows that library.
import { formatNumber } from "../common/format.js";

/** @typedef {import("chart.js").ChartDataset<"line", Point[]>} Dataset */
/** @typedef {import("chart.js").Chart<import("chart.js").ChartType, Point[]>} LineChart */

export const INK = "#1c2430";
export const MUTED = "#566070";
export const PAYMENT_INK = "#9a5b00";
export const FONT = "system-ui, sans-serif";
export const SWATCH = { width: 32, height: 14 };
export const MARKER_RADIUS = 3.5;
const SMALL_MARKER_RADIUS = 2.5;
const MARKERS_PER_LINE = 5;
const DENSE_POINTS = 800; // a line with more is drawn thin, or its turns would run together
const DENSE_WIDTH = 1.25;

/**
 * Among points in order of x, the position of the first at or past `x`, or else of the last.
 * @param {Point[]} points
 * @param {number} x
 */
export function positionOf(points, x) {
    let [low, high] = [0, points.length - 1];
    while (low < high) {
        const middle = (low + high) >> 1;
        [low, high] = points[middle].x < x ? [middle + 1, high] : [low, middle];
    }
    return low;
}

/**
 * The height at `x` of a line that has points.
 * @param {Point[]} points
 * @param {number} x
 */
export function heightAt(points, x) {
    const position = positionOf(points, x);
    const [before, after] = [points[Math.max(position - 1, 0)], points[position]];
    if (x >= after.x || before === after) {
        return after.y;
    }
    return before.y + ((after.y - before.y) * (x - before.x)) / (after.x - before.x);
}

/**
 * Lines start their markers at different phases, so that those that coincide can both be seen.
 * @param {Line} line
 * @param {Axis} axis
 * @param {number} phase from 0 to 1
 */
function markerPoints({ points, width }, axis, phase) {
    if (width === 0 || points.length <= 1) {
        return points;
    }
    const [first, last] = [points[0].x, points[points.length - 1].x];
    return Array.from({ length: MARKERS_PER_LINE }, (_, index) => {
        const share = (index + phase) / MARKERS_PER_LINE;
        const x = Math.round(axis.log ? first * (last / first) ** share : first + (last - first) * share);
        return { x, y: heightAt(points, x) };
    });
}

/**
 * @param {Line} line
 * @param {boolean} small
 */
function widthOf({ points, width }, small) {
    return points.length > (small ? DENSE_POINTS / 4 : DENSE_POINTS) ? Math.min(width, DENSE_WIDTH) : width;
}

/**
 * @param {Line} line
 * @param {Axis} axis
 * @param {number} phase
 * @param {boolean} small
 * @returns {Dataset[]}
 */
function datasetsOf(line, axis, phase, small) {
    const shared = { yAxisID: line.onRight ? "right" : "y", borderColor: line.color, pointRadius: 0 };
    /** @type {Dataset[]} */
    const datasets = [];
    if (line.marker || line.points.length === 1) {
        datasets.push({
            ...shared,
            data: markerPoints(line, axis, phase),
            showLine: false,
            clip: 2 * MARKER_RADIUS,
            pointRadius: small ? SMALL_MARKER_RADIUS : MARKER_RADIUS,
            pointStyle: line.marker ?? "circle",
            pointBorderWidth: 1.25,
            backgroundColor: line.hollow ? "#fff" : line.color,
        });
    }
    if (line.width > 0) {
        const stroke = { borderWidth: widthOf(line, small), borderDash: line.dash ?? [] };
        datasets.push({
            ...shared,
            ...stroke,
            label: line.label,
            data: line.points,
            borderJoinStyle: "round",
        });
    }
    if (line.band) {
        const edge = { ...shared, borderWidth: 0, backgroundColor: `${line.color}30` };
        datasets.push({ ...edge, data: line.band[0] }, { ...edge, data: line.band[1], fill: "-1" });
    }
    return datasets;
}

/**
 * Powers of ten from `min` up, at most `most` of them. Where those are too few, other round numbers.
 * @param {number} min
 * @param {number} max
 * @param {number} most
 */
function logTicks(min, max, most) {
    const [low, high] = [Math.ceil(Math.log10(min) - 1e-9), Math.floor(Math.log10(max))];
    if (high - low < 2) {
        /** @param {number[]} digits */
        const within = (digits) =>
            [low - 1, low, low + 1]
                .flatMap((power) => digits.map((digit) => ({ value: Number(`${digit}e${power}`) })))
                .filter(({ value }) => value >= min && value <= max);
        const coarse = within([1, 2, 5]);
        return coarse.length > 2 ? coarse : within([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]);
    }
    const step = Math.ceil((high - low + 1) / most);
    const count = Math.floor((high - low) / step) + 1;
    return Array.from({ length: count }, (_, index) => ({ value: Number(`1e${low + index * step}`) }));
}

/**
 * Millions in full would crowd out a narrow plot.
 * @param {string | number} value
 */
function compactNumber(value) {
    return Number(value).toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 6 });
}

/**
 * @param {Axis} axis
 * @param {"bottom" | "left" | "right"} position
 * @param {boolean} small
 */
function scaleOf(axis, position, small) {
    const { title, log, floorLabel, ...range } = axis;
    const color = position === "right" ? PAYMENT_INK : MUTED;
    const font = { family: FONT, size: small ? 10 : 12 };
    const ticks = { color, font, maxRotation: 0, maxTicksLimit: small ? 5 : 8, includeBounds: false };
    const scale = {
        ...range,
        position,
        title: { display: true, text: title, color, font, padding: small ? 0 : 4 },
        grid: {
            color: "#e9ecf0",
            borderColor: "#b9c0ca",
            drawOnChartArea: position !== "right",
            tickLength: 5,
        },
    };
    if (!log) {
        const isLarge = Math.max(range.max ?? range.suggestedMax ?? 0, -(range.suggestedMin ?? 0)) >= 1e6;
        const whole = position === "bottom" && (range.max ?? 0) > 1;
        return {
            ...scale,
            type: /** @type {const} */ ("linear"),
            ticks: {
                ...ticks,
                precision: whole ? 0 : undefined,
                ...(isLarge && { callback: compactNumber }),
            },
        };
    }
    /**
     * @param {string | number} value
     * @param {number} index
     */
    const callback = (value, index) => (index === 0 && floorLabel) || formatNumber(Number(value));
    /** @param {import("chart.js").Scale} built */
    const afterBuildTicks = (built) => {
        built.ticks = logTicks(built.min, built.max, ticks.maxTicksLimit);
    };
    return {
        ...scale,
        type: /** @type {const} */ ("logarithmic"),
        ticks: { ...ticks, callback },
        afterBuildTicks,
    };
}

/**
 * It is at least two pixels wide.
 * @param {Pick<import("chart.js").Chart, "chartArea" | "scales">} chart
 * @param {number} lastRound
 */
function burnInEnd({ chartArea, scales }, lastRound) {
    return Math.min(Math.max(scales.x.getPixelForValue(lastRound), chartArea.left + 2), chartArea.right);
}

/**
 * Shades and names the burn-in.
 * @param {import("chart.js").Chart} chart
 * @param {number} lastRound
 */
function drawBurnIn({ ctx, chartArea, scales }, lastRound) {
    if (lastRound === 0) {
        return;
    }
    const { left, top, height } = chartArea;
    const right = burnInEnd({ chartArea, scales }, lastRound);
    ctx.save();
    ctx.fillStyle = "#dfe3e9a0";
    ctx.fillRect(left, top, right - left, height);
    ctx.fillStyle = MUTED;
    ctx.font = `11px ${FONT}`;
    ctx.textBaseline = "bottom";
    ctx.fillText("burn-in", left + 1, top - 2);
    ctx.restore();
}

/**
 * Marks the last paid round with a dashed line.
 * @param {import("chart.js").Chart} chart
 * @param {number} round
 */
function drawPaymentsStop({ ctx, chartArea, scales }, round) {
    const { left, right, top, bottom } = chartArea;
    const x = round > 0 ? scales.x.getPixelForValue(round) : NaN;
    if (!(x >= left && x <= right)) {
        return;
    }
    const label = "payments stop";
    ctx.save();
    ctx.strokeStyle = ctx.fillStyle = MUTED;
    ctx.setLineDash([4, 3]);
    ctx.beginPath();
    ctx.moveTo(x, top);
    ctx.lineTo(x, bottom);
    ctx.stroke();
    ctx.font = `11px ${FONT}`;
    ctx.textBaseline = "bottom";
    const clear = left + ctx.measureText("burn-in  ").width;
    ctx.fillText(label, Math.min(Math.max(x, clear), right - ctx.measureText(label).width), top - 2);
    ctx.restore();
}

/** A canvas that shows one plot after another. */
export class Drawing {
    /**
     * @param {HTMLCanvasElement} canvas
     * @param {boolean} small with smaller type and fewer ticks
     * @param {number} [pixelRatio] for a canvas of fixed size outside the page; else it fills its parent
     */
    constructor(canvas, small, pixelRatio) {
        this.small = small;
        this.burnIn = 0;
        this.paidUntil = 0;
        /** @type {LineChart} */
        this.chart = new Chart(canvas, {
            type: "line",
            data: { datasets: /** @type {Dataset[]} */ ([]) },
            options: {
                locale: "en-US",
                animation: false,
                parsing: false,
                events: [],
                responsive: pixelRatio === undefined,
                devicePixelRatio: pixelRatio,
                maintainAspectRatio: false,
                layout: { padding: { top: 16, right: 2 } },
                plugins: { legend: { display: false }, tooltip: { enabled: false } },
            },
            plugins: [
                { id: "burn-in", beforeDatasetsDraw: (chart) => drawBurnIn(chart, this.burnIn) },
                {
                    id: "payments-stop",
                    beforeDatasetsDraw: (chart) => drawPaymentsStop(chart, this.paidUntil),
                },
            ],
        });
    }

    /** @param {Plot} plot */
    show({ lines, x, y, right, burnIn, paidUntil, square }) {
        this.paidUntil = paidUntil ?? 0;
        this.burnIn = burnIn ?? 0;
        this.chart.data.datasets = lines.flatMap((line, index) =>
            datasetsOf(line, x, (index + 0.5) / lines.length, this.small),
        );
        this.chart.options.normalized = !square;
        this.chart.options.scales = {
            x: scaleOf(x, "bottom", this.small),
            y: scaleOf(y, "left", this.small),
            ...(right && { right: scaleOf(right, "right", this.small) }),
        };
        this.chart.update();
    }

    /**
     * Shows the plot, and gives where all its parts came to lie.
     * @param {Plot} plot
     * @returns {Outline}
     */
    outline(plot) {
        this.show(plot);
        const { scales, chartArea } = this.chart;
        const axes = /** @type {const} */ (["right", "x", "y"]).flatMap((id) => {
            const axis = plot[id];
            if (!axis) {
                return [];
            }
            const ticks = scales[id].ticks.map(({ value, label }) => ({
                pixel: scales[id].getPixelForValue(value),
                label: String(label ?? ""),
            }));
            const color = id === "right" ? PAYMENT_INK : MUTED;
            const position = String(scales[id].position);
            return [{ position, title: axis.title, color, fontSize: this.small ? 10 : 12, ticks }];
        });
        const lines = plot.lines.map((line, index) => {
            const upright = line.onRight ? scales.right : scales.y;
            /** @param {Point[]} points */
            const placed = (points) =>
                points.map(({ x, y }) => ({
                    x: scales.x.getPixelForValue(x),
                    y: upright.getPixelForValue(y),
                }));
            const isMarked = line.marker || line.points.length === 1;
            return {
                ...line,
                width: widthOf(line, this.small),
                points: placed(line.points),
                markers: isMarked
                    ? placed(markerPoints(line, plot.x, (index + 0.5) / plot.lines.length))
                    : [],
                radius: this.small ? SMALL_MARKER_RADIUS : MARKER_RADIUS,
                band: line.band && [...placed(line.band[0]), ...placed(line.band[1]).reverse()],
            };
        });
        return {
            area: { ...chartArea },
            axes,
            lines,
            paidUntil: this.paidUntil && scales.x.getPixelForValue(this.paidUntil),
            burnIn: this.burnIn && burnInEnd(this.chart, this.burnIn),
        };
    }

    /** @param {number} pixel from the canvas's left edge */
    roundAt(pixel) {
        return this.chart.scales.x.getValueForPixel(pixel) ?? 0;
    }

    /**
     * Where a line across the plot at this round lies on the canvas.
     * @param {number} round
     */
    placeOf(round) {
        const { top, height } = this.chart.chartArea;
        return { left: this.chart.scales.x.getPixelForValue(round), top, height };
    }

    destroy() {
        this.chart.destroy();
    }
}

/**
 * A legend's sample of a line, SWATCH in size, with its top left corner at the context's origin.
 * @param {CanvasRenderingContext2D} context
 * @param {Stroke} stroke
 */
export function drawSwatch(context, { color, width, dash, marker, hollow }) {
    const middle = SWATCH.height / 2;
    context.save();
    context.strokeStyle = color;
    if (width > 0) {
        context.lineWidth = width;
        context.setLineDash(dash ?? []);
        context.beginPath();
        context.moveTo(0, middle);
        context.lineTo(SWATCH.width, middle);
        context.stroke();
    }
    if (marker) {
        context.setLineDash([]);
        context.lineWidth = 1.25;
        context.fillStyle = hollow ? "#fff" : color;
        const shape = { pointStyle: marker, radius: MARKER_RADIUS, rotation: 0, borderWidth: 1 };
        Chart.helpers.drawPoint(context, shape, SWATCH.width / 2, middle);
    }
    context.restore();
}

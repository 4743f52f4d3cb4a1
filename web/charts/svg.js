// Plots as one SVG picture, with their titles and a legend. Its size does not depend on the window's.
import { element } from "../common/dom.js";
import { Drawing, FONT, INK, MARKER_RADIUS, MUTED, SWATCH } from "./draw.js";
import { legendLines } from "./legend.js";

const PICTURE = { margin: 16, titleHeight: 20, legendRowHeight: 22, legendSize: 13 };

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) {
        node.setAttribute(name, typeof value === "number" ? String(+value.toFixed(2)) : value);
    }
    // XML has no way to write most control characters, or half of a pair of surrogates.
    node.append(
        ...children.map((child) =>
            typeof child === "string" ? child.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ") : child,
        ),
    );
    return node;
}

/** @param {Point[]} points */
function pathOf(points) {
    return points.map(({ x, y }, at) => `${at ? "L" : "M"}${x.toFixed(2)} ${y.toFixed(2)}`).join("");
}

/**
 * @param {string} text
 * @param {string} font
 */
function widthOf(text, font) {
    const context = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
    context.font = `${font} ${FONT}`;
    return context.measureText(text).width;
}

/**
 * @param {Stroke} stroke
 * @param {Point} at
 */
function markerOf({ marker = "circle", color, hollow }, { x, y }, radius = MARKER_RADIUS) {
    const paint = { stroke: color, "stroke-width": 1.25, fill: hollow ? "#fff" : color };
    if (marker === "circle") {
        return shape("circle", { cx: x, cy: y, r: radius, ...paint });
    }
    const degrees = {
        triangle: [0, 120, 240],
        rect: [45, 135, 225, 315],
        rectRot: [0, 90, 180, 270],
        crossRot: [45, 225, 135, 315],
    };
    const corners = degrees[marker].map((angle) => ({
        x: x + radius * Math.sin((angle * Math.PI) / 180),
        y: y - radius * Math.cos((angle * Math.PI) / 180),
    }));
    const d =
        marker === "crossRot"
            ? pathOf(corners.slice(0, 2)) + pathOf(corners.slice(2))
            : `${pathOf(corners)}Z`;
    return shape("path", { d, ...paint });
}

/**
 * @param {Stroke} stroke
 * @param {Point[]} points
 */
function strokeOf({ color, width, dash }, points) {
    const paint = { fill: "none", stroke: color, "stroke-width": width, "stroke-linejoin": "round" };
    return shape("path", { d: pathOf(points), ...paint, "stroke-dasharray": dash?.join(" ") || "none" });
}

/**
 * @param {Outline["axes"][number]} axis
 * @param {Outline["area"]} area
 * @param {{width: number, height: number}} size
 */
function axisOf(
    { position, title, color, fontSize, ticks },
    { left, right, top, bottom },
    { width, height },
) {
    const isFlat = position === "bottom";
    const side = position === "right" ? right : left;
    const outward = position === "right" ? 1 : -1;
    /** @type {(stroke: string, ...points: Point[]) => Element} */
    const rule = (stroke, ...points) => shape("path", { d: pathOf(points), stroke });
    const marks = ticks.flatMap(({ pixel, label }) => {
        if (isFlat) {
            const place = { x: pixel, y: bottom + 8 + fontSize, "text-anchor": "middle" };
            return [
                rule("#e9ecf0", { x: pixel, y: top }, { x: pixel, y: bottom + 5 }),
                shape("text", place, label),
            ];
        }
        const place = {
            x: side + 8 * outward,
            y: pixel + fontSize / 3,
            "text-anchor": outward > 0 ? "start" : "end",
        };
        return [
            rule("#e9ecf0", { x: side + 5 * outward, y: pixel }, { x: right, y: pixel }),
            shape("text", place, label),
        ];
    });
    const upright = `translate(${outward > 0 ? width - fontSize - 2 : fontSize + 2} ${(top + bottom) / 2}) rotate(${90 * outward})`;
    const transform = isFlat ? `translate(${(left + right) / 2} ${height - 3})` : upright;
    return shape(
        "g",
        { fill: color, "font-size": fontSize },
        ...marks,
        rule("#b9c0ca", { x: side, y: bottom }, isFlat ? { x: right, y: bottom } : { x: side, y: top }),
        shape("text", { transform, "text-anchor": "middle" }, title),
    );
}

/**
 * The burn-in's shade and the line at which payments stop, each with its name above the plot.
 * @param {Outline} outline
 */
function periodsOf({ area: { left, right, top, bottom }, burnIn, paidUntil }) {
    /** @type {(x: number, name: string) => Element} */
    const caption = (x, name) => shape("text", { x, y: top - 4, fill: MUTED, "font-size": 11 }, name);
    const marks = [];
    if (burnIn) {
        const box = { x: left, y: top, width: burnIn - left, height: bottom - top };
        marks.push(shape("rect", { ...box, fill: "#dfe3e9", opacity: 0.63 }), caption(left + 1, "burn-in"));
    }
    if (paidUntil >= left && paidUntil <= right) {
        const ends = [top, bottom].map((y) => ({ x: paidUntil, y }));
        marks.push(strokeOf({ color: MUTED, width: 1, dash: [4, 3] }, ends));
        marks.push(caption(Math.min(Math.max(paidUntil, left + 45), right - 80), "payments stop"));
    }
    return marks;
}

/**
 * @param {Plot} plot
 * @param {{width: number, height: number, small: boolean}} cell
 * @param {string} id
 */
function cellOf(plot, { width, height, small }, id) {
    const size = { width, height: height - PICTURE.titleHeight };
    const canvas = element("canvas", { width: String(width), height: String(size.height) });
    const drawing = new Drawing(canvas, small, 1);
    const outline = drawing.outline(plot);
    drawing.destroy();
    const { area, axes, lines } = outline;
    const box = { x: area.left, y: area.top, width: area.right - area.left, height: area.bottom - area.top };
    const padded = { x: box.x - 4, y: box.y - 4, width: box.width + 8, height: box.height + 8 };
    const drawn = lines
        .reverse()
        .flatMap(({ band, points, markers, radius, ...stroke }) => [
            ...(band ? [shape("path", { d: `${pathOf(band)}Z`, fill: stroke.color, opacity: 0.19 })] : []),
            ...(stroke.width > 0 ? [strokeOf(stroke, points)] : []),
            ...markers.map((point) => markerOf(stroke, point, radius)),
        ]);
    const full = small ? 11 : 15;
    const fontSize = Math.min(full, (full * width) / widthOf(plot.title, `600 ${full}px`));
    return [
        shape("text", { y: full, "font-size": fontSize, "font-weight": 600 }, plot.title),
        shape(
            "g",
            { transform: `translate(0 ${PICTURE.titleHeight})` },
            shape("clipPath", { id }, shape("rect", padded)),
            ...axes.map((axis) => axisOf(axis, area, size)),
            ...periodsOf(outline),
            shape("g", { "clip-path": `url(#${id})` }, ...drawn),
        ),
    ];
}

/**
 * Flows the legend's entries into rows.
 * @param {Plot[]} plots
 * @param {number} width
 */
function legendOf(plots, width) {
    const middle = SWATCH.height / 2;
    const ends = [0, SWATCH.width].map((x) => ({ x, y: middle }));
    const caption = { x: SWATCH.width + 6, y: middle + 4, "font-size": PICTURE.legendSize };
    let [x, y, widest] = [0, 0, 0];
    const entries = legendLines(plots).map((line) => {
        const size = SWATCH.width + widthOf(line.label, `${PICTURE.legendSize}px`) + 24;
        if (x > 0 && x + size > width) {
            [x, y] = [0, y + PICTURE.legendRowHeight];
        }
        x += size;
        widest = Math.max(widest, size);
        return shape(
            "g",
            { transform: `translate(${(x - size).toFixed(2)} ${y})` },
            strokeOf(line, ends),
            line.marker ? markerOf(line, { x: SWATCH.width / 2, y: middle }) : "",
            shape("text", caption, line.label),
        );
    });
    return { entries, width: Math.max(width, widest), height: y + PICTURE.legendRowHeight };
}

/** @param {import("./save.js").Saved} saved with at least one plot */
export function pictureOf({ plots, columns: most = 1 }) {
    const columns = Math.min(most, plots.length);
    const { margin } = PICTURE;
    const small = plots.length > 2;
    const oblong = small ? { width: 320, height: 220 } : { width: 860, height: 400 };
    const side = small ? 320 : 480;
    const cell = { ...(plots[0].square ? { width: side, height: side + 24 } : oblong), small };
    const [stepX, stepY] = [cell.width + margin, cell.height + margin];
    const legend = legendOf(plots, columns * stepX - margin);
    const legendTop = Math.ceil(plots.length / columns) * stepY + margin;
    const [width, height] = [Math.ceil(legend.width) + 2 * margin, legendTop + legend.height + margin / 2];
    const cells = plots.map((plot, index) => {
        const corner = [margin + (index % columns) * stepX, margin + Math.floor(index / columns) * stepY];
        return shape(
            "g",
            { transform: `translate(${corner.join(" ")})` },
            ...cellOf(plot, cell, `plot-${index}`),
        );
    });
    const picture = shape(
        "svg",
        { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT, fill: INK },
        shape("rect", { width, height, fill: "#fff" }),
        ...cells,
        shape("g", { transform: `translate(${margin} ${legendTop})` }, ...legend.entries),
    );
    return { text: new XMLSerializer().serializeToString(picture), width, height };
}

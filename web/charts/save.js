// The buttons that save plots as a PNG or SVG picture, and their data as CSV.
import { button, element } from "../common/dom.js";
import { pictureOf } from "./svg.js";

/**
 * @typedef {object} Saved
 * @property {string} name Of the file, which is made safe.
 * @property {Plot[]} plots
 * @property {number} [columns]
 */

const MOST_PIXELS = { side: 16000, area: 64e6 }; // browsers refuse canvases that are much larger
const CSV_HEADER = ["chart", "line", "x_title", "y_title", "x", "y", "low", "high"];

/**
 * @param {string} name
 * @param {string} ending
 * @param {Blob} content
 */
function download(name, ending, content) {
    const stem = name
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .slice(0, 80)
        .replace(/^-|-$/g, "");
    const href = URL.createObjectURL(content);
    element("a", { href, download: `${stem || "chart"}.${ending}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {Saved} saved */
function saveSvg(saved) {
    download(saved.name, "svg", new Blob([pictureOf(saved).text], { type: "image/svg+xml" }));
}

/** @param {Saved} saved */
async function savePng(saved) {
    const { text, width, height } = pictureOf(saved);
    const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
    await image.decode();
    const scale = Math.min(2, MOST_PIXELS.side / height, Math.sqrt(MOST_PIXELS.area / (width * height)));
    const canvas = element("canvas");
    [canvas.width, canvas.height] = [width * scale, height * scale];
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((content) => content && download(saved.name, "png", content));
}

/**
 * A spreadsheet takes text that starts with one of =+-@ for a formula.
 * @param {string | number | undefined} value
 */
function cellOf(value) {
    if (typeof value !== "string") {
        return value ?? "";
    }
    const inert = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
    return /[,;"\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** @param {Saved} saved */
function saveCsv({ name, plots }) {
    const rows = plots.flatMap((plot) =>
        plot.lines.flatMap(({ label, detail, points, band, onRight }) => {
            const titles = [
                plot.title,
                detail ? `${label} (${detail})` : label,
                plot.x.title,
                (onRight && plot.right?.title) || plot.y.title,
            ];
            return points.map(({ x, y, value }, at) => [
                ...titles,
                x,
                value ?? y,
                band?.[0][at].y,
                band?.[1][at].y,
            ]);
        }),
    );
    const lines = [CSV_HEADER, ...rows].map((row) => `${row.map(cellOf).join(",")}\n`);
    download(name, "csv", new Blob(lines, { type: "text/csv" }));
}

/** @param {() => Saved} shown */
export function saveButtons(shown) {
    const savers = { "Save image": savePng, "Save SVG": saveSvg, "Save CSV": saveCsv };
    return Object.entries(savers).map(([label, save]) =>
        button(label, () => {
            const saved = shown();
            if (saved.plots.length > 0) {
                save(saved);
            }
        }),
    );
}

// How a road network or a crowd was played.
import { chooser, element, fill, note, section } from "../common/dom.js";
import { formatNumber, formatShare } from "../common/format.js";
import { numberColumn, table } from "../common/table.js";
import { byChange, byCongestion, largest, RoadMap } from "./road_map.js";

const LISTED = 20;
/** Changes under this share of the largest flow are rounding, and get no colour of their own. */
const UNCHANGED = 1e-3;

/**
 * @param {RoadLink[]} links
 * @param {Play["places"]} places
 * @param {Play["node_numbers"]} labels
 * @param {boolean} converged whether the selfish flow has
 */
export function roadsSection(links, places, labels, converged) {
    const after = (/** @type {RoadLink} */ link) => link.played ?? link.target ?? link.selfish;
    const change = (/** @type {RoadLink} */ link) => Math.abs(after(link) - link.selfish);
    const fullest = (/** @type {RoadLink} */ link) => Math.max(link.selfish, after(link));
    const most = largest(links.map(fullest));
    const map = new RoadMap(links, places, labels, most);
    const colourings = [
        byChange(Math.max(largest(links.map(change)), UNCHANGED * most)),
        byCongestion(largest(links.map((link) => (link.capacity ? fullest(link) / link.capacity : 0)))),
    ];
    const planned = links[0].target === null ? "After: not yet played" : "After: the target";
    const title = links[0].played === null ? planned : "After: the last tenth of the rounds";
    const before = `Before: the selfish flow${converged ? "" : ", which has not converged"}`;
    const maps = element("div", { class: "maps" });
    /** @param {number} position */
    const show = (position) =>
        fill(
            maps,
            map.draw(before, ({ selfish }) => selfish, colourings[position]),
            map.draw(title, after, colourings[position]),
            map.key(colourings[position]),
        );
    show(0);

    const mostChanged = [...links].sort((a, b) => change(b) - change(a)).slice(0, LISTED);
    const flows = table("Links", mostChanged, [
        { heading: "Link", cell: ({ from, to }) => `${from} to ${to}` },
        numberColumn("Selfish", ({ selfish }) => formatNumber(selfish)),
        numberColumn("Target", ({ target }) => formatNumber(target)),
        numberColumn("Last tenth", ({ played }) => formatNumber(played)),
    ]);
    const remarks = note(
        "A line is as wide as its flow, and drivers keep to the right.",
        !map.isPlaced && "The files give no coordinates, so the places are made up from the links.",
        map.isInDegrees && "The coordinates are taken as longitudes and latitudes.",
        "The table has the links that changed most; outcomes.csv has all.",
    );
    return section(
        "The network, before and after",
        chooser(
            "Colour by",
            colourings.map(({ name }) => name),
            show,
        ),
        maps,
        remarks,
        flows,
    );
}

/**
 * @param {NonNullable<Play["counts"]>} counts
 * @param {Game} game
 */
export function crowdSection(counts, game) {
    const weight = (/** @type {typeof counts[number]} */ { target, played }) =>
        Math.max(target ?? 0, played ?? 0);
    const likeliest = [...counts].sort((a, b) => weight(b) - weight(a)).slice(0, LISTED);
    likeliest.sort((a, b) => a.count - b.count);
    return section(
        "The crowd, and how it played",
        table("Counts", likeliest, [
            {
                heading: `Players who choose ${game.actions?.[0]}`,
                cell: ({ count }) => formatNumber(count, 10),
            },
            numberColumn("Target", ({ target }) => target !== null && formatShare(target)),
            numberColumn("Last tenth", ({ played }) => played !== null && formatShare(played)),
        ]),
        note("The likeliest counts are listed; outcomes.csv has all."),
    );
}

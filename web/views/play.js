// The game itself, as a table or a tree that folds, with the target and real play laid over it; and who was paid.
import { element, note, section } from "../common/dom.js";
import { counted, formatNumber, formatShare, playerName } from "../common/format.js";
import { numberColumn, table } from "../common/table.js";
import { crowdSection, roadsSection } from "./populations.js";
import { statesSection } from "./states.js";

/** @typedef {PlayNode & {children: Branch[]}} Branch */

const MOST_TABLE_SIDE = 16;
const OPEN_LINES = 24; // about how many lines of a tree show at first
const TELLING_SHARE = 0.02; // a less likely branch starts folded
/** @type {["target" | "played", string][]} */
const LAYERS = [
    ["target", "Target"],
    ["played", "Played in the last tenth"],
];

/** @param {PlayNode[]} nodes parents first */
function rootOf(nodes) {
    /** @type {Branch[]} */
    const branches = nodes.map((node) => ({ ...node, children: [] }));
    for (const branch of branches.slice(1)) {
        branches[branch.parent ?? 0].children.push(branch);
    }
    return branches[0];
}

/** @param {Branch} branch */
function weightOf({ target, played }) {
    return Math.max(target ?? 0, played ?? 0);
}

/** @param {Branch} branch */
function shares(branch) {
    const bars = LAYERS.map(([key, title]) => {
        const share = branch[key];
        if (share === null) {
            return null;
        }
        const bar = element("span", { class: `share ${key}`, title }, formatShare(share));
        bar.style.setProperty("--share", `${100 * share}%`);
        return bar;
    });
    return element("span", { class: weightOf(branch) < 1e-6 ? "shares unreached" : "shares" }, ...bars);
}

/** @param {Branch} branch */
function payoffsOf({ payoffs = [] }) {
    return element("b", {}, payoffs.map((payoff) => formatNumber(payoff)).join(", "));
}

/**
 * @param {Branch} root
 * @param {Game} game
 */
function payoffTable({ children: rows }, { players }) {
    /** @type {import("../common/table.js").Column<Branch>[]} */
    const columns = rows[0].children.map(({ move }, column) => ({
        heading: move,
        cell: ({ children }) =>
            element("div", { class: "cell" }, payoffsOf(children[column]), shares(children[column])),
    }));
    const corner = `${playerName(players[0])} ↓  ${playerName(players[1])} →`;
    return table("Payoffs", rows, [
        { heading: corner, cell: ({ move }) => element("b", {}, move) },
        ...columns,
    ]);
}

/**
 * The likeliest branches, as far as they fit.
 * @param {Branch} root
 */
function openAtFirst(root) {
    const open = new Set([root]);
    const candidates = [...root.children];
    for (let lines = candidates.length; candidates.length > 0; ) {
        const [next] = candidates.sort((a, b) => weightOf(b) - weightOf(a)).splice(0, 1);
        if (weightOf(next) >= TELLING_SHARE && lines + next.children.length <= OPEN_LINES) {
            open.add(next);
            lines += next.children.length;
            candidates.push(...next.children);
        }
    }
    return open;
}

/**
 * A branch's children are made when it is first opened.
 * @param {Branch} branch
 * @param {Game} game
 * @param {Set<Branch>} open
 * @returns {HTMLElement}
 */
function treeNode(branch, game, open) {
    const { player = 0, infoset, payoffs, children } = branch;
    const mover = player === 0 ? "chance moves" : `${playerName(game.players[player - 1])} moves`;
    const decision = infoset ? `${mover}: ${infoset}` : mover;
    const rest = payoffs ? payoffsOf(branch) : element("small", {}, decision);
    const line = [
        element("span", {}, branch.parent === null ? "Start" : branch.move, " ", rest),
        shares(branch),
    ];
    if (payoffs) {
        return element("div", { class: "line" }, ...line);
    }
    const node = element("details", {}, element("summary", { class: "line" }, ...line));
    const grow = () => {
        const missing = (branch.actions ?? 0) - children.length;
        const likeliestFirst = [...children].sort((a, b) => weightOf(b) - weightOf(a));
        node.append(...likeliestFirst.map((child) => treeNode(child, game, open)));
        node.append(missing > 0 ? note(`${counted(missing, "less likely move")} not listed`) : "");
    };
    node.open = open.has(branch);
    if (node.open) {
        grow();
    } else {
        node.addEventListener("toggle", grow, { once: true });
    }
    return node;
}

/**
 * @param {Play} play
 * @param {Game} game
 * @param {Summary | null} summary
 */
export function gameSection(play, game, summary) {
    const { nodes, complete, links, places, node_numbers, counts } = play;
    if (play.states) {
        return statesSection(play, game);
    }
    if (links) {
        return roadsSection(links, places, node_numbers, summary?.roads?.selfish_time !== null);
    }
    if (counts) {
        return crowdSection(counts, game);
    }
    const root = rootOf(nodes);
    const sides = [root.actions, root.children[0]?.actions];
    const tabular =
        complete &&
        game.strategic &&
        game.players.length === 2 &&
        sides.every((side) => (side ?? 0) <= MOST_TABLE_SIDE);
    const keys = LAYERS.map(
        ([key, title]) => root[key] !== null && element("span", { class: `key ${key}` }, title),
    );
    const box = { class: "table tree", role: "region", "aria-label": "Game tree", tabindex: "0" };
    const remarks = note(
        `Payoffs are those of ${game.players.slice(0, 4).map(playerName).join(", ")}${game.players.length > 4 ? " and so on" : ""}.`,
        "Shares are of all plays.",
        !complete &&
            `Only the ${formatNumber(nodes.length)} likeliest nodes are listed; outcomes.csv has every terminal.`,
    );
    return element(
        "section",
        { id: "game" },
        element("div", { class: "bar" }, element("h2", {}, "The game, and how it was played"), ...keys),
        tabular ? payoffTable(root, game) : element("div", box, treeNode(root, game, openAtFirst(root))),
        remarks,
    );
}

/**
 * @param {Play} play
 * @param {Summary} summary
 */
export function paidSection({ paid, states }, { total_payment }) {
    if (paid.length === 0) {
        return null;
    }
    const payments = table("Payments", paid, [
        { heading: "Player", cell: playerName },
        { heading: "At", cell: ({ at }) => at || "no move of its own" },
        {
            heading: "For playing",
            cell: ({ play, obedient }) => (obedient ? play : `${play} (after leaving)`),
        },
        numberColumn("Paid", ({ total }) => formatNumber(total)),
        numberColumn("Of all", ({ total }) => formatShare(Math.min(total / total_payment, 1))),
    ]);
    const remark = note(
        `A payment is listed at ${states ? "the choice that it was for" : "the player’s last choice on its play"}. The largest come first.`,
    );
    return section("Who was paid for what", payments, remark);
}

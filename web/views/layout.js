// Places for a network's nodes when its files give none: stress layout against a few pivots, by pairwise relaxation.

const PIVOTS = 40;
const PASSES = 30;

/**
 * Hops from one node. Those that it cannot reach lie just past the furthest.
 * @param {number[][]} neighbours
 * @param {number} start
 */
function hopsFrom(neighbours, start) {
    const hops = neighbours.map(() => -1);
    const queue = [start];
    hops[start] = 0;
    for (const node of queue) {
        for (const next of neighbours[node]) {
            if (hops[next] < 0) {
                hops[next] = hops[node] + 1;
                queue.push(next);
            }
        }
    }
    return hops.map((count) => (count < 0 ? hops[queue[queue.length - 1]] + 1 : count));
}

/**
 * Each pivot is the node furthest from those before it.
 * @param {number[][]} neighbours
 * @param {number} first
 */
function choosePivots(neighbours, first) {
    const pivots = [];
    let nearest = hopsFrom(neighbours, first).map((hops, node) => (neighbours[node].length > 0 ? hops : -1));
    while (pivots.length < PIVOTS) {
        const node = nearest.reduce((best, hops, at) => (hops > nearest[best] ? at : best), first);
        const hops = hopsFrom(neighbours, node);
        pivots.push({ node, hops });
        nearest = nearest.map((least, at) => Math.min(least, hops[at]));
    }
    return pivots;
}

/**
 * A point for each node, from 0. The same links give the same points.
 * @param {{from: number, to: number}[]} links
 */
export function layOut(links) {
    const count = links.reduce((most, { from, to }) => Math.max(most, from, to), 0);
    /** @type {number[][]} */
    const neighbours = Array.from({ length: count }, () => []);
    for (const { from, to } of links) {
        neighbours[from - 1].push(to - 1);
        neighbours[to - 1].push(from - 1);
    }
    const pivots = choosePivots(neighbours, links[0].from - 1);
    const [a, b, c, d] = pivots.map(({ hops }) => hops);
    const points = neighbours.map((_, at) => [
        (a[at] - b[at] + Math.sin(at)) / 2,
        (c[at] - d[at] + Math.cos(at)) / 2,
    ]);
    /** @type {(node: number, other: number, wanted: number, pull: number) => void} */
    const relax = (node, other, wanted, pull) => {
        const [x, y] = [points[node][0] - points[other][0], points[node][1] - points[other][1]];
        const step = Math.min(pull / wanted ** 2, 0.5) * (1 - wanted / (Math.hypot(x, y) || 1));
        points[node] = [points[node][0] - step * x, points[node][1] - step * y];
    };
    for (let pass = 0; pass < PASSES; pass++) {
        const pull = 50 * 0.002 ** (pass / PASSES);
        neighbours.forEach((around, node) => {
            for (const pivot of pivots.filter((each) => each.node !== node)) {
                relax(node, pivot.node, pivot.hops[node], pull * Math.max(1, count / PIVOTS / 2));
            }
            for (const other of around) {
                relax(node, other, 1, pull);
            }
        });
    }
    return points;
}

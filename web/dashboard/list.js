// The list of runs, newest first.
import { byId, element, refill } from "../common/dom.js";
import { callApi } from "./client.js";
import { badge, roundsPlayed, runGoal, runName, runOutcome } from "./labels.js";

const RUNS_PER_PAGE = 50;

export class RunList {
    constructor() {
        this.pages = 1;
        this.selected = "";
        /**
         * Each run keeps its link, so the focus stays through a refresh.
         * @type {Map<string, HTMLElement>}
         */
        this.links = new Map();
        byId("more-runs").addEventListener("click", () => this.pages++);
    }

    async refresh() {
        /** @type {Run[]} */
        const runs = [];
        let next = null;
        for (let page = 0; page < this.pages && (page === 0 || next !== null); page++) {
            /** @type {{runs: typeof runs, next: number | null}} */
            const reply = await callApi(
                "GET",
                `runs?limit=${RUNS_PER_PAGE}${page === 0 ? "" : `&from=${next}`}`,
            );
            runs.push(...reply.runs);
            next = reply.next;
        }
        byId("more-runs").hidden = next === null;
        byId("no-runs").hidden = runs.length > 0;
        this.show(runs);
    }

    /** @param {string} id of a run, or "" */
    select(id) {
        this.selected = id;
        for (const [linked, link] of this.links) {
            link.setAttribute("aria-current", linked === id ? "page" : "false");
        }
    }

    /** @param {string} id */
    remove(id) {
        this.links.get(id)?.parentElement?.remove();
        this.links.delete(id);
    }

    /**
     * @private
     * @param {Run[]} runs
     */
    show(runs) {
        const listed = new Set(runs.map(({ id }) => id));
        for (const id of this.links.keys()) {
            if (!listed.has(id)) {
                this.remove(id);
            }
        }
        const list = byId("runs");
        runs.forEach((run, position) => {
            let link = this.links.get(run.id);
            if (!link) {
                link = element(
                    "a",
                    { href: `#${run.id}` },
                    element("b", {}, runName(run)),
                    element("span"),
                    element("small"),
                    element("small"),
                );
                this.links.set(run.id, link);
                list.insertBefore(element("li", {}, link), list.children[position]);
            }
            refill(link.children[1], badge(run.state));
            refill(link.children[2], `${runGoal(run)} · ${roundsPlayed(run)}`);
            refill(link.children[3], runOutcome(run));
        });
        this.select(this.selected);
    }
}

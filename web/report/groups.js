// A sweep's runs, gathered over seeds, and the names of what was varied.
import { shortened } from "../common/format.js";

export const SEED = "seed";
const LONGEST_VALUE = 60;

/**
 * @param {unknown} value
 * @returns {string}
 */
function valueText(value) {
    if (Array.isArray(value)) {
        return value.map(valueText).join(" / ");
    }
    if (value === null) {
        return "default";
    }
    return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export class Groups {
    /** @param {SweepData} data */
    constructor({ values, runs }) {
        /** Per varied key, its values as text. Those that are cut short get a number, to tell them apart. */
        this.values = new Map(
            Object.entries(values).map(([key, list]) => [
                key,
                list.map(valueText).map((text, position) => {
                    const short = shortened(text, LONGEST_VALUE);
                    return short === text ? text : `${short} (${position + 1})`;
                }),
            ]),
        );
        this.keys = [...this.values.keys()].filter((key) => key !== SEED);

        /** @type {Map<string, Group>} */
        const byPositions = new Map();
        for (const run of runs) {
            const positions = this.keys.map((key) => run.varied[key]).join();
            const texts = this.keys.map((key) => this.valueOf(run, key));
            const group = byPositions.get(positions) ?? { values: texts, runs: [], summaries: [] };
            byPositions.set(positions, group);
            group.runs.push(run);
            if (run.summary) {
                group.summaries.push(run.summary);
            }
        }
        this.all = [...byPositions.values()];
        this.seeded = this.all.length < runs.length;
    }

    /**
     * @param {SweepRun} run
     * @param {string} key
     */
    valueOf(run, key) {
        return this.values.get(key)?.[run.varied[key]] ?? "";
    }

    /**
     * A name speaks for itself, and a number needs its key.
     * @param {string} key
     * @param {string} value
     */
    nameOf(key, value) {
        const speaks = /^[a-z]/i.test(value) && ["game", "concept", "learner", "label"].includes(key);
        return speaks ? value : `${keyName(key)} = ${value}`;
    }

    /** @param {Group} group */
    namesOf({ values }) {
        return this.keys.map((key, index) => this.nameOf(key, values[index]));
    }

    /**
     * The sets of groups that differ only in one key, each with its name.
     * @param {string} key
     * @param {Group[]} shown
     * @param {string} whole the name of the one set, if nothing else varies
     */
    setsBy(key, shown, whole) {
        /** @type {Map<string, Group[]>} */
        const sets = new Map();
        for (const group of shown) {
            const names = this.namesOf(group).filter((_, index) => this.keys[index] !== key);
            const title = names.join(" · ") || whole;
            sets.set(title, [...(sets.get(title) ?? []), group]);
        }
        return [...sets];
    }
}

/** @param {Group} group */
export function hasIdenticalSeeds({ runs, summaries }) {
    return summaries.length > 1 && runs.filter((run) => run.repeats).length === summaries.length - 1;
}

/** @param {string} key */
export function keyName(key) {
    return key === "p_mult" ? "P" : key;
}

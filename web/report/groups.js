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

/**
 * The items under their keys, in the order in which those first come.
 * @template Item, Key
 * @param {Item[]} items
 * @param {(item: Item) => Key} keyOf
 */
export function groupBy(items, keyOf) {
    /** @type {Map<Key, Item[]>} */
    const groups = new Map();
    for (const item of items) {
        const key = keyOf(item);
        const alike = groups.get(key) ?? [];
        alike.push(item);
        groups.set(key, alike);
    }
    return [...groups];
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

        const byPositions = groupBy(runs, (run) => this.keys.map((key) => run.varied[key]).join());
        /** @type {Group[]} */
        this.all = byPositions.map(([, alike]) => ({
            values: this.keys.map((key) => this.valueOf(alike[0], key)),
            runs: alike,
            summaries: alike.flatMap(({ summary }) => summary ?? []),
        }));
        this.seeded = this.all.length < runs.length;
        this.bandsRemark = this.seeded
            ? " Lines are means over seeds, and bands their 95% confidence intervals."
            : "";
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
        return groupBy(shown, (group) => {
            const names = this.namesOf(group).filter((_, index) => this.keys[index] !== key);
            return names.join(" · ") || whole;
        });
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

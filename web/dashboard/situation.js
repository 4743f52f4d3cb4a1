// What the form can tell of a run before the daemon has read its game.

/**
 * @typedef {object} Source
 * @property {string | null} builtIn null if the game is a file
 * @property {string | undefined} fileName
 * @property {string | undefined} modelName of the model's file
 */

/** @type {Record<string, string | undefined>} */
const KINDS_BY_ENDING = { efg: "tree", nfg: "tree", tntp: "roads" };
/** @type {Record<string, string | undefined>} */
const DEFAULT_RULES = { tree: "trajectory", roads: "top-up", crowd: "top-up", markov: "top-up" };

/** @param {string | undefined} fileName */
function kindByEnding(fileName) {
    if (/(^|_)link\.csv$/i.test(fileName ?? "")) {
        return "roads";
    }
    return KINDS_BY_ENDING[fileName?.split(".").pop()?.toLowerCase() ?? ""];
}

/**
 * Undefined for a file that may be a table, since that holds a tree or a crowd.
 * @param {Source} source
 * @param {Choices} choices
 */
export function kindOf({ builtIn, fileName }, { games, kinds }) {
    const sought =
        builtIn === null ? kindByEnding(fileName) : games.find(({ name }) => name === builtIn)?.kind;
    return kinds.find(({ name }) => name === sought);
}

/**
 * @param {Kind | undefined} kind
 * @param {string | null} concept
 * @param {Choices} choices
 */
export function fittingRules(kind, concept, { rules }) {
    return concept === "none" ? ["none"] : (kind?.rules ?? rules.map(({ name }) => name));
}

/**
 * The rule that was chosen, or else each that the default may turn out to be.
 * @param {Kind | undefined} kind
 * @param {Record<string, string | null>} values
 * @param {Choices} choices
 */
function possibleRules(kind, { rule, concept, feedback }, choices) {
    const fitting = fittingRules(kind, concept, choices);
    const usual = feedback === "trajectory" ? { ...DEFAULT_RULES, markov: "posted" } : DEFAULT_RULES;
    const defaults = kind ? [usual[kind.name]] : Object.values(usual);
    const likely = fitting.filter((name) => (rule === null ? defaults.includes(name) : name === rule));
    return choices.rules.filter(({ name }) => (likely.length > 0 ? likely : fitting).includes(name));
}

/**
 * @param {Source} source
 * @param {Record<string, string | null>} values of the fields
 * @param {Choices} choices
 * @returns {import("../views/applies.js").Situation}
 */
export function situationOfForm(source, values, choices) {
    const own = kindOf(source, choices);
    const repeated = own?.name !== "markov" && Boolean(values.discount ?? values.horizon);
    const kind = repeated ? choices.kinds.find(({ name }) => name === "markov") : own;
    const rules = possibleRules(kind, values, choices);
    const read = rules.flatMap(({ settings = [] }) => settings);
    const refused = kind?.refused ?? [];
    const files = [
        source.builtIn === null && source.fileName,
        !refused.includes("model") && source.modelName,
    ];
    const needsSamples = rules.every(({ feedback }) => !feedback.includes("full"));
    return {
        refused,
        read,
        table: files.some((name) => name && !kindByEnding(name)),
        network: source.builtIn === null && kind?.name === "roads",
        steps: !["roads", "crowd"].includes(own?.name ?? ""),
        repeated,
        concept: values.concept,
        sampled: values.feedback === null ? needsSamples : values.feedback === "trajectory",
        theory: read.includes("alpha") && values.alpha?.toLowerCase() === "theory",
        played: true,
    };
}

// Which settings make a difference to a run. The form asks for no others, and a report lists no others.

/**
 * What is known of a run, whether it is being set up or has been played.
 * @typedef {object} Situation
 * @property {string[]} refused the settings that do not fit its kind of game
 * @property {string[] | undefined} read the settings of its payment rule, if they are known
 * @property {boolean} table whether its game or model may be a file with a payoff table
 * @property {boolean} network whether its game is a road network
 * @property {boolean} steps whether its game is a Markov game, or may be made one
 * @property {boolean} repeated whether it repeats a game in strategic form
 * @property {string | null} concept null for a given profile
 * @property {boolean} sampled whether it has trajectory feedback
 * @property {boolean} theory whether a theorem chooses alpha
 * @property {boolean} played false if it is only solved
 */

/** The concepts whose mediator hears something between two moves. */
const REACTING = ["nfccert", "ccert", "cert", "comm", "bce"];

/** @typedef {(situation: Situation, key: string) => boolean} Test */

/** @type {Test} */
const isPlayed = ({ played }) => played;
/** @type {Test} */
const isAdvised = ({ concept }) => concept !== "none";
/** @type {Test} */
const isSolved = ({ concept }) => concept !== "none" && concept !== null;
/** @type {Test} */
const isRead = ({ played, read }, key) => played && (read?.includes(key) ?? true);

/**
 * A setting that is not here always applies. So do the objective and the model, by which even a run without advice
 * is measured.
 * @type {Record<string, Test | undefined>}
 */
const TESTS = {
    table: ({ table }) => table,
    labels: ({ table }) => table,
    simultaneous: ({ concept, network }) => !network && REACTING.includes(concept ?? ""),
    discount: ({ steps }) => steps,
    horizon: ({ steps }) => steps,
    memory: ({ repeated }) => repeated,
    forgive: ({ steps, concept }) => steps && concept !== "none",
    trips: ({ network }) => network,
    nodes: ({ network }) => network,
    config: ({ network }) => network,
    toll_factor: ({ network }) => network,
    distance_factor: ({ network }) => network,
    uptake: ({ network, concept }) => network && concept !== "none",
    target: ({ concept }) => concept === null,
    outcome: isSolved,
    strict: isAdvised,
    payment_cost: isAdvised,
    max_price: isSolved,
    gap: isSolved,
    best_effort: isSolved,
    rule: isPlayed,
    feedback: isPlayed,
    hosted: isPlayed,
    record: ({ played, sampled }) => played && sampled,
    deadline: isPlayed,
    stand_in: isPlayed,
    briefing: ({ played, sampled }) => played && sampled,
    reveal: ({ played, sampled }) => played && sampled,
    rounds: isPlayed,
    ledger: isPlayed,
    seed: isPlayed,
    playouts: ({ played, sampled }) => played && sampled,
    p_mult: isRead,
    alpha: isRead,
    margin: isRead,
    tolerance: isRead,
    lambda: isRead,
    burn_in: isRead,
    pay_until: isRead,
    budget: isRead,
    allowance: isRead,
    fade: isRead,
    // Under full feedback regret is measured, and set against the bound that this constant gives.
    regret_constant: ({ played, sampled, theory }) => played && (theory || !sampled),
};

/**
 * @param {string} key of the create body
 * @param {Situation} situation
 */
export function applies(key, situation) {
    return !situation.refused.includes(key) && (TESTS[key]?.(situation, key) ?? true);
}

/**
 * The first two releases did not store which settings a rule reads.
 * @param {Pick<Run, "game" | "settings" | "summary">} run
 * @returns {Situation}
 */
export function situationOf({ game, settings, summary }) {
    const chosenReading = [settings.table, settings.labels].some((value) => value && value !== "auto");
    return {
        refused: [...(game.network ? ["strict"] : []), ...(game.actions ? [] : ["slip"])],
        read: settings.rule === "none" ? [] : summary?.rule?.settings,
        table: game.layout !== undefined || chosenReading,
        network: game.network !== undefined,
        steps: game.states !== undefined,
        repeated:
            game.states !== undefined &&
            game.layout !== "states" &&
            Boolean(settings.discount ?? settings.horizon),
        concept: settings.concept,
        sampled: settings.feedback === "trajectory",
        theory: settings.alpha === "theory",
        played: !settings.solve_only,
    };
}

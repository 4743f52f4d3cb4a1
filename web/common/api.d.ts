// The parts of protocol/openapi.yaml that the pages read.

interface Problem {
    detail: string;
    field?: string;
}

interface Choice {
    name: string;
    summary: string;
    parameters?: { name: string; default: string; summary: string }[];
}

interface Rule extends Choice {
    feedback: Settings["feedback"][];
    online: boolean;
    pays: boolean;
    /** The first two releases stored none. */
    settings?: string[];
}

interface Kind {
    name: string;
    rules: string[];
    refused: string[];
}

interface Setting {
    name: string;
    title: string;
    summary: string;
    kind: string;
    group: string;
    default: string | null;
    words: string | null;
}

interface Choices {
    settings: Setting[];
    kinds: Kind[];
    games: (Choice & { kind: string })[];
    concepts: Choice[];
    rules: Rule[];
    learners: Choice[];
}

/** The run's create body, with its defaults filled in. */
interface Settings {
    game: string | null;
    label: string | null;
    table?: string;
    labels?: string;
    discount?: number | null;
    horizon?: number | null;
    concept: string | null;
    objective: string | null;
    target: string | null;
    /** The first release stored none. */
    payment_cost?: number | null;
    max_price?: number | null;
    uptake?: number;
    rule: string;
    feedback: "full" | "trajectory";
    rounds: number;
    alpha: number | string;
    burn_in: number;
    ledger?: "auto" | "seats" | "totals";
    budget: number | null;
    hosted?: boolean;
    solve_only: boolean;
}

interface Game {
    /** The first release stored none. */
    kind?: "tree" | "roads" | "crowd" | "markov";
    states?: number;
    discount?: number;
    network?: { nodes: number; links: number; drivers: number };
    actions?: string[];
    layout?: string;
    title: string;
    strategic: boolean;
    players: { player: number; name: string }[];
    terminals: number;
    payoff_min: number;
    payoff_max: number;
}

interface Seat {
    player: number;
    name: string;
    state: "absent" | "thinking" | "silent" | "posted" | "done";
    token?: string;
}

interface Run {
    id: string;
    created: string;
    state: "solving" | "running" | "paused" | "finished" | "failed";
    round: number;
    game: Game;
    settings: Settings;
    seats: Seat[];
    waiting_for: number[];
    public_url?: string;
    paused_because: string | null;
    notices?: string[];
    progress: { phase: string; lower_bound: number | null; upper_bound: number | null } | null;
    error: Problem | null;
    summary: Summary | null;
}

interface Measures {
    objective: number | null;
    directness_gap: number | null;
    payment: number | null;
    profit_gain?: number | null;
}

interface Guarantee {
    theorem?: string;
    caveat?: string;
    regret_bound?: number | null;
    directness_gap?: number | null;
    payment?: number | null;
    optimality_gap?: number | null;
    p_mult?: number | null;
    lambda?: number | null;
}

/** What may be said of a run. The pages word their claims from this, and judge nothing themselves. */
interface Verdict {
    course: "settled" | "too_late" | "unsettled" | "sampling" | "unadvised" | "unplayed";
    goal: "none" | "optimum" | "profile" | "outcome" | "priced" | "strict" | "model" | "unproved" | "selfish";
    settled_round: number | null;
    quiet_rounds: number;
    span: number | null;
    few_plays?: number | null;
    span_is_tenth: boolean;
    obeyed: number | null;
    obeyed_of: string;
    objective: number | null;
    paid: number | null;
    net: number | null;
    payment_cost: number;
    saved: number | null;
    bound: string;
}

interface Summary {
    verdict: Verdict;
    kind?: Game["kind"];
    played_by?: (string | null)[];
    roads?: { selfish_time: number | null; best_time: number | null; best_price: number | null };
    optimum: number | null;
    price?: number | null;
    rounds: number;
    total_payment: number;
    average: Measures;
    tail: Measures;
    payments_stopped?: { round: number; before: Measures; after: Measures } | null;
    optimality_gap: number | null;
    regret: (number | null)[] | null;
    guarantee: Guarantee | null;
    model?: { optimum: number | null; price?: number | null; objective: number | null } | null;
    findings?: Findings | null;
    players: {
        player: number;
        name: string;
        payment: number | null;
        has_choice?: boolean;
        best_response_gain?: number;
        estimated_response_gain?: number;
        tail?: { obeyed: number | null };
    }[];
    /** The first release stored none. */
    rule?: Rule;
    settings: Settings;
}

interface Round {
    round: number;
    objective: number;
    directness_gap: number | null;
    payments: number[];
    mean_price?: number;
    profit_gain?: number;
}

interface Advice {
    player: number;
    name: string;
    infoset: string;
    given: string;
    reach: number | null;
    actions: { action: string; probability: number }[];
}

interface Figures {
    value: number;
    upper_bound: number | null;
    max_deviation_gain: number;
    deviation_gains: number[];
    price: number;
    prices: number[];
    optimal: boolean;
    net_value: number;
}

interface Equilibrium extends Figures {
    /** If the mediator has a model: the figures by which it chose. The others are then the true game's. */
    model?: Figures;
    deviations: { player: number; name: string; infoset: string; action: string; gain: number }[];
    method: string;
    /** Of a Markov game. */
    largest_price?: number;
    advice: Advice[];
    advice_complete: boolean;
}

interface PlayNode {
    parent: number | null;
    move: string;
    target: number | null;
    played: number | null;
    /** Of a decision; player 0 is chance. */
    player?: number;
    infoset?: string;
    actions?: number;
    /** Of a terminal. */
    payoffs?: number[];
}

interface RoadLink {
    from: number | string;
    to: number | string;
    capacity?: number;
    selfish: number;
    target: number | null;
    played: number | null;
}

interface VisitedState {
    state: string;
    target: number | null;
    played: number | null;
    players: { action: string; advised: number | null; played: number | null; paid: number | null }[][];
}

interface SamplePlay {
    steps: { state: string; advice: string[] | null; actions: string[]; rewards: number[] }[];
    length: number;
    cut_off: boolean;
}

interface Play {
    states?: VisitedState[];
    visited_states?: number;
    sample?: SamplePlay | null;
    places?: (number | null)[][] | null;
    node_numbers?: (number | string)[] | null;
    links?: RoadLink[];
    counts?: { count: number; target: number | null; played: number | null }[];
    nodes: PlayNode[];
    complete: boolean;
    paid: { player: number; name: string; at: string; play: string; obedient: boolean; total: number }[];
}

interface Findings {
    solves: { round: number; value: number; price: number; seen: number }[];
    deviations:
        | {
              seen: number;
              possible: number;
              first: { player: number; name: string; at: string; play: string; round: number }[];
          }[]
        | null;
    payoff_error: number | null;
}

// The Turn of openapi.yaml, as far as the page reads it.

interface Move {
    action: string;
    stand_in: boolean;
    payoff?: number;
    payment?: number;
}

interface Moves {
    moves: Move[];
    moves_made: number;
}

interface PlayedRound extends Moves {
    round: number;
    payoff: number;
    payment: number;
    absent: boolean;
    revealed: string | null;
}

interface Turn extends Moves {
    state: "not_begun" | "your_turn" | "waiting" | "finished";
    name: string;
    round: number;
    rounds: number;
    playouts: number;
    deadline: number | null;
    seconds_left: number | null;
    absent: number;
    turn: string | null;
    choice: number | null;
    choices: number | null;
    situation: string | null;
    actions: string[];
    advice: string | null;
    payments: { least: number; most: number }[];
    offer: string | null;
    briefing: string | null;
    payoffs: string | null;
    earnings: { rounds: number; payoff: number; payment: number };
    history: PlayedRound[];
}

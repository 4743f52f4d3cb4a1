// What run.c and sweep.c put into the page.

/** Each curve is flat: [x, y, x, y, ...]. */
interface PackedCurves {
    objective: number[];
    gap: number[];
    payments: number[][];
    price?: number[];
    gain?: number[];
}

interface RunData {
    run: Pick<Run, "game" | "settings" | "summary" | "progress" | "notices">;
    equilibrium: Equilibrium | null;
    play: Play | null;
    curves: PackedCurves | null;
    unpaid_summary: Summary | null;
    unpaid: PackedCurves | null;
}

interface SweepRun {
    /** Per varied key, a position in its `values`. */
    varied: Record<string, number>;
    summary: Summary | null;
    error: string | null;
    curves: PackedCurves | null;
    unpaid: PackedCurves | null;
    path: number[] | null;
    /** Its results are those of the first finished run that differs from it only in its seed. */
    repeats: boolean;
}

interface SweepData {
    values: Record<string, unknown[]>;
    runs: SweepRun[];
    path_axes: [string | null, string | null];
}

/** Runs that differ only in their seed. */
interface Group {
    /** Per varied key but the seed, its value as text. */
    values: string[];
    runs: SweepRun[];
    /** Of those that did not fail. */
    summaries: Summary[];
}

// Numbers and names as the pages write them.

/**
 * A dash stands for a missing value.
 * @param {number | null | undefined} value
 */
export function formatNumber(value, digits = 4) {
    if (value === null || value === undefined) {
        return "–";
    }
    const size = Math.abs(value);
    if (size === 0) {
        return "0";
    }
    if (size < 1e-3 || size >= 1e12) {
        return value.toExponential(Math.max(digits - 3, 1)).replace(/\.?0*e\+?/, "e");
    }
    const precision =
        size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
    return value.toLocaleString("en-US", precision);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
    return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {string} text
 * @param {number} most
 */
export function shortened(text, most) {
    const characters = [...text];
    return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/**
 * Files may leave a player unnamed, or name it by its number.
 * @param {{player: number, name: string}} player
 */
export function playerName({ player, name }) {
    return name.trim() === "" || name === String(player) ? `Player ${player}` : name;
}

/** @param {Settings} settings */
export function objectiveName({ objective }) {
    const player = objective?.match(/^player:(\d+)$/);
    if (player) {
        return `Player ${player[1]}’s payoff`;
    }
    if (objective === "welfare") {
        return "Welfare";
    }
    if (objective === "surplus") {
        return "Consumer surplus";
    }
    return objective === "worst-off" ? "Least payoff" : "Objective";
}

/** @param {Summary} summary */
export function optimumName({ verdict }) {
    return verdict.goal === "optimum" ? "Optimum" : "Target";
}

/** @param {Summary} summary */
export function netName({ verdict: { payment_cost } }) {
    return payment_cost === 1 ? "Net of payments" : `Net of ${formatNumber(payment_cost)} × payments`;
}

/**
 * A probability. Only what is next to certain reads as 100%, and only what is next to impossible as 0%.
 * @param {number | null | undefined} share
 */
export function formatShare(share) {
    if (share === null || share === undefined) {
        return "–";
    }
    if (share > 0.9995 && share < 1 - 1e-6) {
        return ">99.9%";
    }
    if (share < 1e-6) {
        return "0%";
    }
    return share < 0.001 ? "<0.1%" : `${formatNumber(100 * share, 3)}%`;
}

/**
 * Reads JSON. A seed may be too long for a JavaScript number, and then comes as its digits.
 * @param {string} text
 */
export function parseJson(text) {
    const quoteLong = (/** @type {string} */ seeds) =>
        seeds.replace(/(?<=[:,[]\s*)\d{16,}(?=\s*([,\]]|$))/g, '"$&"');
    return JSON.parse(text.replace(/(?<!\\)"seed":\s*(\[[^[\]]*\]|[\d.e+]+)/g, quoteLong));
}

/** More seats than this are not listed one by one, until they are asked for. */
export const FEW_SEATS = 16;

// Reads the curves that curves.c wrote.

/**
 * @param {number[]} flat
 * @returns {Point[]}
 */
export function unpackPoints(flat) {
    return Array.from({ length: flat.length / 2 }, (_, index) => ({
        x: flat[2 * index],
        y: flat[2 * index + 1],
    }));
}

/**
 * @param {PackedCurves} packed
 * @returns {Curves}
 */
export function unpackCurves({ objective, gap, payments, price = [], gain = [] }) {
    return {
        objective: unpackPoints(objective),
        gap: unpackPoints(gap),
        payments: payments.map(unpackPoints),
        price: unpackPoints(price),
        gain: unpackPoints(gain),
    };
}

// Puts somebody else in one seat: a built-in learner, or whoever gets its new token.
import { button, copyable, element, fill, note } from "../common/dom.js";
import { playerName } from "../common/format.js";
import { asApiError, callApi, daemonUrl } from "./client.js";
import { learnCommand, seatLink } from "./seats.js";

/** @param {Run} run */
export function takeoverCard({ id, seats, settings }) {
    const options = seats.map((seat) => element("option", {}, `${seat.player}. ${playerName(seat)}`));
    const select = element("select", { "aria-label": "Seat" }, ...options);
    const result = element("div", { role: "status" });

    /** @param {(player: number) => Promise<import("../common/dom.js").Child[]>} change */
    const act = (change) => async () => {
        try {
            fill(result, ...(await change(select.selectedIndex + 1)));
        } catch (error) {
            const { status, message } = asApiError(error);
            const outcome =
                status >= 400 && status < 500 ? "Nothing was changed" : "It may not have been done";
            fill(result, element("p", { class: "error" }, `${outcome}: ${message}`));
        }
    };
    const renew = act(async (player) => {
        const { token, public_url } = await callApi("POST", `runs/${id}/players/${player}/token`);
        const link = element("pre", {}, seatLink(public_url ?? daemonUrl(), id, { player, token }));
        return [
            note(`Seat ${player} has a new token, and the old one opens nothing. It is not shown again.`),
            copyable(learnCommand(id, player, token), "the new command"),
            settings.feedback === "trajectory" && copyable(link, "the new link"),
        ];
    });
    const host = act(async (player) => {
        await callApi("POST", `runs/${id}/learners`, { players: [player] });
        return [note(`A built-in learner now plays seat ${player}, to the end of the run.`)];
    });
    return element(
        "details",
        { id: "takeover", class: "card" },
        element("summary", {}, "Take over a seat"),
        element(
            "div",
            { class: "bar" },
            select,
            button("Give it a new token", renew),
            button("Hand it to a built-in learner", host),
        ),
        result,
    );
}

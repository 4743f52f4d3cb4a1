// The form's choice of learners: one for all seats, or one for each.
import { button, element } from "../common/dom.js";
import { ChoiceField } from "./fields.js";

const DEFAULT_LEARNER = { name: "", label: "default", summary: "cfr+, or ixomd under trajectory feedback" };

export class LearnersField {
    /** @param {Choice[]} learners */
    constructor(learners) {
        this.learners = learners;
        this.seats = [new ChoiceField("learner", "Learner", [DEFAULT_LEARNER, ...learners])];
        this.fewer = button("Remove the last", () => this.removeSeat(), { hidden: "" });
        this.more = button("Give the next seat its own learner", () => this.addSeat());
        this.controls = element("div", { class: "buttons" }, this.more, this.fewer);
        this.node = element("div", { class: "whole" }, this.seats[0].node, this.controls);
    }

    value() {
        return this.seats.length === 1 ? this.seats[0].value() : this.seats.map((seat) => seat.value());
    }

    /**
     * The objection goes to the first learner that it names.
     * @param {string} message
     */
    refuse(message) {
        const words = message.split(/[^\w+]+/);
        (this.seats.find((seat) => words.includes(seat.field.control.value)) ?? this.seats[0]).refuse(
            message,
        );
    }

    /** @private */
    addSeat() {
        const player = this.seats.length + 1;
        const seat = new ChoiceField(`learner${player}`, `Learner of player ${player}`, this.learners);
        this.seats.push(seat);
        this.controls.before(seat.node);
        this.relabel();
        seat.field.control.focus();
    }

    /** @private */
    removeSeat() {
        this.seats.pop()?.node.remove();
        this.relabel();
        this.more.focus();
    }

    /**
     * A list of learners has no place for "default".
     * @private
     */
    relabel() {
        const several = this.seats.length > 1;
        const { control } = this.seats[0].field;
        control.labels[0].textContent = several ? "Learner of player 1" : "Learner";
        control.options[0].disabled = several;
        if (several && control.selectedIndex === 0) {
            control.selectedIndex = 1;
            control.dispatchEvent(new Event("change"));
        }
        this.fewer.hidden = !several;
    }
}

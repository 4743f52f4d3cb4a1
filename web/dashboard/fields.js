// The form's fields. Each has a label, a hint, and a place for the daemon's objection.
import { element, fill } from "../common/dom.js";

/** @template {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */
export class Field {
    /**
     * @param {string} id
     * @param {string} label
     * @param {Control} control
     * @param {string} hint
     */
    constructor(id, label, control, hint) {
        this.control = control;
        this.hint = element("p", { id: `${id}-hint`, class: "note" }, hint);
        this.error = element("p", { id: `${id}-error`, class: "error" });
        control.id = id;
        control.setAttribute("aria-describedby", `${id}-error ${id}-hint`);
        this.node = element(
            "div",
            { class: "field" },
            element("label", { for: id }, label),
            control,
            this.error,
            this.hint,
        );
    }

    /** Null if empty, which leaves it to the daemon's default. */
    value() {
        return this.control.value.trim() || null;
    }

    /** @param {string} message */
    refuse(message) {
        fill(this.error, message);
        this.control.setAttribute("aria-invalid", "true");
        this.node.closest("details")?.setAttribute("open", "");
        this.control.focus();
    }
}

/**
 * @param {string} id
 * @param {string} label
 * @param {string} placeholder the default
 * @param {string} hint
 */
export function textField(id, label, placeholder, hint) {
    const input = element("input", {
        placeholder,
        autocomplete: "off",
        autocapitalize: "off",
        spellcheck: "false",
    });
    return new Field(id, label, input, hint);
}

/** A list of choices, and a field for each parameter of the chosen one. */
export class ChoiceField {
    /**
     * @param {string} id
     * @param {string} label
     * @param {(Choice & {label?: string})[]} choices the name "" is for no
     * value
     */
    constructor(id, label, choices, chosen = choices[0].name) {
        const options = choices.map((choice) =>
            element("option", { value: choice.name }, choice.label ?? choice.name),
        );
        this.field = new Field(id, label, element("select", {}, ...options), "");
        this.field.control.selectedIndex = Math.max(
            choices.findIndex(({ name }) => name === chosen),
            0,
        );
        /** @type {Map<string, Field<HTMLInputElement>>} */
        this.parameters = new Map();
        const parameterNodes = element("div", { class: "parameters" });
        this.node = element("div", { class: "choice" }, this.field.node, parameterNodes);

        const showChosen = () => {
            const { summary, parameters = [] } = choices[this.field.control.selectedIndex];
            fill(this.field.hint, summary);
            this.parameters = new Map(
                parameters.map((entry) => [
                    entry.name,
                    textField(`${id}-${entry.name}`, entry.name, entry.default, entry.summary),
                ]),
            );
            fill(parameterNodes, ...[...this.parameters.values()].map(({ node }) => node));
        };
        this.field.control.addEventListener("change", showChosen);
        showChosen();
    }

    /**
     * Hides the other choices. If one of them was chosen, the first that is left takes its place.
     * @param {(name: string) => boolean} fits
     */
    offerOnly(fits) {
        const { control } = this.field;
        for (const option of control.options) {
            option.disabled = !fits(option.value);
            option.hidden = option.disabled;
        }
        if (control.options[control.selectedIndex].disabled) {
            control.selectedIndex = [...control.options].findIndex(({ disabled }) => !disabled);
            control.dispatchEvent(new Event("change"));
        }
    }

    /** As on a command line: `sheriff:items=10,bribe=3`. */
    value() {
        const given = [...this.parameters].flatMap(([name, field]) =>
            field.value() ? [`${name}=${field.value()}`] : [],
        );
        return given.length > 0 ? `${this.field.value()}:${given.join(",")}` : this.field.value();
    }

    /**
     * The objection goes to a given parameter that it names, else to the list.
     * @param {string} message
     */
    refuse(message) {
        const words = message.split(/\W+/);
        const named = [...this.parameters].filter(([name, field]) => field.value() && words.includes(name));
        (named.length === 1 ? named[0][1] : this.field).refuse(message);
    }
}

/**
 * Takes back every objection within a form.
 * @param {HTMLElement} form
 */
export function clearRefusals(form) {
    for (const node of form.querySelectorAll(".error, .alert")) {
        fill(node);
    }
    for (const node of form.querySelectorAll("[aria-invalid]")) {
        node.removeAttribute("aria-invalid");
    }
}

// The form that creates a run. The daemon checks every value, and its objection is shown at the field it names.

import { element, fill } from "../common/dom.js";
import { applies } from "../views/applies.js";
import { ApiError, asApiError, callApi } from "./client.js";
import { ChoiceField, clearRefusals, Field, textField } from "./fields.js";
import { LearnersField } from "./learners.js";
import { fittingRules, kindOf, situationOfForm } from "./situation.js";

const FILE_CHOICE = { name: "", label: "a file…", summary: "A game of your own" };
const TARGET_CHOICE = {
    name: "",
    label: "a given profile…",
    summary: "Steer to a profile that you name",
};
/** The groups of settings, in the form's order. */
const LEGENDS = {
    game: "What to play",
    rule: "How to pay",
    learners: "Who plays",
    target: "Where to steer",
    repeat: "How long a play lasts",
    payments: "Payments",
    play: "Play",
};
const UNFOLDED_GROUPS = 5;
/**
 * Settings that are taken out of their groups, so that the game, the rule and the learners come first.
 * @type {Record<string, string | undefined>}
 */
const MOVED = { rule: "rule", discount: "repeat", horizon: "repeat", memory: "repeat" };

/**
 * A file that goes with the game's. Any other is a text, and is typed in.
 * @param {Setting} setting
 */
function isCompanion({ kind, group }) {
    return kind === "file" && group === "game";
}

/**
 * @param {Setting} setting
 * @param {Choices} choices
 */
function createField({ name, title, summary, kind, words, default: preset }, choices) {
    const unset = { name: "", label: "default", summary: preset ?? "" };
    const lists = new Map([
        ["concept", [...choices.concepts, TARGET_CHOICE]],
        ["rule", [unset, ...choices.rules]],
    ]);
    const list = lists.get(name);
    if (list) {
        return new ChoiceField(name, title, list, preset ?? "");
    }
    if (kind === "word" || kind === "switch") {
        const offered = (words ?? "true").split(" ").map((word) => ({ name: word, summary }));
        return new ChoiceField(name, title, [
            { ...unset, summary: `${summary}. Default: ${preset}` },
            ...offered,
        ]);
    }
    if (kind === "file") {
        return new Field(name, title, element("textarea", { rows: "3" }), summary);
    }
    return name === "learner"
        ? new LearnersField(choices.learners)
        : textField(name, title, preset ?? "", summary);
}

/**
 * As bytes, so that the daemon detects the encoding.
 * @param {File | undefined} file
 * @returns {Promise<string>}
 */
function readBase64(file) {
    return new Promise((resolve, reject) => {
        /** @param {string} detail */
        const refuse = (detail) => reject(new ApiError(0, { detail, field: "game" }));
        if (!file) {
            refuse("Choose a file.");
            return;
        }
        const reader = new FileReader();
        reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
        reader.onerror = () => refuse("The file cannot be read. If it has changed, choose it again.");
        reader.readAsDataURL(file);
    });
}

export class CreateForm {
    /**
     * @param {Choices} choices
     * @param {(run: Run) => void} onCreated
     */
    constructor(choices, onCreated) {
        const settings = choices.settings.filter(
            (setting) => setting.group in LEGENDS && !isCompanion(setting),
        );
        this.companions = Object.fromEntries(
            choices.settings
                .filter(isCompanion)
                .map(({ name, title, summary }) => [
                    name,
                    new Field(`${name}_base64`, title, element("input", { type: "file" }), summary),
                ]),
        );
        /** @type {Record<string, ReturnType<typeof createField>>} */
        this.fields = {
            game: new ChoiceField("game", "Game", [...choices.games, FILE_CHOICE], "sheriff"),
            ...Object.fromEntries(settings.map((setting) => [setting.name, createField(setting, choices)])),
        };
        this.choices = choices;
        this.onCreated = onCreated;
        this.busy = false;
        this.file = new Field(
            "file",
            "Game file",
            element("input", { type: "file" }),
            "Gambit’s .efg or .nfg, a payoff table in CSV or TSV, or a road network’s X_net.tntp or link.csv",
        );
        this.modelFile = new Field(
            "model_base64",
            "Or the model’s file",
            element("input", { type: "file" }),
            "In the game’s formats",
        );
        this.heading = element("h1", { tabindex: "-1" }, "New run");
        this.refusal = element("p", { class: "alert", role: "alert" });
        this.submit = element("button", { class: "primary" }, "Create run");
        const sets = Object.entries(LEGENDS).map(([key, legend]) => {
            const fields = settings
                .filter(({ name, group }) => (MOVED[name] ?? group) === key)
                .flatMap(({ name }) => [this.fields[name], ...(name === "model" ? [this.modelFile] : [])]);
            const nodes = [
                ...(key === "game" ? [this.fields.game, this.file, ...Object.values(this.companions)] : []),
                ...fields,
            ].map(({ node }) => node);
            return element(
                "fieldset",
                {},
                element("legend", {}, legend),
                element("div", { class: "fields" }, ...nodes),
            );
        });
        const folded = element(
            "details",
            {},
            element("summary", {}, "Payments, feedback and seed"),
            ...sets.splice(UNFOLDED_GROUPS),
        );
        this.node = element(
            "form",
            { id: "create" },
            this.heading,
            ...sets,
            folded,
            this.refusal,
            this.submit,
        );
        this.node.addEventListener("change", () => this.showRelevant());
        this.fields.alpha.node.addEventListener("input", () => this.showRelevant());
        this.node.addEventListener("submit", (event) => {
            event.preventDefault();
            if (!this.busy) {
                this.create();
            }
        });
        this.showRelevant();
    }

    /** @private */
    showRelevant() {
        const { game, concept, rule } = /** @type {Record<string, ChoiceField>} */ (this.fields);
        const source = {
            builtIn: game.field.value(),
            fileName: this.file.control.files?.[0]?.name,
            modelName: this.modelFile.control.files?.[0]?.name,
        };
        const kind = kindOf(source, this.choices);
        concept.offerOnly((name) => name !== TARGET_CHOICE.name || !kind?.refused.includes("target"));
        const rules = fittingRules(kind, concept.value(), this.choices);
        rule.offerOnly((name) => name === "" || rules.includes(name));

        const values = Object.entries(this.fields).map(([key, field]) => [key, field.value()]);
        const situation = situationOfForm(source, Object.fromEntries(values), this.choices);
        for (const [key, { node }] of Object.entries({ ...this.fields, ...this.companions })) {
            node.hidden = !applies(key, situation);
        }
        this.file.node.hidden = source.builtIn !== null;
        this.modelFile.node.hidden = this.fields.model.node.hidden;
        for (const set of this.node.querySelectorAll("fieldset")) {
            set.hidden = set.querySelector(".fields > :not([hidden])") === null;
        }
    }

    /** @private */
    async body() {
        const shown = Object.entries(this.fields).filter(([, field]) => !field.node.hidden);
        const body = Object.fromEntries(shown.map(([key, field]) => [key, field.value()]));
        if (body.concept === null && body.target === null) {
            throw new ApiError(0, { detail: "Give a profile.", field: "target" });
        }
        const model = this.modelFile.control.files?.[0];
        body.model_base64 = model && !this.modelFile.node.hidden ? await readBase64(model) : null;
        if (body.game !== null) {
            return body;
        }
        for (const [name, { node, control }] of Object.entries(this.companions)) {
            if (!node.hidden && control.files?.[0]) {
                body[`${name}_base64`] = await readBase64(control.files[0]);
            }
        }
        const file = this.file.control.files?.[0];
        return { ...body, game_base64: await readBase64(file), label: body.label ?? file?.name };
    }

    /** @private */
    async create() {
        clearRefusals(this.node);
        this.setBusy(true);
        try {
            this.onCreated(await callApi("POST", "runs", await this.body()));
        } catch (error) {
            this.refuse(asApiError(error));
        } finally {
            this.setBusy(false);
        }
    }

    /**
     * The button is not disabled, which would drop the focus.
     * @private
     * @param {boolean} busy
     */
    setBusy(busy) {
        this.busy = busy;
        this.submit.setAttribute("aria-disabled", String(busy));
        this.submit.textContent = busy ? "Creating…" : "Create run";
    }

    /**
     * @private
     * @param {ApiError} error
     */
    refuse({ field: key, message }) {
        const aboutFile = key?.startsWith("game") && !this.file.node.hidden;
        const field = aboutFile ? this.file : (this.fields[key ?? ""] ?? this.companions[key ?? ""]);
        if (field && !field.node.hidden) {
            field.refuse(message);
        } else {
            fill(this.refusal, message);
        }
    }
}

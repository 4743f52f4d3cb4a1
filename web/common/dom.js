// Builds the pages' elements. Strings only ever become text nodes, so no label can turn into markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
    const node = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        node.setAttribute(name, value);
    }
    fill(node, ...children);
    return node;
}

/**
 * @param {Element} node
 * @param {Child[]} children
 */
export function fill(node, ...children) {
    node.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Like fill, but leaves the node alone if nothing would change, so that focus and selection survive a poll.
 * @param {Element} node
 * @param {Child[]} children
 */
export function refill(node, ...children) {
    const next = /** @type {Element} */ (node.cloneNode());
    fill(next, ...children);
    const last = /** @type {Element} */ (node.cloneNode(true));
    for (const fitted of last.querySelectorAll("[data-fit]")) {
        fitted.removeAttribute("data-fit");
    }
    if (!next.isEqualNode(last)) {
        node.replaceChildren(...next.childNodes);
    }
}

/** @param {string} id */
export function byId(id) {
    const node = document.getElementById(id);
    if (!node) {
        throw new Error(`The page has no #${id}`);
    }
    return node;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(label, action, attributes = {}) {
    const node = element("button", { type: "button", ...attributes }, label);
    node.addEventListener("click", action);
    return node;
}

/**
 * @param {string} heading
 * @param {Child[]} children
 */
export function section(heading, ...children) {
    return element("section", {}, element("h2", {}, heading), ...children);
}

/** @param {(string | null | undefined | false)[]} sentences */
export function note(...sentences) {
    return element("p", { class: "note" }, sentences.filter(Boolean).join(" "));
}

/**
 * Terms and their values; those without a value are left out.
 * @param {[string, Child][]} entries
 */
export function facts(entries) {
    const pairs = entries.flatMap(([term, value]) =>
        value ? [element("dt", {}, term), element("dd", {}, value)] : [],
    );
    return element("dl", { class: "facts" }, ...pairs);
}

/**
 * A row of headline figures.
 * @param {[label: string, value: string, detail: string][]} entries
 */
export function tiles(entries) {
    const cells = entries.map(([label, value, detail]) => {
        const letters = Math.max(...value.split(" ").map((word) => word.length), 1);
        const figure = element("dd", { style: `--letters: ${letters}` }, value);
        return element("div", {}, element("dt", {}, label), figure, element("dd", {}, detail));
    });
    return element("dl", { class: "tiles" }, ...cells);
}

/**
 * A labelled drop-down list.
 * @param {string} label
 * @param {string[]} options
 * @param {(position: number) => void} onChange
 */
export function chooser(label, options, onChange) {
    const select = element("select", {}, ...options.map((option) => element("option", {}, option)));

    select.addEventListener("change", () => onChange(select.selectedIndex));
    return element("label", { class: "chooser" }, label, select);
}

/**
 * A shell command with a button that copies it.
 * @param {HTMLElement} command
 * @param {string} purpose
 */
export function copyable(command, purpose) {
    const copy = async () => {
        try {
            await navigator.clipboard.writeText(command.textContent ?? "");
            control.textContent = "Copied";
        } catch {
            // Browsers keep the clipboard from pages served over plain HTTP by another machine.
            getSelection()?.selectAllChildren(command);
            control.textContent = "Selected";
        }
        setTimeout(() => fill(control, "Copy"), 2000);
    };
    const control = button("Copy", copy, { "aria-label": `Copy ${purpose}`, "aria-live": "polite" });
    return element("div", { class: "command" }, command, control);
}

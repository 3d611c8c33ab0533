/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
    const found = document.getElementById(id);
    if (!(found instanceof type)) {
        throw new Error(`The page has no ${type.name} '${id}'.`);
    }
    return found;
}

/**
 * Makes an element. Strings become text, and never markup.
 * @param {string} tag
 * @param {(Node | string)[]} children
 */
export function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
}

/**
 * A name that cannot reorder the text around it, whichever way it is written.
 * @param {string} label
 */
export function isolated(label) {
    return element("bdi", label);
}

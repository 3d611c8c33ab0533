/**
 * @import { Chart } from "./chart.js"
 * @import { State } from "./state.js"
 * @import { Row } from "./types"
 */
import { byId } from "./dom.js";

/**
 * Finds events and resources by a part of their name. Enter goes to the next, and Escape to the chart.
 * @param {State} state
 * @param {Chart} chart
 */
export function listenToSearch(state, chart) {
    const box = byId("search", HTMLInputElement);
    const named = chart.rows.all.filter((row) => row.event !== undefined || row.resource);
    /** @type {Row[]} */
    let matches = [];
    let current = 0;

    /** @param {number} index */
    function goTo(index) {
        current = (index + matches.length) % Math.max(matches.length, 1);
        const row = matches[current];
        const count = row ? `${current + 1} of ${matches.length}` : "no match";
        byId("found", HTMLElement).textContent = box.value ? count : "";
        if (row?.event !== undefined) {
            state.select({ event: row.event, row });
        }
        if (row) {
            chart.reveal(row);
        }
        state.changed();
    }

    box.addEventListener("input", () => {
        const wanted = folded(box.value);
        matches = wanted ? named.filter((row) => folded(row.label).includes(wanted)) : [];
        chart.matches = new Set(matches);
        const exact = matches.findIndex((row) => row.label === box.value);
        goTo(Math.max(exact, 0));
    });
    box.addEventListener("keydown", (key) => {
        if (key.key === "Enter") {
            goTo(current + (key.shiftKey ? -1 : 1));
        } else if (key.key === "Escape") {
            key.preventDefault();
            chart.handle.focus({ preventScroll: true });
        }
    });
}

/**
 * Without case, accents and invisible marks, which a reader may not be able to type.
 * @type {(text: string) => string}
 */
const folded = (text) =>
    text
        .normalize("NFKD")
        .replace(/[\p{Mn}\p{Cf}]/gu, "")
        .toLowerCase();

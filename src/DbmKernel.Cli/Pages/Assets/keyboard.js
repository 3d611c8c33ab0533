/**
 * @import { Chart } from "./chart.js"
 * @import { State } from "./state.js"
 * @import { Edge } from "./types"
 */
import { byId } from "./dom.js";

const ROWS_IN_A_PAGE = 15;

/**
 * The keys that work on the selected event, and those that work anywhere but in the search box.
 * @param {State} state
 * @param {Chart} chart
 */
export function listenToKeys(state, chart) {
    /** @param {number} steps */
    function selectFurther(steps) {
        const { shown } = state.plan;
        const wanted = shown.indexOf(state.selected?.event ?? 0) + steps;
        const event = shown[Math.min(Math.max(wanted, 0), shown.length - 1)];
        const row = chart.rows.ofEvent.get(event);
        if (row && wanted < 0 && event === state.selected?.event) {
            // Above the first event are the resources, which can only be scrolled to.
            chart.scroller.scrollTop += steps * row.height;
        } else if (row) {
            state.select({ event, row });
            chart.reveal(row);
        }
    }

    /** @type {(key: KeyboardEvent, targetOf: (event: number) => bigint | null) => void} */
    function move(key, targetOf) {
        const place = state.selected;
        const target = place && state.canMove(place.event) ? targetOf(place.event) : null;
        if (place && target !== null) {
            if (!key.repeat) {
                state.beginGesture();
            }
            state.select(place);
            state.move(place.event, target);
            chart.reveal(place.row, place.event);
        }
    }

    /** @type {(sign: bigint) => (key: KeyboardEvent) => void} */
    const step = (sign) => (key) =>
        move(key, (event) => state.values[event] + sign * (key.shiftKey ? chart.markGap : 1n));

    /**
     * It aims one step past the edge, so that the lines which stop it are shown.
     * @type {(edge: Edge, beyond: bigint) => (key: KeyboardEvent) => void}
     */
    const jump = (edge, beyond) => (key) =>
        move(key, (event) => {
            const limit = state.plan.events[event].window[edge];
            return limit === null ? null : limit + beyond;
        });

    /** @type {(share: number) => () => void} */
    const pan = (share) => () => chart.axis.pan(share * (chart.axis.right - chart.axis.left));

    /** @type {(id: string) => () => void} */
    const press = (id) => () => byId(id, HTMLButtonElement).click();

    /** @type {Record<string, (key: KeyboardEvent) => void>} */
    const inChart = {
        ArrowLeft: step(-1n),
        ArrowRight: step(1n),
        Home: jump("min", -1n),
        End: jump("max", 1n),
        ArrowUp: () => selectFurther(-1),
        ArrowDown: () => selectFurther(1),
        PageUp: () => selectFurther(-ROWS_IN_A_PAGE),
        PageDown: () => selectFurther(ROWS_IN_A_PAGE),
        "+": press("zoom-in"),
        "=": press("zoom-in"),
        "-": press("zoom-out"),
        0: press("fit"),
        "[": pan(-0.25),
        "]": pan(0.25),
        "/": () => byId("search", HTMLInputElement).focus(),
    };

    chart.handle.addEventListener("keydown", (key) => {
        // Some keyboards need AltGr for a bracket, which Windows reports as Ctrl and Alt.
        const isShortcut = key.metaKey || key.ctrlKey !== key.altKey;
        if (!isShortcut && Object.hasOwn(inChart, key.key)) {
            key.preventDefault();
            inChart[key.key](key);
            state.changed();
        }
    });
    document.addEventListener("keydown", (key) => {
        if ((key.ctrlKey || key.metaKey) && key.key === "z" && !(key.target instanceof HTMLInputElement)) {
            key.preventDefault();
            state.undo();
        }
    });
}

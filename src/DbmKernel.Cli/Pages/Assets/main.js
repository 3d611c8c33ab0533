import { Chart } from "./chart.js";
import { Details } from "./details.js";
import { byId } from "./dom.js";
import { download } from "./download.js";
import { listenToKeys } from "./keyboard.js";
import { readPlan } from "./plan.js";
import { listenToPointer } from "./pointer.js";
import { listenToSearch } from "./search.js";
import { State } from "./state.js";

function start() {
    const state = new State(readPlan(byId("plan", HTMLScriptElement).text));
    const chart = new Chart(state);
    const details = new Details(state);
    let isDue = false;

    function draw() {
        isDue = false;
        chart.draw();
        details.update();
        const status = byId("status", HTMLElement);
        if (state.message && status.textContent !== state.message) {
            status.textContent = state.message;
        }

        // A button that was disabled outright would drop the focus that it has.
        byId("undo", HTMLElement).ariaDisabled = `${!state.canUndo}`;
        byId("reset", HTMLElement).ariaDisabled = `${state.moved.length === 0}`;
    }

    state.changed = () => {
        if (!isDue) {
            isDue = true;
            requestAnimationFrame(draw);
        }
    };
    listenToTheme(state, chart);
    listenToButtons(state, chart);
    listenToPointer(state, chart);
    listenToKeys(state, chart);
    listenToSearch(state, chart);
    for (const [event, row] of [...chart.rows.ofEvent].slice(0, 1)) {
        state.select({ event, row });
    }
    chart.resize();
    chart.fit();
    chart.scroller.addEventListener("scroll", state.changed);
    new ResizeObserver(() => {
        chart.resize();
        draw();
    }).observe(chart.scroller);
}

/**
 * @param {State} state
 * @param {Chart} chart
 */
function listenToButtons(state, chart) {
    const zoom = (/** @type {number} */ factor) => {
        // The selected event stays where it is, if that is in view.
        const x = chart.axis.x(state.extentOf(state.selected?.event ?? 0)[0]);
        chart.axis.zoom(factor, x >= chart.axis.left && x <= chart.axis.right ? x : undefined);
    };
    const actions = {
        undo: () => state.undo(),
        reset: () => state.moved.length > 0 && state.reset(),
        download: () => download(state),
        "zoom-in": () => zoom(2),
        "zoom-out": () => zoom(1 / 2),
        fit: () => chart.fit(),
    };
    for (const [id, act] of Object.entries(actions)) {
        byId(id, HTMLButtonElement).addEventListener("click", () => {
            act();
            state.changed();
        });
    }
}

/**
 * The page follows the system's theme until its button is pressed.
 * @param {State} state
 * @param {Chart} chart
 */
function listenToTheme(state, chart) {
    const system = matchMedia("(prefers-color-scheme: dark)");
    const button = byId("dark", HTMLButtonElement);
    const take = (/** @type {boolean} */ isDark) => {
        document.documentElement.style.colorScheme = isDark ? "dark" : "light";
        button.ariaPressed = `${isDark}`;
        chart.pen.takeTheme(isDark);
        state.changed();
    };
    button.addEventListener("click", () => take(button.ariaPressed !== "true"));
    system.addEventListener("change", () => take(system.matches));
    take(system.matches);
}

start();

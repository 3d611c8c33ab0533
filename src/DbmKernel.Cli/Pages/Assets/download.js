/** @import { State } from "./state.js" */

/**
 * Saves the plan as `dbm move --json` writes one.
 * @param {State} state
 */
export function download(state) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([savedPlan(state)], { type: "application/json" }));
    link.download = `${state.plan.file.replace(/\.[^.]*$/, "")}-plan.json`;
    link.click();
    URL.revokeObjectURL(link.href);
}

/**
 * The text is put together here because `JSON.stringify` cannot write an exact number of any length.
 * @param {State} state
 */
function savedPlan({ plan, notation, values, variables, moved }) {
    /** @type {(ticks: bigint | null) => string} */
    const number = (ticks) => (ticks === null ? "null" : notation.exact(ticks).replace(/.*\/.*/, '"$&"'));
    /** @type {(event: number) => string} */
    const name = (event) => JSON.stringify(plan.events[event].name);
    const entries = variables.map((event) => {
        const { min, max } = plan.events[event].window;
        const value = number(values[event]);
        return `{"name":${name(event)},"earliest":${number(min)},"latest":${number(max)},"value":${value}}`;
    });
    const tasks = variables.flatMap((event) => {
        const { duration, uses = [] } = plan.events[event];
        if (duration === undefined) {
            return [];
        }
        const [start, end] = [values[event], values[event] + duration].map(number);
        const amounts = uses.map((use) => `${JSON.stringify(use.name)}:${use.amount}`);
        return [`{"name":${name(event)},"start":${start},"end":${end},"uses":{${amounts}}}`];
    });
    const members = [
        plan.saved.slice(1, -1),
        `"variables":[${entries}]`,
        ...(tasks.length > 0 ? [`"tasks":[${tasks}]`] : []),
        `"moved":[${moved.map(name)}]`,
    ];
    return `{${members}}\n`;
}

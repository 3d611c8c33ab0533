/**
 * @import { State } from "./state.js"
 * @import { Edge, Stop, Values } from "./types"
 */
import { byId, element, isolated } from "./dom.js";
import { EDGES, isCritical } from "./plan.js";

const SHORT_CHAIN = 12;
const MOST_MOVES_LISTED = 10;

/** The panel that tells in words what the chart draws. Each part is written anew only when it has changed. */
export class Details {
    #state;
    /** @type {{ subject?: number | undefined, values?: Values, stop?: string }} */
    #shown = {};

    /** @param {State} state */
    constructor(state) {
        this.#state = state;
    }

    update() {
        const { subject, values } = this.#state;
        const [before, stop] = [this.#shown, JSON.stringify(this.#state.stop)];
        this.#shown = { subject, values, stop };
        if (stop !== before.stop) {
            byId("stop", HTMLElement).replaceChildren(...(this.#state.stop ? this.#explain(this.#state.stop) : []));
        }
        if (values !== before.values) {
            byId("moved", HTMLElement).replaceChildren(...this.#listMoves());
        }
        if (subject !== undefined && (subject !== before.subject || values !== before.values)) {
            byId("event", HTMLElement).replaceChildren(...this.#describe(subject));
        }
        if (subject !== undefined && (subject !== before.subject || stop !== before.stop)) {
            byId("chains", HTMLElement).replaceChildren(...this.#chains(subject));
        }
    }

    /** @param {number} event */
    #describe(event) {
        const { plan, notation } = this.#state;
        const { label, duration, isSummary, uses = [] } = plan.events[event];
        const [start, end] = this.#state.extentOf(event);
        const amounts = uses.map((use) => element("span", use.amount > 1 ? `${use.amount} ` : "", isolated(use.label)));
        /** @type {[string, ...(string | Node)[]][]} */
        const facts = [[duration === undefined && !isSummary ? "At" : "Starts", this.#state.show(event)]];
        if (end > start) {
            facts.push(["Ends", notation.instant(end, true)], ["Takes", notation.duration(end - start)]);
        }
        if (amounts.length > 0) {
            facts.push(["Uses", ...amounts]);
        }
        if (!isSummary) {
            facts.push(["Window", ...this.#window(event)], ["Float", this.#float(event)]);
        }
        const terms = facts.flatMap(([term, ...text]) => [element("dt", term), element("dd", ...text)]);
        return [element("h2", isolated(label)), element("dl", ...terms)];
    }

    /** @param {number} event */
    #window(event) {
        const { min, max } = this.#state.plan.events[event].window;
        const time = (/** @type {bigint} */ ticks) => element("samp", this.#state.show(event, ticks));
        if (min === null) {
            return max === null ? ["unbounded both ways"] : ["at most ", time(max)];
        }
        if (max === null) {
            return ["at least ", time(min)];
        }
        return min === max ? ["exactly ", time(min)] : ["from ", time(min), " to ", time(max)];
    }

    /** @param {number} event */
    #float(event) {
        const { window, held } = this.#state.plan.events[event];
        const { min, max } = held ?? window;
        const width = min === null || max === null ? "unbounded" : this.#state.notation.duration(max - min);
        if (isCritical(held)) {
            return `${width}: critical to the solved objective`;
        }
        return held ? `${width}, keeping the solved objective` : width;
    }

    /**
     * The chain that has stopped a move is shown above, and not again.
     * @param {number} event
     */
    #chains(event) {
        const { plan, stop, network } = this.#state;
        const edges = plan.events[event].isSummary ? [] : EDGES;
        return edges
            .filter((edge) => network.chain(event, edge).length > 0 && !(stop?.event === event && stop.edge === edge))
            .flatMap((edge) => [
                element("h3", edge === "min" ? "Why not earlier" : "Why not later"),
                this.#chain(event, edge),
            ]);
    }

    /** @param {Stop} stop */
    #explain({ event, edge }) {
        const { label, window } = this.#state.plan.events[event];
        if (edge === null) {
            return [element("h2", "Stopped: a time would pass 2^62 steps, the most that the library takes")];
        }
        const limit = this.#state.show(event, window[edge] ?? 0n);
        const rest = ` cannot be ${edge === "min" ? "earlier" : "later"} than ${limit}`;
        return [element("h2", "Stopped: ", isolated(label), rest), this.#chain(event, edge)];
    }

    /**
     * A long chain shows its two ends, with a button for the rest.
     * @param {number} event
     * @param {Edge} edge
     */
    #chain(event, edge) {
        const { plan, network } = this.#state;
        const steps = network.chain(event, edge).filter((step, index, all) => step.line !== all[index + 1]?.line);
        /** @type {(step: { event: number, line: number }) => HTMLElement} */
        const item = (step) => {
            const [number, text, resource] = plan.lines[step.line];
            const { label, window } = plan.events[step.event];
            const bound = ` ${edge === "min" ? ">=" : "<="} ${this.#state.show(step.event, window[edge] ?? 0n)}`;
            const source = element("div", `line ${number}: `, element("code", text));
            const cause = resource ? ["as placed on ", isolated(resource), ", "] : ["so "];
            return element("li", source, element("small", ...cause, isolated(label), bound));
        };
        if (steps.length <= SHORT_CHAIN) {
            return element("ol", ...steps.map(item));
        }
        const middle = steps.slice(SHORT_CHAIN / 3, -SHORT_CHAIN / 3);
        const button = element("button", `Show ${middle.length} more lines`);
        const gap = element("li", button);
        button.addEventListener("click", () => {
            const items = middle.map(item);
            gap.replaceWith(...items);
            Object.assign(items[0], { tabIndex: -1 }).focus();
        });
        const [first, last] = [steps.slice(0, SHORT_CHAIN / 3), steps.slice(-SHORT_CHAIN / 3)];
        return element("ol", ...first.map(item), gap, ...last.map(item));
    }

    #listMoves() {
        const { plan, notation, start, values, moved, variables } = this.#state;
        const rows = moved.slice(0, MOST_MOVES_LISTED).map((event) => {
            const cells = [this.#state.show(event), notation.change(values[event] - start[event])];
            const name = element("th", isolated(plan.events[event].label));
            return element("tr", name, ...cells.map((cell) => element("td", cell)));
        });
        const rest = moved.length > rows.length ? [element("p", `and ${moved.length - rows.length} more`)] : [];
        const heading = element("h3", `${moved.length} of ${variables.length} moved`);
        return moved.length === 0 ? [] : [heading, element("table", ...rows), ...rest];
    }
}

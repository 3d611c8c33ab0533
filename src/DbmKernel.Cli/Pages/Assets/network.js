/** @import { Edge, Lag, Plan, Stop, Values } from "./types" */
import { Heap } from "./heap.js";
import { earlier, later, magnitude } from "./plan.js";

/** The network that the library solved. Its windows and its solution are given, so this only propagates. */
export class Network {
    #plan;
    /** @type {Lag[][]} */
    #successors;
    /** @type {Lag[][]} */
    #predecessors;
    /** @type {Partial<Record<Edge, Map<number, Lag>>>} */
    #bindings = {};

    /** @param {Plan} plan */
    constructor(plan) {
        this.#plan = plan;
        this.#successors = plan.events.map(() => []);
        this.#predecessors = plan.events.map(() => []);
        for (const lag of plan.lags) {
            this.#successors[lag[0]].push(lag);
            this.#predecessors[lag[1]].push(lag);
        }
    }

    /**
     * Moves an event as near to a target as it can go, and the others by the least amount.
     * @param {Values} values
     * @param {number} event
     * @param {bigint} target
     * @returns {{ values: Values, stop: Stop | null }}
     */
    move(values, event, target) {
        const { min, max } = this.#plan.events[event].window;
        const capped = earlier(target, max ?? target);
        const allowed = later(capped, min ?? capped);
        const moved = this.#follow(values, event, allowed);
        const farthest = allowed > values[event] ? moved.reduce(later) : -moved.reduce(earlier);
        const excess = farthest - this.#plan.limit;
        if (excess > 0n) {
            const shorter = allowed > values[event] ? allowed - excess : allowed + excess;
            return { values: this.#follow(values, event, shorter), stop: { event, edge: null } };
        }
        return { values: moved, stop: allowed === target ? null : { event, edge: target < allowed ? "min" : "max" } };
    }

    /**
     * The lines that set one edge of a window, from the origin outwards, each with the event that it reaches.
     * @param {number} event
     * @param {Edge} edge
     */
    chain(event, edge) {
        this.#bindings[edge] ??= this.#findBindings(edge);
        const bindings = this.#bindings[edge];
        const steps = [];
        let reached = event;
        for (let lag = bindings.get(reached); lag; lag = bindings.get(reached)) {
            steps.push({ event: reached, line: lag[3] });
            reached = edge === "min" ? lag[0] : lag[1];
        }
        return steps.reverse();
    }

    /**
     * Dijkstra's search on slacks: an event follows by what is left of the change after the least slack on the way.
     * @param {Values} values
     * @param {number} event
     * @param {bigint} target Within the window, so that the origin is never reached.
     */
    #follow(values, event, target) {
        const rises = target > values[event];
        const amount = magnitude(target - values[event]);
        const moved = [...values];
        const slacks = values.map(() => amount);
        const heap = new Heap();
        slacks[event] = 0n;
        heap.push({ key: 0n, vertex: event });
        for (let next = heap.pop(); next; next = heap.pop()) {
            const { key, vertex } = next;
            if (key > slacks[vertex]) {
                continue;
            }
            moved[vertex] += rises ? amount - key : key - amount;
            for (const lag of rises ? this.#successors[vertex] : this.#predecessors[vertex]) {
                const follower = rises ? lag[1] : lag[0];
                const slack = key + values[lag[1]] - values[lag[0]] - lag[2];
                if (slack < slacks[follower]) {
                    slacks[follower] = slack;
                    heap.push({ key: slack, vertex: follower });
                }
            }
        }
        return moved;
    }

    /**
     * For each event, a lag that is tight when all are at this edge. Breadth first, so that the chains are short.
     * @param {Edge} edge
     */
    #findBindings(edge) {
        const edges = this.#plan.events.map((event) => event.window[edge]);
        /** @type {Map<number, Lag>} */
        const bindings = new Map();
        const queue = [0];
        for (const vertex of queue) {
            for (const lag of edge === "min" ? this.#successors[vertex] : this.#predecessors[vertex]) {
                const reached = edge === "min" ? lag[1] : lag[0];
                const [before, after] = [edges[lag[0]], edges[lag[1]]];
                const isTight = before !== null && after !== null && after - before === lag[2];
                if (isTight && reached !== 0 && !bindings.has(reached)) {
                    bindings.set(reached, lag);
                    queue.push(reached);
                }
            }
        }
        return bindings;
    }
}

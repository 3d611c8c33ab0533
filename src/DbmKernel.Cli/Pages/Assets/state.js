/** @import { Place, Plan, Stop, Values } from "./types" */
import { Network } from "./network.js";
import { Notation } from "./notation.js";
import { spansOfSummaries } from "./plan.js";

/** The plan as the reader has moved it, and what they are looking at. */
export class State {
    /** @type {Place | null} */
    selected = null;
    /** @type {Place | null} */
    hovered = null;
    /** @type {Stop | null} */
    stop = null;
    /** What was done last, for the status line. */
    message = "";
    /** Called after each change. */
    changed = () => {};
    /** @type {Values[]} */
    #history = [];
    /** Whether the present drag or held key has an entry in the history. */
    #isRecorded = false;

    /** @param {Plan} plan */
    constructor(plan) {
        this.plan = plan;
        this.network = new Network(plan);
        this.notation = new Notation(plan.notation);
        /** @type {Values} */
        this.start = plan.events.map((event) => event.value);
        this.values = this.start;
        this.spans = spansOfSummaries(plan, this.start);
        /** The events that the library lists in a result. */
        this.variables = plan.shown.filter((event) => !plan.events[event].isSummary);
        /**
         * Those that are not where they started.
         * @type {number[]}
         */
        this.moved = [];
    }

    get canUndo() {
        return this.#history.length > 0;
    }

    /** The event that the details are about. */
    get subject() {
        return (this.hovered ?? this.selected)?.event;
    }

    /** @param {number} event */
    canMove(event) {
        return this.plan.canMove && !this.plan.events[event].isSummary;
    }

    /** @param {number} event */
    hasMoved(event) {
        return this.values[event] !== this.start[event];
    }

    /**
     * An event's start and end.
     * @param {number} event
     * @returns {[bigint, bigint]}
     */
    extentOf(event) {
        const value = this.values[event];
        return this.spans.get(event) ?? [value, value + (this.plan.events[event].duration ?? 0n)];
    }

    /**
     * Writes a time as one of an event's.
     * @param {number} event
     */
    show(event, ticks = this.extentOf(event)[0]) {
        return this.notation.instant(ticks, this.plan.events[event].isEnd);
    }

    /** @param {Place} place */
    select(place) {
        this.stop = this.stop?.event === place.event ? this.stop : null;
        this.selected = place;
        this.hovered = null;
        this.changed();
    }

    /** The moves up to the next call are undone together. */
    beginGesture() {
        this.#isRecorded = false;
    }

    /**
     * @param {number} event
     * @param {bigint} target
     * @param {Values} from A drag always moves from where it began, so that going back releases the others.
     */
    move(event, target, from = this.values) {
        const { values, stop } = this.network.move(from, event, target);
        if (!this.#isRecorded && values[event] !== this.values[event]) {
            this.#history.push(this.values);
            this.#isRecorded = true;
        }
        const others = this.variables.filter((other) => other !== event && values[other] !== from[other]).length;
        const followers = `${others} ${others === 1 ? "other" : "others"} followed`;
        this.#take(values, `${stop ? "Stopped at" : "Moved to"} ${this.show(event, values[event])}; ${followers}.`);
        this.stop = stop;
    }

    cancelGesture() {
        if (this.#isRecorded) {
            this.undo();
        }
    }

    undo() {
        const values = this.#history.pop();
        this.#isRecorded = false;
        if (values) {
            this.#take(values, "Undone.");
        }
    }

    reset() {
        this.#history.push(this.values);
        this.#isRecorded = false;
        this.#take(this.start, "Back at the solved plan.");
    }

    /**
     * @param {Values} values
     * @param {string} message
     */
    #take(values, message) {
        this.values = values;
        this.spans = spansOfSummaries(this.plan, values);
        this.moved = this.variables.filter((event) => this.hasMoved(event));
        this.message = message;
        this.stop = null;
        this.changed();
    }
}

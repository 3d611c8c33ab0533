/**
 * @import { Axis } from "./axis.js"
 * @import { Pen } from "./pen.js"
 * @import { State } from "./state.js"
 * @import { Place, Resource, Row, Values } from "./types"
 */
import { isCritical } from "./plan.js";

const BAR_HEIGHT = 16;
const MARKER_RADIUS = 7;

/** A narrower bar has no room for a border or stripes. */
const THIN_BAR = 12;

/** Draws what lies on the time axis: windows, bars, loads and chains. */
export class Shapes {
    #state;
    #pen;
    #axis;
    /** @type {Map<Resource, { values: Values, steps: { from: bigint, load: number }[] }>} */
    #loads = new Map();

    /**
     * @param {State} state
     * @param {Pen} pen
     * @param {Axis} axis
     */
    constructor(state, pen, axis) {
        this.#state = state;
        this.#pen = pen;
        this.#axis = axis;
    }

    /**
     * The left and right edge of a place's bar or marker.
     * @param {Place} place
     */
    edgesOf({ event, booking }) {
        if (booking) {
            const held = this.#state.values[event] + booking.offset;
            const from = this.#axis.x(held);
            return [from, Math.max(this.#axis.x(held + booking.length), from + 2)];
        }
        const [start, end] = this.#state.extentOf(event);
        const from = this.#axis.x(start);
        return start === end
            ? [from - MARKER_RADIUS, from + MARKER_RADIUS]
            : [from, Math.max(this.#axis.x(end), from + 3)];
    }

    /**
     * A resource's load from each time at which it changes.
     * @param {Resource} resource
     */
    loadOf(resource) {
        const { values } = this.#state;
        const known = this.#loads.get(resource);
        if (known?.values === values) {
            return known.steps;
        }
        const changes = resource.bookings.flatMap(({ event, offset, length, amount }) => [
            { from: values[event] + offset, load: amount },
            { from: values[event] + offset + length, load: -amount },
        ]);
        changes.sort((one, other) => Number(one.from - other.from));
        for (let index = 1; index < changes.length; index++) {
            changes[index].load += changes[index - 1].load;
        }
        const steps = changes.filter((change, index) => change.from !== changes[index + 1]?.from);
        this.#loads.set(resource, { values, steps });
        return steps;
    }

    /** @param {Row} row */
    drawRow(row) {
        if (row.event !== undefined) {
            this.#drawEvent({ event: row.event, row });
        } else if (row.resource?.kind === "shared") {
            this.#drawLoad(row, row.resource);
        } else if (row.resource) {
            this.#drawQueue(row, row.resource);
        }
    }

    /**
     * Joins some events where they are now. A link with neither end in view would say nothing, and is left out.
     * @param {Place[]} places
     * @param {Row[]} inView
     * @param {boolean} stops Whether these lines have just stopped a move.
     */
    drawChain(places, inView, stops) {
        const { muted, stop } = this.#pen.colours;
        const shown = new Set(inView);
        const pointOf = (/** @type {Place} */ { event, row }) => [
            this.#axis.x(this.#state.extentOf(event)[0]),
            middleOf(row),
        ];
        for (let index = 1; index < places.length; index++) {
            const link = places.slice(index - 1, index + 1);
            if (link.some((place) => shown.has(place.row))) {
                const style = stops ? { width: 2.5 } : { width: 1.5, dashes: [2, 3] };
                this.#pen.line(stops ? stop : muted, link.map(pointOf), style);
            }
        }
    }

    /**
     * The edge of a window that a move has run into.
     * @param {Place} place
     * @param {number} side 0 for the left, and 1 for the right.
     */
    drawStop(place, side) {
        const x = this.edgesOf(place)[side];
        this.#pen.box(this.#pen.colours.stop, side === 0 ? x - 8 : x + 4, place.row.top - 3, 4, place.row.height + 6);
    }

    /** @param {Place} place */
    #drawEvent(place) {
        const [pen, state, y] = [this.#pen, this.#state, middleOf(place.row)];
        const { isSummary, duration = 0n, value } = state.plan.events[place.event];
        const [from, to] = this.edgesOf(place);
        if (isSummary) {
            pen.box(pen.colours.ink, from, y - 5, to - from, 4);
            pen.box(pen.colours.ink, from, y - 5, 2, 11);
            pen.box(pen.colours.ink, to - 2, y - 5, 2, 11);
            return;
        }
        this.#drawWindow(place, duration);
        if (state.hasMoved(place.event)) {
            const [start, end] = [this.#axis.x(value), this.#axis.x(value + duration)];
            const outline = duration === 0n ? diamond(start, y) : rectangle(start, end, y);
            pen.line(pen.colours.moved, [...outline, outline[0]], { dashes: [3, 2] });
        }
        if (duration === 0n) {
            this.#drawMarker(place, (from + to) / 2);
        } else {
            this.#drawBar(place, from, to);
        }
        this.#drawMarks(place.row, [{ place, edges: [from, to] }]);
    }

    /**
     * A task's window reaches from its earliest start to its latest end. An open end is a point.
     * @param {Place} place
     * @param {bigint} duration
     */
    #drawWindow({ event, row }, duration) {
        const [axis, y] = [this.#axis, middleOf(row)];
        const { min, max } = this.#state.plan.events[event].window;
        const from = min === null ? axis.left + 10 : axis.x(min);
        const to = max === null ? axis.right - 10 : axis.x(max + duration);
        const [leftTip, rightTip] = [min === null ? from - 8 : from, max === null ? to + 8 : to];
        const upper = [from, to].map((x) => [x, y - 5]);
        const lower = [to, from].map((x) => [x, y + 5]);
        this.#pen.polygon(this.#pen.colours.window, [[leftTip, y], ...upper, [rightTip, y], ...lower]);
    }

    /**
     * @param {Place} place
     * @param {number} x
     */
    #drawMarker({ event, row }, x) {
        const [pen, state] = [this.#pen, this.#state];
        const outline = diamond(x, middleOf(row));
        const hasMoved = state.hasMoved(event);
        pen.polygon(hasMoved ? pen.colours.paper : pen.colours.ink, outline);
        if (hasMoved) {
            pen.polygon(pen.stripes, outline);
            pen.line(pen.colours.moved, [...outline, outline[0]], { width: 1.5 });
        }
    }

    /**
     * @param {Place} place
     * @param {number} from
     * @param {number} to
     */
    #drawBar({ event, row, booking }, from, to) {
        const [pen, state, y] = [this.#pen, this.#state, middleOf(row)];
        const { label, job } = state.plan.events[event];
        const [top, width] = [y - BAR_HEIGHT / 2, to - from];
        if (width < THIN_BAR) {
            pen.box(
                booking && event === state.subject ? pen.colours.ink : pen.colourOf(job),
                from,
                top,
                width,
                BAR_HEIGHT,
            );
            return;
        }
        pen.box(pen.colours.muted, from, top, width, BAR_HEIGHT);
        pen.box(pen.colourOf(job), from + 1, top + 1, width - 2, BAR_HEIGHT - 2);
        if (state.hasMoved(event)) {
            pen.box(pen.stripes, from, top, width, BAR_HEIGHT);
        }
        const [left, right] = [Math.max(from, this.#axis.left), Math.min(to, this.#axis.right)];
        if (booking && pen.widthOf(label) + 4 < right - left) {
            const [x, half] = [(left + right) / 2, pen.widthOf(label) / 2 + 1];
            pen.box(pen.colourOf(job), x - half, top + 1, 2 * half, BAR_HEIGHT - 2);
            pen.text(pen.colours.ink, label, x, y + 1, "center", event === state.subject);
        }
    }

    /**
     * A line under what is critical, and a cap on what has moved and is too thin for stripes.
     * @param {Row} row
     * @param {{ place: Place, edges: number[] }[]} bars From left to right.
     */
    #drawMarks(row, bars) {
        const [pen, state, y] = [this.#pen, this.#state, middleOf(row)];
        for (const [from, to] of joined(bars.filter(({ place }) => isCritical(state.plan.events[place.event].held)))) {
            pen.box(pen.colours.ink, from, y + BAR_HEIGHT / 2 + 1, to - from, 2);
        }
        const thin = bars.filter(({ edges }) => edges[1] - edges[0] < THIN_BAR);
        for (const [from, to] of joined(thin.filter(({ place }) => state.hasMoved(place.event)))) {
            pen.box(pen.colours.moved, from, y - BAR_HEIGHT / 2 - 2, to - from, 3);
        }
    }

    /**
     * @param {Row} row
     * @param {Resource} resource
     */
    #drawQueue(row, resource) {
        const [pen, axis, y] = [this.#pen, this.#axis, middleOf(row)];
        for (const { from, to } of this.#capacitiesOf(resource).filter((step) => step.capacity === 0)) {
            pen.box(pen.colours.grid, from, row.top + 1, to - from, row.height - 2);
            if (to - from > pen.widthOf("closed")) {
                pen.text(pen.colours.ink, "closed", (from + to) / 2, y, "center");
            }
        }
        const bars = resource.bookings
            .map((booking) => ({ event: booking.event, row, booking }))
            .map((place) => ({ place, edges: this.edgesOf(place) }));
        for (const { place, edges } of bars) {
            const setup = Math.min(Number(place.booking.setup) / axis.scale, edges[0] - axis.left);
            if (setup > 0) {
                pen.box(pen.colours.muted, edges[0] - setup, y - 2, setup, 4);
            }
            if (edges[1] >= axis.left && edges[0] <= axis.right) {
                this.#drawBar(place, edges[0], edges[1]);
            }
        }
        this.#drawMarks(row, bars);
    }

    /**
     * The subject's own share is the dark block.
     * @param {Row} row
     * @param {Resource} resource
     */
    #drawLoad(row, resource) {
        const [pen, floor] = [this.#pen, row.top + row.height - 5];
        const most = resource.capacities.reduce((largest, step) => Math.max(largest, step.capacity), 1);
        const unit = (row.height - 12) / most;
        const steps = this.loadOf(resource).map(({ from, load }) => ({ x: this.#axis.x(from), load }));
        for (let index = 1; index < steps.length; index++) {
            const { x, load } = steps[index - 1];
            if (Math.round(steps[index].x) > Math.round(x)) {
                pen.box(pen.colours.bar, x, floor, steps[index].x - x, -Math.round(load * unit));
            }
        }
        for (const booking of resource.bookings.filter(({ event }) => event === this.#state.subject)) {
            const [from, to] = this.edgesOf({ event: booking.event, row, booking });
            pen.box(pen.colours.muted, from, floor, to - from, -booking.amount * unit);
        }
        const limit = this.#capacitiesOf(resource).flatMap(({ from, to, capacity }) =>
            [from, to].map((x) => [x, floor - capacity * unit]),
        );
        pen.line(pen.colours.ink, limit, { dashes: [5, 3] });
    }

    /**
     * The steps of a capacity that are in view, in pixels.
     * @param {Resource} resource
     */
    #capacitiesOf({ capacities }) {
        const { left, right } = this.#axis;
        const starts = capacities.map(({ from }) => (from === null ? left : Math.max(this.#axis.x(from), left)));
        return capacities
            .map(({ capacity }, index) => ({
                from: starts[index],
                to: Math.min(starts[index + 1] ?? right, right),
                capacity,
            }))
            .filter((step) => step.from < step.to);
    }
}

/**
 * The stretches that some bars cover without a gap. A crowded row has far fewer of them to fill than bars.
 * @param {{ edges: number[] }[]} bars
 */
function joined(bars) {
    /** @type {number[][]} */
    const stretches = [];
    for (const { edges } of bars) {
        const last = stretches.at(-1);
        if (last && edges[0] <= last[1] + 1) {
            last[1] = Math.max(last[1], edges[1]);
        } else {
            stretches.push([...edges]);
        }
    }
    return stretches;
}

/** @type {(row: Row) => number} */
export const middleOf = (row) => row.top + row.height / 2;

/** @type {(x: number, y: number) => number[][]} */
const diamond = (x, y) => [
    [x - MARKER_RADIUS, y],
    [x, y - MARKER_RADIUS],
    [x + MARKER_RADIUS, y],
    [x, y + MARKER_RADIUS],
];

/** @type {(from: number, to: number, y: number) => number[][]} */
const rectangle = (from, to, y) => [
    [from, y - BAR_HEIGHT / 2],
    [to, y - BAR_HEIGHT / 2],
    [to, y + BAR_HEIGHT / 2],
    [from, y + BAR_HEIGHT / 2],
];

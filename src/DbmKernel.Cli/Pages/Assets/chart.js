/**
 * @import { State } from "./state.js"
 * @import { Place, Resource, Row } from "./types"
 */
import { Axis } from "./axis.js";
import { byId } from "./dom.js";
import { Pen } from "./pen.js";
import { EDGES, earlier, later } from "./plan.js";
import { AXIS_HEIGHT, Rows } from "./rows.js";
import { middleOf, Shapes } from "./shapes.js";

const PADDING = 10;
const INDENT = 12;
const REACH = 5;

/**
 * A canvas that stays in view over a sheet as tall as all rows, so that the browser scrolls and only the rows in view
 * are drawn. One element, the handle, lies over the selected event and takes the focus.
 */
export class Chart {
    axis = new Axis();
    scroller = byId("chart", HTMLElement);
    canvas = byId("canvas", HTMLCanvasElement);
    handle = byId("handle", HTMLElement);
    pen = new Pen(this.canvas);
    /** @type {Set<Row>} */
    matches = new Set();
    #state;
    #shapes;
    #width = 0;
    #height = 0;

    /** @param {State} state */
    constructor(state) {
        this.#state = state;
        this.#shapes = new Shapes(state, this.pen, this.axis);
        this.rows = new Rows(state.plan);
        byId("sheet", HTMLElement).style.height = `${this.rows.height + PADDING}px`;
    }

    /** The time between two labels of the axis. */
    get markGap() {
        return this.#state.notation.roundGap(this.#markWidth() * this.axis.scale);
    }

    resize() {
        [this.#width, this.#height] = [this.scroller.clientWidth, this.scroller.clientHeight];
        this.pen.resize(this.#width, this.#height);
        const longest = this.rows.all.toSorted((one, other) => other.label.length - one.label.length).slice(0, 20);
        const names = Math.max(40, ...longest.map((row) => 1.15 * this.pen.widthOf(row.label) + INDENT * row.depth));
        const times = this.#span().map((ticks) => this.pen.widthOf(`${this.#state.notation.instant(ticks)} +00h00min`));
        const left = Math.min(names + 2 * PADDING, 0.25 * this.#width);
        const right = this.#width - Math.min(Math.max(...times) + 2 * PADDING, 0.3 * this.#width);
        this.axis.resize(left, Math.max(right, left + 1));
    }

    /** Shows all events, and the edges of windows that are not far beyond them. */
    fit() {
        const { plan, variables } = this.#state;
        const [first, last] = this.#span();
        const edges = variables.flatMap((event) => {
            const { window, duration = 0n } = plan.events[event];
            return [window.min, window.max === null ? null : window.max + duration].filter((edge) => edge !== null);
        });
        const reach = 4n * (last - first);
        const near = edges.filter((edge) => reach === 0n || (edge >= first - reach && edge <= last + reach));

        // With no deadline in view, there is room on the right for a delay to spread.
        this.axis.fit(near.reduce(earlier, first), near.reduce(later, last + (last - first) / 8n));
    }

    /**
     * The event at a point of the canvas, and whether the point is on its bar or marker.
     * @param {number} x
     * @param {number} y
     * @returns {{ place: Place, isHit: boolean } | null}
     */
    find(x, y) {
        const height = y + this.scroller.scrollTop;
        const [row] = y < AXIS_HEIGHT ? [] : this.rows.between(height, height);
        /** @type {(place: Place) => number} */
        const distance = (place) => {
            const [from, to] = this.#shapes.edgesOf(place);
            return x < this.axis.left || x > this.axis.right ? Infinity : Math.max(from - x, x - to, 0);
        };
        if (row?.event !== undefined) {
            const place = { event: row.event, row };
            return { place, isHit: distance(place) <= REACH };
        }
        const bookings = row?.resource && row.resource.kind !== "shared" ? row.resource.bookings : [];
        const near = bookings
            .map((booking) => ({ event: booking.event, row, booking }))
            .filter((place) => distance(place) <= REACH)
            .sort((one, other) => distance(one) - distance(other));
        return near.length > 0 ? { place: near[0], isHit: true } : null;
    }

    /**
     * Scrolls and pans no more than it must.
     * @param {Row} row
     * @param {number | undefined} event
     */
    reveal(row, event = row.event) {
        const lowest = row.top + row.height + PADDING - this.#height;
        this.scroller.scrollTop = Math.min(Math.max(this.scroller.scrollTop, lowest), row.top - AXIS_HEIGHT);
        const extent = event === undefined ? null : this.#state.extentOf(event);
        if (extent && (this.axis.x(extent[1]) < this.axis.left || this.axis.x(extent[0]) > this.axis.right)) {
            this.axis.centre(extent[0]);
        }
    }

    draw() {
        const { pen, axis } = this;
        const scroll = this.scroller.scrollTop;
        const rows = this.rows.between(scroll, scroll + this.#height);
        const below = this.#height - AXIS_HEIGHT;
        pen.box(pen.colours.paper, 0, 0, this.#width, this.#height);
        pen.within([0, AXIS_HEIGHT, this.#width, below], scroll, () => {
            for (const row of rows.filter((row) => this.#isBanded(row))) {
                pen.box(pen.colours.band, 0, row.top, this.#width, row.height);
            }
        });
        this.#drawAxis();
        this.#drawColumn(rows, 0, axis.left - 4, (row) => this.#drawName(row));
        this.#drawColumn(rows, axis.right + 4, this.#width, (row) => this.#drawValue(row));
        this.#drawColumn(rows, axis.left, axis.right, (row) => this.#shapes.drawRow(row));
        pen.within([axis.left, AXIS_HEIGHT, axis.right - axis.left, below], scroll, () => this.#drawChains(rows));
        this.#placeHandle();
    }

    /** @type {(rows: Row[], left: number, right: number, draw: (row: Row) => void) => void} */
    #drawColumn(rows, left, right, draw) {
        const height = this.#height - AXIS_HEIGHT;
        this.pen.within([left, AXIS_HEIGHT, right - left, height], this.scroller.scrollTop, () => rows.forEach(draw));
    }

    /** @param {Row} row */
    #isBanded(row) {
        return row.event === undefined ? !row.resource : row.event === this.#state.subject;
    }

    #markWidth() {
        const ends = [this.axis.left, this.axis.right].map((x) => this.axis.timeAt(x));
        const grain = this.#state.notation.roundGap(60 * this.axis.scale);
        const labels = ends.map((ticks) => this.#state.notation.instant(this.#state.notation.roundDown(ticks, grain)));
        return 7.5 * Math.max(...labels.map((label) => label.length), 5) + 3 * PADDING;
    }

    #drawAxis() {
        const { pen, axis } = this;
        const { notation } = this.#state;
        for (const mark of axis.marks(notation, this.#markWidth())) {
            const x = Math.round(axis.x(mark));
            if (x >= axis.left && x <= axis.right) {
                pen.box(pen.colours.grid, x, AXIS_HEIGHT - 4, 1, this.#height);
                pen.text(pen.colours.muted, notation.instant(mark), x, AXIS_HEIGHT / 2, "center");
            }
        }
        pen.box(pen.colours.grid, 0, AXIS_HEIGHT - 1, this.#width, 1);
    }

    /** @param {Row} row */
    #drawName(row) {
        const { pen } = this;
        const x = PADDING + INDENT * row.depth;
        const isBold = this.#isBanded(row) || this.#state.spans.has(row.event ?? 0);
        if (this.matches.has(row)) {
            pen.box(pen.colours.window, 0, row.top + 2, this.axis.left, row.height - 4);
            pen.box(pen.colours.ink, 0, row.top + 2, 3, row.height - 4);
        }
        pen.text(pen.colours.ink, row.label, x, middleOf(row), "left", isBold);
    }

    /** @param {Row} row */
    #drawValue(row) {
        const [pen, state, y] = [this.pen, this.#state, middleOf(row)];
        const x = this.axis.right + PADDING;
        if (row.resource) {
            pen.text(pen.colours.muted, this.#describeLoad(row.resource), x, y);
        } else if (row.event !== undefined) {
            const change = state.spans.has(row.event) ? 0n : state.values[row.event] - state.start[row.event];
            const text = change === 0n ? "" : ` ${state.notation.change(change)}`;
            pen.text(change === 0n ? pen.colours.ink : pen.colours.moved, state.show(row.event) + text, x, y);
        }
    }

    /** @param {Resource} resource */
    #describeLoad(resource) {
        if (resource.kind === "shared") {
            const peak = this.#shapes.loadOf(resource).reduce((most, step) => Math.max(most, step.load), 0);
            return `peak ${peak} of ${resource.capacities.reduce((most, step) => Math.max(most, step.capacity), 0)}`;
        }
        const busy = resource.bookings.reduce((total, booking) => total + booking.length, 0n);
        const isPassed = resource.kind === "point" || (busy === 0n && resource.bookings.length > 0);
        return isPassed ? `${resource.bookings.length} passing` : `busy ${this.#state.notation.duration(busy)}`;
    }

    /** @param {Row[]} inView */
    #drawChains(inView) {
        const { stop, subject, selected, network } = this.#state;
        for (const edge of EDGES) {
            const places = network.chain(subject ?? 0, edge).flatMap(({ event }) => {
                const row = this.rows.ofEvent.get(event);
                return row ? [{ event, row }] : [];
            });
            this.#shapes.drawChain(places, inView, stop?.event === subject && stop?.edge === edge);
        }
        if (stop?.edge && selected) {
            this.#shapes.drawStop(selected, stop.edge === "min" ? 0 : 1);
        }
    }

    #placeHandle() {
        const { selected, plan, values } = this.#state;
        this.handle.hidden = !selected;
        if (!selected) {
            return;
        }
        const { event, row } = selected;
        const { left, right } = this.axis;
        const [from, to] = this.#shapes.edgesOf(selected).map((x) => Math.min(Math.max(x, left), right));
        const { label, window } = plan.events[event];
        Object.assign(this.handle.style, {
            left: `${from}px`,
            top: `${row.top + 3}px`,
            width: `${to - from}px`,
            height: `${row.height - 6}px`,
        });
        Object.assign(this.handle, {
            ariaLabel: label,
            ariaValueNow: `${values[event]}`,
            ariaValueMin: `${window.min ?? -plan.limit}`,
            ariaValueMax: `${window.max ?? plan.limit}`,
            ariaValueText: this.#state.show(event),
            ariaReadOnly: `${!this.#state.canMove(event)}`,
        });
    }

    /** @returns {[bigint, bigint]} */
    #span() {
        const times = this.#state.variables.flatMap((event) => this.#state.extentOf(event));
        return [times.reduce(earlier, times[0] ?? 0n), times.reduce(later, times[0] ?? 0n)];
    }
}

/** @import { Plan, Row } from "./types" */

export const AXIS_HEIGHT = 26;
const ROW_HEIGHT = 26;
const PROFILE_HEIGHT = 58;

/** The rows of the chart from the top: the resources, and then the events. */
export class Rows {
    /** @type {Row[]} */
    all = [];
    /** @type {Map<number, Row>} */
    ofEvent = new Map();
    height = AXIS_HEIGHT;

    /** @param {Plan} plan */
    constructor({ resources, events, shown }) {
        if (resources.length > 0) {
            this.#add({ label: "Resources" });
            for (const resource of resources) {
                const height = resource.kind === "shared" ? PROFILE_HEIGHT : ROW_HEIGHT;
                this.#add({ label: resource.label, resource, height });
            }
            this.#add({ label: "Events" });
        }
        for (const event of shown) {
            const { label, parent = 0 } = events[event];
            const depth = (this.ofEvent.get(parent)?.depth ?? -1) + 1;
            this.ofEvent.set(event, this.#add({ label, event, depth }));
        }
    }

    /**
     * Those that reach into a range of heights.
     * @param {number} top
     * @param {number} bottom
     */
    between(top, bottom) {
        return this.all.filter((row) => row.top <= bottom && row.top + row.height > top);
    }

    /** @param {Partial<Row> & { label: string }} fields */
    #add(fields) {
        const row = { top: this.height, height: ROW_HEIGHT, depth: 0, ...fields };
        this.all.push(row);
        this.height += row.height;
        return row;
    }
}

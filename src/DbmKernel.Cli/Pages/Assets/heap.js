/** @typedef {{ key: bigint, vertex: number }} Entry */

/** A binary heap with the least key on top. */
export class Heap {
    /** @type {Entry[]} */
    #entries = [];

    /** @param {Entry} entry */
    push(entry) {
        const entries = this.#entries;
        let hole = entries.length;
        while (hole > 0 && entries[(hole - 1) >> 1].key > entry.key) {
            entries[hole] = entries[(hole - 1) >> 1];
            hole = (hole - 1) >> 1;
        }
        entries[hole] = entry;
    }

    pop() {
        const entries = this.#entries;
        const last = entries.pop();
        if (last === undefined || entries.length === 0) {
            return last;
        }
        const least = entries[0];
        let hole = 0;
        for (let child = 1; child < entries.length; child = 2 * hole + 1) {
            if (child + 1 < entries.length && entries[child + 1].key < entries[child].key) {
                child++;
            }
            if (entries[child].key >= last.key) {
                break;
            }
            entries[hole] = entries[child];
            hole = child;
        }
        entries[hole] = last;
        return least;
    }
}

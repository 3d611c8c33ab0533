/** @import { Notation } from "./notation.js" */
import { earlier, later } from "./plan.js";

const FINEST_SCALE = 1 / 200;
const COARSEST_SCALE = 2 ** 55;
const FARTHEST_TIME = 2n ** 65n;
const FARTHEST_PIXEL = 10_000;

/** Maps ticks to pixels. Ticks are subtracted before they become doubles, so large times keep their differences. */
export class Axis {
    left = 0;
    right = 1;
    /** Ticks to a pixel. */
    scale = 1;
    /** The time at the left edge is this and a fraction. */
    #first = 0n;
    #fraction = 0;

    /** @param {bigint} ticks */
    x(ticks) {
        const offset = (Number(ticks - this.#first) - this.#fraction) / this.scale;
        return this.left + Math.min(Math.max(offset, -FARTHEST_PIXEL), FARTHEST_PIXEL);
    }

    /** @param {number} x */
    timeAt(x) {
        return this.#first + BigInt(Math.round(this.#fraction + (x - this.left) * this.scale));
    }

    /** @param {number} pixels */
    pan(pixels) {
        const ticks = this.#fraction + pixels * this.scale;
        this.#first = later(-FARTHEST_TIME, earlier(this.#first + BigInt(Math.floor(ticks)), FARTHEST_TIME));
        this.#fraction = ticks - Math.floor(ticks);
    }

    /** @param {number} factor */
    zoom(factor, around = (this.left + this.right) / 2) {
        this.pan(around - this.left);
        this.scale = Math.min(Math.max(this.scale / factor, FINEST_SCALE), COARSEST_SCALE);
        this.pan(this.left - around);
    }

    /**
     * Keeps the same times in view.
     * @param {number} left
     * @param {number} right
     */
    resize(left, right) {
        this.scale *= (this.right - this.left) / (right - left);
        [this.left, this.right] = [left, right];
    }

    /**
     * @param {bigint} first
     * @param {bigint} last
     */
    fit(first, last) {
        const width = this.right - this.left;
        this.scale = Math.max(Number(last - first), 4) / (0.9 * width);
        this.centre((first + last) / 2n);
    }

    /** @param {bigint} ticks */
    centre(ticks) {
        [this.#first, this.#fraction] = [ticks, 0];
        this.pan((this.left - this.right) / 2);
    }

    /**
     * Round times in view, at least some pixels apart.
     * @param {Notation} notation
     * @param {number} pixels
     */
    marks(notation, pixels) {
        const gap = notation.roundGap(pixels * this.scale);
        const last = this.timeAt(this.right);
        const marks = [];
        for (let mark = notation.roundDown(this.#first, gap); mark <= last; mark += gap) {
            marks.push(mark);
        }
        return marks;
    }
}

/** @import { CalendarData } from "./types" */

const SECONDS_IN_A_DAY = 86_400;
const LAST_MOMENT = 315_537_897_599;

/** Working time, as the library's `WorkCalendar` counts it. Moments are seconds from the year 1 to the year 9999. */
export class Calendar {
    #hours;
    #holidays;
    #workOfWeekday;
    #workBeforeStart;

    /** @param {CalendarData} data */
    constructor({ start, hours, holidays }) {
        this.#hours = hours;
        this.#holidays = holidays;
        this.#workOfWeekday = hours.map((periods) => sum(periods.map(([from, to]) => to - from)));
        this.#workBeforeStart = this.#workBefore(start);
    }

    /**
     * The first moment by which some seconds of work since the start have been done, or null if there is none.
     * @param {number} work
     */
    momentAfter(work) {
        const total = this.#workBeforeStart + work;
        if (total <= 0 || total > this.#workBefore(LAST_MOMENT)) {
            return null;
        }
        let [low, high] = [0, LAST_MOMENT];
        while (high - low > 1) {
            const middle = Math.floor((low + high) / 2);
            [low, high] = this.#workBefore(middle) < total ? [middle, high] : [low, middle];
        }
        return high;
    }

    /** @param {number} moment */
    #workBefore(moment) {
        // Yesterday's last period may still be running.
        const today = Math.floor(moment / SECONDS_IN_A_DAY);
        const yesterday = Math.max(0, today - 1);
        const weeks = Math.floor(yesterday / 7) * sum(this.#workOfWeekday);
        const days = sum(this.#workOfWeekday.slice(0, yesterday % 7));
        const lost = sum(this.#holidays.filter((day) => day < yesterday).map((day) => this.#workOfWeekday[day % 7]));
        return weeks + days - lost + this.#workOn(yesterday, moment) + this.#workOn(yesterday + 1, moment);
    }

    /**
     * @param {number} day
     * @param {number} until
     */
    #workOn(day, until) {
        const second = until - day * SECONDS_IN_A_DAY;
        const periods = this.#holidays.includes(day) ? [] : this.#hours[day % 7];
        return sum(periods.map(([from, to]) => Math.min(Math.max(second, from), to) - from));
    }
}

/** @type {(numbers: number[]) => number} */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

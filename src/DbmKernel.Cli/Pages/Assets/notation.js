/** @import { NotationData } from "./types" */
import { Calendar } from "./calendar.js";
import { magnitude } from "./plan.js";

const DAYS_BEFORE_1970 = 719_162n;
const DAYS_BEFORE_10000 = 3_652_059n;
const ROUND_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 43_200];

/** Writes ticks as the library's `Notation` does. A tick is `step` units, and `perOne` units make 1, or a second. */
export class Notation {
    #data;
    #step;
    #perOne;
    #calendar;

    /** @param {NotationData} data */
    constructor(data) {
        const [above, below = "1"] = data.step.split("/");
        const [whole, decimals = ""] = above.split(".");
        this.#data = data;
        this.#step = BigInt(whole + decimals);
        this.#perOne = BigInt(below) * 10n ** BigInt(decimals.length);
        this.#calendar = data.calendar && new Calendar(data.calendar);
    }

    /**
     * A decimal or, if it is none, a fraction.
     * @param {bigint} ticks
     */
    exact(ticks) {
        return writeRatio(ticks * this.#step, this.#perOne);
    }

    /** @param {bigint} ticks */
    duration(ticks) {
        if (this.#data.kind === "plain") {
            return this.exact(ticks);
        }
        const lengths = { d: this.#data.day ?? 0, h: 3600, min: 60 };
        let rest = magnitude(ticks) * this.#step;
        let text = ticks < 0n ? "-" : "";
        for (const [name, seconds] of Object.entries(lengths).filter(([, length]) => length > 0)) {
            const units = BigInt(seconds) * this.#perOne;
            text += rest >= units ? `${rest / units}${name}` : "";
            rest %= units;
        }
        return rest > 0n || ticks === 0n ? `${text}${writeRatio(rest, this.#perOne)}s` : text;
    }

    /** @param {bigint} ticks */
    change(ticks) {
        return `${ticks > 0n ? "+" : ""}${this.duration(ticks)}`;
    }

    /** @param {bigint} ticks */
    instant(ticks, isEnd = false) {
        const units = ticks * this.#step;
        if (this.#calendar) {
            return this.#workingDate(this.#calendar, units, isEnd) ?? this.duration(ticks);
        }
        if (this.#data.kind === "date") {
            const epoch = DAYS_BEFORE_1970 * 86_400n + BigInt(this.#data.utcOffset ?? 0);
            return this.#date(units + epoch * this.#perOne) ?? this.duration(ticks);
        }
        const sign = ticks < 0n ? "-" : "";
        return this.#data.kind === "clock" ? sign + this.#clock(magnitude(units)) : this.duration(ticks);
    }

    /**
     * The least round number of ticks that is at least this large.
     * @param {number} least
     */
    roundGap(least) {
        const day = this.#data.day ?? 86_400;
        const seconds = this.#data.kind === "plain" ? [] : [...ROUND_SECONDS.filter((gap) => day % gap === 0), day];
        const gaps = seconds
            .map((gap) => BigInt(gap) * this.#perOne)
            .filter((units) => units % this.#step === 0n)
            .map((units) => units / this.#step);
        const decimal = decimalGap(1n, least);
        if (gaps.length === 0 || decimal < gaps[0]) {
            return decimal;
        }
        return gaps.find((gap) => gap >= least) ?? decimalGap(gaps[gaps.length - 1], least);
    }

    /**
     * The multiple of a gap at or before a time, on the clock that the time is written by.
     * @param {bigint} ticks
     * @param {bigint} gap
     */
    roundDown(ticks, gap) {
        const local = ticks + (BigInt(this.#data.utcOffset ?? 0) * this.#perOne) / this.#step;
        return ticks - remainder(local, gap);
    }

    /**
     * At a break, an end is before it and a start after it.
     * @param {Calendar} calendar
     * @param {bigint} units
     * @param {boolean} isEnd
     */
    #workingDate(calendar, units, isEnd) {
        const fraction = remainder(units, this.#perOne);
        const ahead = isEnd && fraction === 0n && units !== 0n ? 0 : 1;
        const moment = calendar.momentAfter(Number((units - fraction) / this.#perOne) + ahead);
        return moment === null ? null : this.#date(BigInt(moment - ahead) * this.#perOne + fraction);
    }

    /** @param {bigint} sinceYearOne */
    #date(sinceYearOne) {
        const perDay = 86_400n * this.#perOne;
        const day = sinceYearOne / perDay;
        if (sinceYearOne < 0n || day >= DAYS_BEFORE_10000) {
            return null;
        }
        const date = new Date(Number(day - DAYS_BEFORE_1970) * 86_400_000).toISOString().slice(0, 10);
        return `${date}T${this.#clock(sinceYearOne % perDay)}${this.#offset()}`;
    }

    #offset() {
        const seconds = this.#data.utcOffset;
        if (!seconds) {
            return seconds === 0 ? "Z" : "";
        }
        return `${seconds < 0 ? "-" : "+"}${this.#clock(BigInt(Math.abs(seconds)) * this.#perOne)}`;
    }

    /** @param {bigint} units */
    #clock(units) {
        const perMinute = 60n * this.#perOne;
        const minutes = units / perMinute;
        const rest = units % perMinute;
        const text = [minutes / 60n, minutes % 60n].map((count) => `${count}`.padStart(2, "0")).join(":");
        const padding = rest < 10n * this.#perOne ? "0" : "";
        return rest === 0n ? text : `${text}:${padding}${writeRatio(rest, this.#perOne)}`;
    }
}

/** @type {(number: bigint, divisor: bigint) => bigint} */
const remainder = (number, divisor) => ((number % divisor) + divisor) % divisor;

/** @type {(one: bigint, other: bigint) => bigint} */
const commonDivisor = (one, other) => (other === 0n ? one : commonDivisor(other, one % other));

/** @type {(unit: bigint, least: number) => bigint} */
const decimalGap = (unit, least) =>
    [unit, 2n * unit, 5n * unit].find((gap) => gap >= least) ?? decimalGap(10n * unit, least);

/**
 * @param {bigint} above
 * @param {bigint} below
 */
function writeRatio(above, below) {
    // A denominator has fewer factors of 2 or 5 than it has bits.
    const places = below.toString(2).length;
    const scaled = magnitude(above) * 10n ** BigInt(places);
    if (scaled % below !== 0n) {
        const common = commonDivisor(magnitude(above), below);
        return `${above / common}/${below / common}`;
    }
    const digits = `${scaled / below}`.padStart(places + 1, "0");
    const decimals = digits.slice(-places).replace(/0+$/, "");
    return `${above < 0n ? "-" : ""}${digits.slice(0, -places)}${decimals ? "." : ""}${decimals}`;
}

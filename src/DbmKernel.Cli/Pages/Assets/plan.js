/** @import { Plan, Values, Window } from "./types" */

export const EDGES = /** @type {const} */ (["min", "max"]);

/**
 * Turns the page's JSON into a plan with exact ticks.
 * @param {string} json
 * @returns {Plan}
 */
export function readPlan(json) {
    /** @type {Plan<string>} */
    const plan = JSON.parse(json);
    return {
        ...plan,
        limit: BigInt(plan.limit),
        events: plan.events.map((event) => ({
            ...event,
            value: BigInt(event.value),
            window: readWindow(event.window),
            held: event.held && readWindow(event.held),
            duration: event.duration === undefined ? undefined : BigInt(event.duration),
        })),
        lags: plan.lags.map(([before, after, gap, line]) => [before, after, BigInt(gap), line]),
        resources: plan.resources.map((resource) => ({
            ...resource,
            capacities: resource.capacities.map((step) => ({ ...step, from: readLimit(step.from) })),
            bookings: resource.bookings.map((booking) => ({
                ...booking,
                offset: BigInt(booking.offset),
                length: BigInt(booking.length),
                setup: BigInt(booking.setup),
            })),
        })),
    };
}

/**
 * From the first start to the last end of the tasks under each summary.
 * @param {Plan} plan
 * @param {Values} values
 */
export function spansOfSummaries({ events, shown }, values) {
    /** @type {Map<number, [bigint, bigint]>} */
    const spans = new Map();
    for (const task of shown.filter((event) => events[event].parent !== undefined && !events[event].isSummary)) {
        const start = values[task];
        const end = start + (events[task].duration ?? 0n);
        for (let summary = events[task].parent; summary !== undefined; summary = events[summary].parent) {
            const [first, last] = spans.get(summary) ?? [start, end];
            spans.set(summary, [earlier(first, start), later(last, end)]);
        }
    }
    return spans;
}

/** @type {(one: bigint, other: bigint) => bigint} */
// biome-ignore lint/complexity/useMathMinMax: Math takes no bigint.
export const earlier = (one, other) => (one < other ? one : other);

/** @type {(one: bigint, other: bigint) => bigint} */
// biome-ignore lint/complexity/useMathMinMax: Math takes no bigint.
export const later = (one, other) => (one > other ? one : other);

/** @type {(ticks: bigint) => bigint} */
export const magnitude = (ticks) => (ticks < 0n ? -ticks : ticks);

/** @type {(held: Window | undefined) => boolean} */
export const isCritical = (held) => held !== undefined && held.min !== null && held.min === held.max;

/** @type {(ticks: string | null) => bigint | null} */
const readLimit = (ticks) => (ticks === null ? null : BigInt(ticks));

/** @type {(window: Window<string>) => Window} */
const readWindow = ({ min, max }) => ({ min: readLimit(min), max: readLimit(max) });

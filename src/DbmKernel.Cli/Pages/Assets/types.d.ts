// What the tool writes into a page. JSON holds ticks as decimal strings, since a double loses them past 2^53.

/** An open end is null. */
export type Window<Ticks = bigint> = { min: Ticks | null; max: Ticks | null };

/** A vertex of the network. The first is the origin. */
export type Event<Ticks = bigint> = {
    name: string;
    /** The name with its control characters spelled out. */
    label: string;
    value: Ticks;
    window: Window<Ticks>;
    /** The window in which the objective keeps its value. */
    held?: Window<Ticks> | undefined;
    /** In working time, an end is shown before a break and not after it. */
    isEnd?: boolean;
    /** Set for a task. */
    duration?: Ticks | undefined;
    uses?: { name: string; label: string; amount: number }[];
    job?: number;
    isSummary?: boolean;
    /** The summary that it is under. */
    parent?: number;
};

/** `after - before >= gap`, by the line with this place in `lines`. */
export type Lag<Ticks = bigint> = [before: number, after: number, gap: Ticks, line: number];

/** A hold on a resource, which starts `offset` after its event. */
export type Booking<Ticks = bigint> = { event: number; offset: Ticks; length: Ticks; setup: Ticks; amount: number };

export type Resource<Ticks = bigint> = {
    label: string;
    kind: "machine" | "point" | "shared";
    capacities: { from: Ticks | null; capacity: number }[];
    bookings: Booking<Ticks>[];
};

/** Days count from the year 1, which starts on a Monday, and all else is in seconds. */
export type CalendarData = { start: number; hours: [start: number, end: number][][]; holidays: number[] };

export type NotationData = {
    kind: "plain" | "duration" | "clock" | "date";
    /** A decimal, or a fraction such as `1/3`. */
    step: string;
    /** The seconds that `d` stands for. */
    day?: number;
    utcOffset?: number;
    calendar?: CalendarData;
};

export type Plan<Ticks = bigint> = {
    file: string;
    notation: NotationData;
    /** The largest magnitude of a value that the library takes. */
    limit: Ticks;
    canMove: boolean;
    events: Event<Ticks>[];
    /** The events that have a row, in order. */
    shown: number[];
    lags: Lag<Ticks>[];
    /** The resource is empty unless the line counts by its place in the order found. */
    lines: [number: number, text: string, resource: string][];
    resources: Resource<Ticks>[];
    /** The members of a saved plan that no move changes, as a JSON object. */
    saved: string;
};

/** A time for each event. A move makes a new array. */
export type Values = readonly bigint[];

/** Which end of a window. */
export type Edge = "min" | "max";

/** A row of the chart, with its place in pixels. */
export type Row = { label: string; top: number; height: number; depth: number; event?: number; resource?: Resource };

/** An event where it is drawn: on its own row, or as a booking on a resource's. */
export type Place = { event: number; row: Row; booking?: Booking };

/** Why a move ended short of its target. With no edge, a value would have passed the library's limit. */
export type Stop = { event: number; edge: Edge | null };

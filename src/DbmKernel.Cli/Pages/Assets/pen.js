const COLOURS = /** @type {const} */ (["paper", "ink", "muted", "grid", "band", "window", "bar", "moved", "stop"]);
const FONT = "12px system-ui, sans-serif";

/** Steps of this many degrees keep neighbouring hues far apart, however many there are. */
const GOLDEN_ANGLE = 137.508;

/** @typedef {string | CanvasPattern} Fill */

/** Draws shapes on a canvas, in CSS pixels and the style sheet's colours. */
export class Pen {
    colours = /** @type {Record<(typeof COLOURS)[number], string>} */ ({});
    /** @type {Fill} */
    stripes = "";
    #canvas;
    #context;
    #isDark = false;
    /** @type {string[]} */
    #colourOfHue = [];
    /** @type {Map<string, number>} */
    #widths = new Map();

    /** @param {HTMLCanvasElement} canvas */
    constructor(canvas) {
        this.#canvas = canvas;
        this.#context = contextOf(canvas, { alpha: false });
        this.#context.font = FONT;
    }

    /** @param {boolean} isDark */
    takeTheme(isDark) {
        // A custom property is resolved for the theme only where a colour is expected.
        for (const name of COLOURS) {
            this.#canvas.style.color = `var(--${name})`;
            this.colours[name] = getComputedStyle(this.#canvas).color;
        }
        const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
        const context = contextOf(tile);
        context.strokeStyle = this.colours.moved;
        context.stroke(new Path2D("M-1 7L7-1M-1 1L1-1M5 7L7 5"));
        this.stripes = this.#context.createPattern(tile, "repeat") ?? this.colours.moved;
        this.#isDark = isDark;
        this.#colourOfHue = [];
    }

    /** @param {number | undefined} job */
    colourOf(job) {
        if (job === undefined) {
            return this.colours.bar;
        }
        const hue = Math.round(job * GOLDEN_ANGLE + 210) % 360;
        if (!this.#colourOfHue[hue]) {
            // The context gives a colour back in the form that it reads fastest.
            this.#context.fillStyle = `hsl(${hue} ${this.#isDark ? "40% 32%" : "62% 76%"})`;
            this.#colourOfHue[hue] = this.#context.fillStyle;
        }
        return this.#colourOfHue[hue];
    }

    /**
     * @param {number} width
     * @param {number} height
     */
    resize(width, height) {
        Object.assign(this.#canvas.style, { width: `${width}px`, height: `${height}px` });
        this.#canvas.width = Math.round(width * devicePixelRatio);
        this.#canvas.height = Math.round(height * devicePixelRatio);
        this.#context.scale(devicePixelRatio, devicePixelRatio);
        Object.assign(this.#context, { font: FONT, textBaseline: "middle" });
    }

    /** @param {string} text */
    widthOf(text) {
        const width = this.#widths.get(text) ?? this.#context.measureText(text).width;
        this.#widths.set(text, width);
        return width;
    }

    /**
     * Draws within a rectangle, with the sheet scrolled by some pixels.
     * @type {(area: [x: number, y: number, width: number, height: number], scroll: number, draw: () => void) => void}
     */
    within(area, scroll, draw) {
        this.#context.save();
        this.#context.beginPath();
        this.#context.rect(...area);
        this.#context.clip();
        this.#context.translate(0, -scroll);
        draw();
        this.#context.restore();
    }

    /**
     * Its sides lie on whole pixels, which is sharper and far faster to fill.
     * @type {(fill: Fill, x: number, y: number, width: number, height: number) => void}
     */
    box(fill, x, y, width, height) {
        this.#context.fillStyle = fill;
        this.#context.fillRect(Math.round(x), y, Math.round(x + width) - Math.round(x), height);
    }

    /** @type {(colour: string, points: number[][], style?: { width?: number, dashes?: number[] }) => void} */
    line(colour, points, { width = 1, dashes = [] } = {}) {
        this.#trace(points);
        Object.assign(this.#context, { strokeStyle: colour, lineWidth: width });
        this.#context.setLineDash(dashes);
        this.#context.stroke();
    }

    /** @type {(fill: Fill, points: number[][]) => void} */
    polygon(fill, points) {
        this.#trace(points);
        this.#context.fillStyle = fill;
        this.#context.fill();
    }

    /** @type {(colour: string, text: string, x: number, y: number, align?: CanvasTextAlign, bold?: boolean) => void} */
    text(colour, text, x, y, align = "left", bold = false) {
        Object.assign(this.#context, { fillStyle: colour, textAlign: align, font: bold ? `bold ${FONT}` : FONT });
        this.#context.fillText(text, x, y);
        this.#context.font = FONT;
    }

    /** @param {number[][]} points */
    #trace(points) {
        this.#context.beginPath();
        for (const [x, y] of points) {
            this.#context.lineTo(x, y);
        }
    }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {CanvasRenderingContext2DSettings} settings
 */
function contextOf(canvas, settings = {}) {
    const context = canvas.getContext("2d", settings);
    if (!context) {
        throw new Error("This browser cannot draw on a canvas.");
    }
    return context;
}

/**
 * @import { Chart } from "./chart.js"
 * @import { State } from "./state.js"
 */

/** A press that travels less than this many pixels is a click. */
const CLICK_DISTANCE = 3;
const WHEEL_LINE = 16;

/**
 * A drag on an event moves it, and one anywhere else pans. The wheel zooms with Ctrl, as a pinch does.
 * @param {State} state
 * @param {Chart} chart
 */
export function listenToPointer(state, chart) {
    const { canvas, axis } = chart;
    /** @type {((pointer: PointerEvent) => void) | null} */
    let drag = null;

    /** @type {(event: number, press: PointerEvent) => (pointer: PointerEvent) => void} */
    function moving(event, press) {
        const from = state.values;
        const grip = axis.timeAt(press.offsetX) - from[event];
        let hasLeft = false;
        return (pointer) => {
            const isNear = Math.abs(pointer.offsetX - press.offsetX) < CLICK_DISTANCE;
            hasLeft ||= !isNear;

            // A pixel may be many ticks, so the time snaps to a round one.
            const grain = state.notation.roundGap(axis.scale);
            const target = state.notation.roundDown(axis.timeAt(pointer.offsetX) - grip + grain / 2n, grain);
            if (hasLeft) {
                state.move(event, isNear ? from[event] : target, from);
            }
        };
    }

    /** @type {(press: PointerEvent) => (pointer: PointerEvent) => void} */
    function panning(press) {
        let last = press;
        return (pointer) => {
            axis.pan(last.clientX - pointer.clientX);
            chart.scroller.scrollTop += last.clientY - pointer.clientY;
            last = pointer;
            state.changed();
        };
    }

    /** @param {PointerEvent} pointer */
    function hover(pointer) {
        const found = chart.find(pointer.offsetX, pointer.offsetY);
        canvas.style.cursor = found?.isHit && state.canMove(found.place.event) ? "ew-resize" : "";
        if (found?.place.event !== state.hovered?.event) {
            state.hovered = found?.place ?? null;
            state.changed();
        }
    }

    function cancel() {
        if (drag) {
            drag = null;
            state.cancelGesture();
        }
    }

    canvas.addEventListener("pointerdown", (press) => {
        if (press.button !== 0 || !press.isPrimary) {
            return;
        }
        const found = chart.find(press.offsetX, press.offsetY);
        if (found) {
            state.select(found.place);
        }
        state.beginGesture();
        drag = found?.isHit && state.canMove(found.place.event) ? moving(found.place.event, press) : panning(press);
        canvas.setPointerCapture(press.pointerId);
    });
    canvas.addEventListener("mousedown", (press) => {
        press.preventDefault();
        chart.handle.focus({ preventScroll: true });
    });
    canvas.addEventListener("pointermove", (pointer) => pointer.isPrimary && (drag ?? hover)(pointer));
    canvas.addEventListener("pointerup", () => {
        drag = null;
    });
    canvas.addEventListener("pointercancel", cancel);
    canvas.addEventListener("pointerleave", () => {
        state.hovered = null;
        state.changed();
    });
    document.addEventListener("keydown", (key) => key.key === "Escape" && cancel());
    canvas.addEventListener("wheel", (wheel) => turn(wheel, state, chart), { passive: false });
}

/**
 * @param {WheelEvent} wheel
 * @param {State} state
 * @param {Chart} chart
 */
function turn(wheel, state, { axis }) {
    const unit = wheel.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
    if (wheel.ctrlKey || wheel.metaKey) {
        axis.zoom(2 ** ((-wheel.deltaY * unit) / 200), wheel.offsetX);
    } else if (wheel.shiftKey || Math.abs(wheel.deltaX) > Math.abs(wheel.deltaY)) {
        axis.pan((wheel.deltaX || wheel.deltaY) * unit);
    } else {
        return;
    }
    wheel.preventDefault();
    state.changed();
}

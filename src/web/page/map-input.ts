// Pointing at boxes, and strokes over them, by mouse, finger or keyboard.
import { leastIndex } from 'd3';
import { BOXES_CLASS } from '../../report/shared/box-map/chart.js';
import type { BoxLayout } from '../../report/shared/box-map/layout.js';

interface MapListener {
  point(box: number | undefined): void;
  /** Called again whenever the stroke gains a box. */
  stroke(boxes: ReadonlySet<number>, isNew: boolean): void;
  layout(): BoxLayout | undefined;
}

/** A pointer reaches a box from this far beyond its edge. */
const REACH_PIXELS = 8;
const STEP_PIXELS = 3;
const KEY_STEPS = new Map([
  ['ArrowRight', 1],
  ['ArrowUp', 1],
  ['ArrowLeft', -1],
  ['ArrowDown', -1],
  ['PageUp', 10],
  ['PageDown', -10],
  ['Home', -Infinity],
  ['End', Infinity],
]);

const DIRECTIONS = new Map([
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, 1]],
  ['ArrowLeft', [-1, 0]],
  ['ArrowDown', [0, -1]],
]);

/** The nearest box in a direction, preferring one straight ahead; or the same box, at an edge. */
function nextTowards({ boxes }: BoxLayout, from: number, [across, up]: readonly number[]): number {
  const costs = boxes.map(({ x, y }) => {
    const [right, above] = [x - boxes[from].x, y - boxes[from].y];
    const ahead = right * across + above * up;
    return ahead > 1e-6 ? ahead + 3 * Math.abs(right * up - above * across) : Infinity;
  });
  const least = Math.min(...costs);
  return least < Infinity ? costs.indexOf(least) : from;
}

export function marksIn(holder: HTMLElement): Element[] {
  return [...(holder.querySelector(`.${BOXES_CLASS}`)?.children ?? [])];
}

export function listenToMap(holder: HTMLElement, listener: MapListener): void {
  let cursor = 0;
  let stroke: { boxes: Set<number>; last: { x: number; y: number } } | undefined;

  const finder = (): ((x: number, y: number) => number | undefined) => {
    const outlines = marksIn(holder).map((mark) => mark.getBoundingClientRect());
    return (x, y) => {
      const gap = (r: DOMRect): number =>
        Math.hypot(Math.max(0, r.left - x, x - r.right), Math.max(0, r.top - y, y - r.bottom));
      // Where outlines overlap, the nearer centre wins.
      const offCentre = (r: DOMRect): number => Math.hypot(r.x + r.width / 2 - x, r.y + r.height / 2 - y);
      const box = leastIndex(outlines, (r) => gap(r) + offCentre(r) / 1000) ?? -1;
      return box >= 0 && gap(outlines[box]) < REACH_PIXELS ? box : undefined;
    };
  };
  const moveTo = ({ x, y }: PointerEvent): void => {
    const boxAt = finder();
    const box = boxAt(x, y);
    cursor = box ?? cursor;
    listener.point(box);
    if (!stroke) return;
    // A quick stroke reports few points, and would otherwise jump over boxes.
    const { boxes, last } = stroke;
    const [before, steps] = [boxes.size, Math.max(1, Math.ceil(Math.hypot(x - last.x, y - last.y) / STEP_PIXELS))];
    for (let step = 1; step <= steps; step++) {
      const crossed = boxAt(last.x + ((x - last.x) * step) / steps, last.y + ((y - last.y) * step) / steps);
      if (crossed !== undefined) boxes.add(crossed);
    }
    stroke.last = { x, y };
    if (boxes.size > before) listener.stroke(boxes, before === 0);
  };

  holder.onpointerdown = (event) => {
    if (event.button !== 0) return;
    holder.setPointerCapture(event.pointerId);
    stroke = { boxes: new Set(), last: event };
    moveTo(event);
  };
  holder.onpointermove = moveTo;
  holder.onpointerup = holder.onpointercancel = () => (stroke = undefined);
  holder.onpointerleave = ({ pointerType }) => pointerType === 'mouse' && listener.point(undefined);
  holder.onblur = () => listener.point(undefined);

  const stepBy = (step: number): void => {
    cursor = Math.max(0, Math.min(marksIn(holder).length - 1, cursor + step));
    listener.point(cursor);
  };
  let keyed: Set<number> | undefined;
  holder.onfocus = () => stepBy(0);
  holder.onkeydown = (event) => {
    const step = KEY_STEPS.get(event.key);
    const isPress = event.key === ' ' || event.key === 'Enter';
    if (step === undefined && !isPress) return;
    event.preventDefault();
    // With Shift, the arrows draw one stroke.
    const isNew = isPress || !keyed;
    keyed = isPress || event.shiftKey ? (isNew ? new Set([cursor]) : keyed) : undefined;
    const [layout, direction] = [listener.layout(), DIRECTIONS.get(event.key)];
    stepBy(
      layout && direction && layout.kind !== 'chain' ? nextTowards(layout, cursor, direction) - cursor : (step ?? 0),
    );
    if (keyed) listener.stroke(keyed.add(cursor), isNew);
  };
}

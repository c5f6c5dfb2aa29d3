import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { chainOf, neighboursFrom } from '../../src/habitat/network.js';
import { BOXES_CLASS, boxMap } from '../../src/report/shared/box-map/chart.js';
import { boxLayout } from '../../src/report/shared/box-map/layout.js';
import { chartSvg } from '../../src/report/shared/charts/svg.js';
import { tabulate } from '../../src/statistics/vectors.js';

function layoutOf(count, junctions = [], fieldsOf = () => ({})) {
  const boxes = tabulate(count, (box) => ({ name: String(box + 1), ...fieldsOf(box) }));
  return boxLayout({ boxes, network: chainOf(Array(count).fill(10), junctions) });
}
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const closest = ({ boxes }) =>
  Math.min(...boxes.map((a, at) => Math.min(...boxes.slice(0, at).map((b) => apart(a, b)))));
const span = ({ boxes }, axis) => Math.max(...boxes.map((b) => b[axis])) - Math.min(...boxes.map((b) => b[axis]));

describe('the layout', () => {
  test('South Georgia is two open rings, side by side, with no box on another', () => {
    // prettier-ignore
    const layout = layoutOf(77, [[0, 17], [22, 76]]);
    const xs = layout.boxes.map(({ x }) => x);
    expect(closest(layout)).toBeGreaterThan(0.8);
    expect(Math.max(...xs.slice(0, 18))).toBeLessThan(Math.min(...xs.slice(22)));
    expect(Math.max(...layout.links.map(([a, b]) => apart(layout.boxes[a], layout.boxes[b])))).toBeLessThan(2);
  });

  test('a long chain winds into a block without touching itself', () => {
    const layout = layoutOf(500);
    expect(closest(layout)).toBeGreaterThan(0.9);
    expect(span(layout, 'x') / span(layout, 'y')).toBeLessThan(3);
  });

  test('any network gets finite places', () => {
    const pairs = fc.array(fc.tuple(fc.nat(24), fc.nat(24)), { maxLength: 6 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 25 }), pairs, (count, junctions) => {
        const { boxes } = layoutOf(
          count,
          junctions.filter(([a, b]) => a !== b && Math.max(a, b) < count),
        );
        expect(boxes.flatMap(({ x, y, heading }) => [x, y, heading]).filter(Number.isFinite)).toHaveLength(3 * count);
      }),
      { numRuns: 40 },
    );
  });

  test('coordinates are kept, in one piece across 180°, with a degree of longitude half as long at 60°S', () => {
    const { boxes, degrees } = layoutOf(3, [], (box) => ({ longitude: [179, -180, -179][box], latitude: -60 }));
    [179, 180, 181].forEach((longitude, box) => expect(boxes[box].x * degrees.x).toBeCloseTo(longitude));
    expect(boxes[0].y * degrees.y).toBeCloseTo(-60);
    expect(degrees.x / degrees.y).toBeCloseTo(2);
  });

  test('a box with no coordinates makes the whole map a schematic', () => {
    expect(layoutOf(3, [], (box) => (box ? { longitude: box, latitude: -60 } : {})).degrees).toBeUndefined();
  });
});

test('the map has a mark for each box in order, white where its value is none, and names stay text', () => {
  const layout = layoutOf(3, [], (box) => ({ name: `<i>${box}` }));
  const { document } = parseHTML(chartSvg(boxMap(layout, [5, 0, 2], { title: 'Tags', label: 'Tags' })));
  const marks = [...document.querySelector(`.${BOXES_CLASS}`).children];
  expect(marks.map((mark) => mark.textContent)).toEqual(['Box <i>0: 5.00', 'Box <i>1: 0', 'Box <i>2: 2.00']);
  expect(marks.map((mark) => mark.getAttribute('fill') === 'white')).toEqual([false, true, false]);
});

describe('cells and depth bands', () => {
  const cellsAt = (places, centres = {}) =>
    boxLayout({
      boxes: places.map((place, box) => ({ name: `c${box}`, ...place })),
      network: { layout: 'cells', centres, neighbours: chainOf(places.map(() => 1)).neighbours },
    });

  test('cells on a grid tile it, with no links', () => {
    const { boxes, links } = cellsAt([0, 1, 2, 3].map((at) => ({ xKm: 40 * (at % 2), yKm: 20 * (at >> 1) })));
    expect(links).toEqual([]);
    expect(boxes[3]).toMatchObject({ x: 1, y: 0.5, size: { x: 1, y: 0.5 } });
  });

  test('cells with one position share it as strips, the first on top', () => {
    const { boxes } = cellsAt([0, 0, 10].map((xKm) => ({ xKm, yKm: 0 })));
    expect(boxes.map(({ y, size }) => [y, size.y]).flat()).toEqual([0.25, 0.5, -0.25, 0.5, 0, 1]);
  });

  test('cells that have only links lie apart, with those links and no others, even where some are cut off', () => {
    const grid = tabulate(16, (at) => [at % 4 < 3 && [at, at + 1], at < 12 && [at, at + 4]])
      .flat()
      .filter(Boolean);
    const layout = boxLayout({
      boxes: tabulate(18, (box) => ({ name: String(box) })),
      network: { layout: 'cells', neighbours: neighboursFrom(18, grid) },
    });
    expect([layout.links, layout.junctions]).toEqual([grid, []]);
    expect(closest(layout)).toBeGreaterThan(0.7);
  });

  test('bands run down by depth, though no box has them all, and a closed one is marked', () => {
    const boxes = ['a/mid', 'a/deep', 'b/top', 'b/mid'].map((name) => ({
      name,
      band: { section: name[0], name: name.slice(2) },
    }));
    const layout = boxLayout({
      boxes,
      network: { neighbours: boxes.map(() => []) },
      closures: [{ open: [[1, 1, 0, 1]] }],
    });
    expect(layout.axes).toEqual({ sections: ['a', 'b'], bands: ['top', 'mid', 'deep'] });
    const { document } = parseHTML(chartSvg(boxMap(layout, [1, 2, 3, 4], { title: 'Fish', label: 'Fish' })));
    expect(document.querySelector(`.${BOXES_CLASS}`).children).toHaveLength(4);
    expect(document.querySelectorAll('[aria-label=dot] circle')).toHaveLength(1);
  });
});

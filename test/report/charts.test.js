import * as Plot from '@observablehq/plot';
import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { chartSvg, figure } from '../../src/report/shared/charts/svg.js';
import { COLOURS, colourScale } from '../../src/report/shared/charts/theme.js';
import { html, htmlTable } from '../../src/report/shared/html.js';
import { htmlPage } from '../../src/report/shared/page.js';

const MARKUP = `<b class="x">R & D's</b>`;
const pageOf = (body) => parseHTML(htmlPage(MARKUP, body)).document;

function bars(name) {
  const marks = [Plot.barY([{ name, value: 1 }], { x: 'name', y: 'value', fill: 'name', ariaLabel: 'name' })];
  return { title: name, subtitle: name, plot: { color: { ...colourScale([name]), legend: true }, marks } };
}

describe('charts', () => {
  test('a saved chart is an SVG document that holds its title and legend', () => {
    const svg = chartSvg({ ...bars('chapman'), title: 'Bias', legend: [{ label: 'Truth', colour: 'black' }] });
    expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<\/svg>$/);
    expect(svg).toContain('>Bias</text>');
    expect(svg).toContain('>Truth</text>');
    expect(svg.match(new RegExp(`fill="${COLOURS.blue}"`, 'g'))).toHaveLength(2);
  });

  test('a label stays text in the title, subtitle, legend, axis and attributes', () => {
    const svg = chartSvg(bars(MARKUP));
    expect(svg).not.toContain('<b ');
    const texts = [...pageOf(figure(svg)).querySelectorAll('text')];
    expect(texts.filter(({ textContent }) => textContent === MARKUP)).toHaveLength(4);
  });

  test('characters that XML forbids are left out', () => {
    expect(chartSvg(bars('a\u0001b'))).not.toContain('\u0001');
  });

  test("an estimator keeps its colour in any company, and a user's label takes another", () => {
    expect(colourScale(['chapman']).range).toEqual([COLOURS.blue]);
    const { range } = colourScale(['mine', 'petersen', 'chapman', 'mine']);
    expect(range.slice(1)).toEqual([COLOURS.orange, COLOURS.blue]);
    expect(new Set(range).size).toBe(3);
  });
});

describe('pages', () => {
  test('any printable text comes back as it went in', () => {
    fc.assert(
      fc.property(fc.string({ minLength: 1 }), (text) => {
        const paragraph = pageOf(html`<p title="${text}">${text}</p>`).querySelector('p');
        expect([paragraph.textContent, paragraph.getAttribute('title')]).toEqual([text, text]);
      }),
    );
  });

  test('lists are joined, zero is kept and absent parts leave nothing', () => {
    expect(String(html`${[html`<i>${0}</i>`, '<', [null, false, undefined]]}`)).toBe('<i>0</i>&lt;');
  });

  test("a table's headings and cells and the page's title stay text", () => {
    const page = pageOf(htmlTable([{ title: MARKUP, cell: (row) => row }], [MARKUP], MARKUP));
    for (const tag of ['h1', 'caption', 'th', 'td']) expect(page.querySelector(tag).textContent).toBe(MARKUP);
    expect(page.querySelector('b')).toBeNull();
  });
});

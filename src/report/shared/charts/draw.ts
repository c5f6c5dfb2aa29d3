import * as Plot from '@observablehq/plot';
import { sumOver } from '../../../statistics/vectors.js';
import { escapeText } from '../html.js';
import type { Chart } from './chart.js';
import { FONT_SIZE, type Shape, headingRows } from './heading.js';
import { COLOURS, FONT } from './theme.js';

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const DEFAULTS = { width: 720, height: 360, marginLeft: 60, marginRight: 24, marginTop: 30, marginBottom: 42 };
const PADDING = 8;

/** The chart as one SVG element in the theme, on white, with its title and legend above the plot. */
export function drawChart(chart: Chart, document: Document): SVGSVGElement {
  const color = chart.plot.color && { ...chart.plot.color, legend: false };
  const plot = Plot.plot({ ...DEFAULTS, ...chart.plot, color, document, figure: false });
  const svg = plot as SVGSVGElement;
  const [width, plotHeight] = ['width', 'height'].map((name) => Number(svg.getAttribute(name)));
  const rows = headingRows(chart, width, plot.scale('color'));

  // The heading lies above y = 0, so that the plot's own coordinates, and with them its pointer marks, stay as they are.
  const top = -(1.5 * PADDING + sumOver(rows, ({ height }) => height));
  const height = plotHeight - top;
  svg.prepend(create(document, { tag: 'rect', attributes: { y: top, width, height, fill: 'white' } }));
  let y = top + PADDING;
  for (const row of rows) {
    const attributes = { transform: `translate(0,${y})`, 'text-anchor': 'start' };
    svg.appendChild(create(document, { tag: 'g', attributes })).append(...row.shapes.map((s) => create(document, s)));
    y += row.height;
  }
  setAttributes(svg, {
    height,
    viewBox: `0 ${top} ${width} ${height}`,
    color: COLOURS.ink,
    'font-family': FONT,
    'font-size': FONT_SIZE,
    role: 'img',
    'aria-label': chart.title,
  });
  return svg;
}

/** A drawn chart as the text of an SVG file, which is also safe inside HTML. */
export function svgText(svg: SVGSVGElement): string {
  return markupOf(svg).replace(/^<svg/, `<svg xmlns="${SVG_NAMESPACE}"`);
}

/** HTML's rules for writing out a node leave `<` in attributes and control characters in text, which XML refuses. */
function markupOf(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escapeText(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const written = [...attributes].map(({ name, value }) => ` ${name}="${escapeText(value)}"`).join('');
  return `<${localName}${written}>${[...childNodes].map(markupOf).join('')}</${localName}>`;
}

function create(document: Document, { tag, attributes, text }: Shape): Element {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  setAttributes(element, attributes);
  if (text !== undefined) element.textContent = text;
  return element;
}

function setAttributes(element: Element, attributes: Shape['attributes']): void {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, typeof value === 'number' ? String(Number(value.toFixed(2))) : value);
  }
}

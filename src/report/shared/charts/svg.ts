import { parseHTML } from 'linkedom';
import { type Html, html, trustedMarkup } from '../html.js';
import type { Chart } from './chart.js';
import { drawChart, svgText } from './draw.js';

/** The chart as the text of a standalone SVG file, drawn without a browser. */
export function chartSvg(chart: Chart): string {
  return svgText(drawChart(chart, parseHTML('<!doctype html><html></html>').document));
}

/** The result of `chartSvg` as a figure of a report. */
export function figure(svg: string, caption?: string | Html): Html {
  return html`<figure>${trustedMarkup(svg)}${caption && html`<figcaption>${caption}</figcaption>`}</figure>`;
}

// What `assess --out` writes.
import type { Assessment, EstimateRow } from '../../assess/assessment.js';
import { chartSvg, figure } from '../charts/svg.js';
import { toCsv } from '../csv.js';
import { html, htmlTable } from '../html.js';
import { htmlPage } from '../page.js';
import { estimatesChart } from './chart.js';
import { byQuantity, dataSummary, estimateColumns, quantityTitle, statusNotes } from './text.js';

const COLUMNS = ['estimator', 'quantity', 'year', 'estimate', 'se', 'lower', 'upper', 'status'] as const;

/** Text by file name: the estimates, a chart of each quantity that has a value by year, and a page with them all. */
export function assessmentFiles(assessment: Assessment, estimates: readonly EstimateRow[]): Record<string, string> {
  const files: Record<string, string> = { 'estimates.csv': toCsv(COLUMNS, estimates) };
  const sections = byQuantity(estimates).map(([quantity, rows]) => {
    const canDraw = rows.some(({ year, estimate }) => year !== null && Number.isFinite(estimate));
    const svg = canDraw && chartSvg(estimatesChart(assessment.name, quantityTitle(quantity), rows));
    if (svg) files[`${quantity.replace(/\W|_/g, '-')}.svg`] = svg;
    return html`<h2>${quantityTitle(quantity)}</h2>
      ${svg && figure(svg)}${htmlTable(estimateColumns(rows), rows)}`;
  });
  const notes = statusNotes(estimates).map((note) => html`<p class="note">${note}</p>`);
  files['report.html'] = htmlPage(assessment.name, [html`<p>${dataSummary(assessment)}</p>`, sections, notes]);
  return files;
}

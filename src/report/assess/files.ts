// What `assess --out` writes.
import type { Results } from '../../assess/analyse.js';
import type { Assessment } from '../../assess/assessment.js';
import { chartSvg, figure } from '../shared/charts/svg.js';
import { toCsv } from '../shared/csv.js';
import { html, htmlTable } from '../shared/html.js';
import { htmlPage } from '../shared/page.js';
import { estimatesChart } from './chart.js';
import { modelSections } from './model/sections.js';
import { opening } from './opening.js';
import type { Section } from './posterior/sections.js';
import { spatialSection } from './spatial.js';
import { byQuantity, dataSummary, estimateColumns, quantityTitle, statusNotes, withSizeOverlap } from './text.js';

const COLUMNS = ['estimator', 'quantity', 'year', 'estimate', 'se', 'lower', 'upper', 'status'] as const;

/** Text by file name: tables, a folder of charts, and a page with them all. */
export function assessmentFiles(assessment: Assessment, results: Results): Record<string, string> {
  const { estimates, integrated, spatial } = results;
  const compared = byQuantity(withSizeOverlap(assessment, estimates)).map(([quantity, rows]): Section => {
    const isAlone = rows.every(({ estimator }) => estimator === integrated?.base.label);
    const canDraw = !isAlone && rows.some(({ year, estimate }) => year !== null && Number.isFinite(estimate));
    const svg = canDraw && chartSvg(estimatesChart(assessment.name, quantityTitle(quantity), rows));
    const table = htmlTable(estimateColumns(rows), rows);
    const heading = integrated ? html`<h3>${quantityTitle(quantity)}</h3>` : html`<h2>${quantityTitle(quantity)}</h2>`;
    const folded = html`<details>
      <summary>Table</summary>
      ${table}
    </details>`;
    return {
      html: html`${heading}${svg && figure(svg)}${integrated && rows.length > 1 ? folded : table}`,
      files: svg ? { [`${quantity.replace(/\W|_/g, '-')}.svg`]: svg } : {},
    };
  });
  const correction = spatial ? [spatialSection(spatial)] : [];
  const sections = integrated
    ? [...modelSections(integrated), ...correction, { html: html`<h2>All estimates</h2>`, files: {} }, ...compared]
    : [...compared, ...correction];
  const notes = statusNotes(withSizeOverlap(assessment, estimates)).map((note) => html`<p class="note">${note}</p>`);
  const body = [
    opening(results, Math.max(...assessment.observations.years)),
    html`<p>The data run from ${dataSummary(assessment)}</p>`,
    sections.map((section) => section.html),
    notes,
  ];
  const files = sections.flatMap((section) => Object.entries(section.files));
  return {
    'estimates.csv': toCsv(COLUMNS, estimates),
    ...Object.fromEntries(files.map(([name, text]) => [name.endsWith('.svg') ? `charts/${name}` : name, text])),
    'report.html': htmlPage(assessment.name, body),
  };
}

// A reproduction as files: its tables, each figure, and a page that holds them all.
import { chartSvg, figure } from '../report/shared/charts/svg.js';
import { toCsv } from '../report/shared/csv.js';
import { type Content, html, htmlTable } from '../report/shared/html.js';
import { htmlPage } from '../report/shared/page.js';
import { VERDICTS } from './comparison.js';
import { COLUMNS, recordsOf } from './records.js';
import type { PaperResult } from './reproduce.js';
import {
  CHECKS_TITLE,
  MAIN_COLUMNS,
  MEANINGS,
  TALLY_COLUMNS,
  VARIANTS_TITLE,
  headingOf,
  overallFinding,
  tablesOf,
  tallies,
} from './tables.js';

/** Text by file name. */
export async function reproductionFiles(results: readonly PaperResult[]): Promise<Record<string, string>> {
  const { rows, input_checks, variants } = recordsOf(results);
  const files: Record<string, string> = {
    'comparisons.csv': toCsv(COLUMNS.rows, rows),
    'input-checks.csv': toCsv(COLUMNS.input_checks, input_checks),
    'variants.csv': toCsv(COLUMNS.variants, variants),
  };
  const sections: Content[] = [];
  for (const result of results) {
    const charts = Object.entries((await result.figures?.()) ?? {});
    const figures = charts.map(([name, chart]) => figure((files[`${result.name}-${name}.svg`] = chartSvg(chart))));
    sections.push(paperSection(result, figures));
  }
  files['report.html'] = htmlPage('Published results beside ours', [summary(results), sections]);
  return files;
}

function summary(results: readonly PaperResult[]): Content {
  const linked = {
    ...MAIN_COLUMNS[0],
    cell: ({ paper }: PaperResult['main']) => html`<a href="#${paper}">${paper}</a>`,
  };
  const mains = results.map(({ main }) => main);
  return html`<p class="finding">${overallFinding(results)}</p>
    ${htmlTable(TALLY_COLUMNS, tallies(results))} ${htmlTable([linked, ...MAIN_COLUMNS.slice(1)], mains)}
    <ul class="note">
      ${VERDICTS.map((verdict) => html`<li><b>${verdict}</b>: ${MEANINGS[verdict]}.</li>`)}
    </ul>`;
}

function paperSection(result: PaperResult, figures: Content): Content {
  const { name, citation, rows, inputChecks, variants } = result;
  const tables = tablesOf(result);
  const headings = rows.map(headingOf);
  const source = {
    title: 'source',
    cell: (row: PaperResult['main']) => headings[rows.indexOf(row) - 1] !== headingOf(row) && headingOf(row),
    align: 'left' as const,
  };
  return html`<h2 id="${name}">${name}</h2>
    <p>${citation}</p>
    ${figures} ${htmlTable([source, ...tables.results], rows, 'Results')}
    ${inputChecks.length > 0 && htmlTable(tables.checks, inputChecks, CHECKS_TITLE)}
    ${variants.length > 0 && htmlTable(tables.variants, variants, VARIANTS_TITLE)}
    ${tables.notes.map((note, index) => html`<p class="note">[${index + 1}] ${note}</p>`)}`;
}

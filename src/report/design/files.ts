// What `design --out` writes beside the scenario: tables, charts and a page.
import type { BoxPlan, DesignResults } from '../../design/results.js';
import type { Scenario } from '../../scenario/scenario.js';
import { boxMap } from '../shared/box-map/chart.js';
import { boxLayout } from '../shared/box-map/layout.js';
import type { Chart } from '../shared/charts/chart.js';
import { chartSvg, figure } from '../shared/charts/svg.js';
import { type Cell, toCsv } from '../shared/csv.js';
import { html, htmlTable } from '../shared/html.js';
import { fixed, percent } from '../shared/numbers.js';
import { htmlPage } from '../shared/page.js';
import type { TextColumn } from '../shared/text-table.js';
import { curveChart, frontierChart, safetyChart } from './charts.js';
import { recommendationOf } from './recommendation.js';
import { type Section, cautions, sectionsOf } from './sections.js';

const BOX_COLUMNS: TextColumn<BoxPlan>[] = [
  { title: 'box', cell: (row) => row.box, align: 'left' },
  { title: 'tags', cell: (row) => fixed(row.tags) },
  { title: 'most allowed', cell: (row) => fixed(row.max_tags) },
  { title: 'fish caught', cell: (row) => fixed(row.fish_caught) },
  { title: 'zone', cell: (row) => (row.zone > 0 ? fixed(row.zone) : '') },
  { title: 'thousand research hooks', cell: (row) => fixed(row.research_thousand_hooks, 1) },
  { title: 'share of the stock', cell: (row) => percent(row.stock_share) },
  { title: 'share of the catch', cell: (row) => percent(row.catch_share) },
];

/** Text by file name. `method` says how the simulations were run. */
export function designFiles(results: DesignResults, scenario: Scenario, method: string): Record<string, string> {
  const files: Record<string, string> = {};
  const { boxes, comparison, zoned, curves, needs, frontier } = results;
  for (const [name, table] of Object.entries({ 'by-box': boxes, comparison, zoned, curves, needs, frontier })) {
    const rows = table as readonly object[] as Record<string, Cell>[];
    if (rows.length > 0) files[`${name}.csv`] = toCsv(Object.keys(rows[0]), rows);
  }
  const sections = sectionsOf(results).map(({ question, title, findings, columns, rowCount }) => {
    const figures = Object.entries(chartsFor(question, results, scenario)).map(([name, chart]) =>
      figure((files[`charts/${name}.svg`] = chartSvg(chart))),
    );
    const [lead, ...rest] = findings;
    return html`<h2>${title}</h2>
      <p class="finding">${lead}</p>
      ${rest.map((finding) => html`<p>${finding}</p>`)}
      <div class="columns">${figures}</div>
      ${htmlTable(columns, [...Array(rowCount).keys()])}`;
  });
  const [recommendation, ...reasons] = recommendationOf(results);
  files['report.html'] = htmlPage(results.name, [
    html`<p class="finding">${recommendation}</p>
      ${reasons.map((reason) => html`<p>${reason}</p>`)}
      <p class="note">${method}. A figure after ± is its Monte Carlo error.</p>`,
    cautions(results).map((caution) => html`<p class="warning">Caution: ${caution}.</p>`),
    sections,
    html`<h2>A year of the design, box by box</h2>
      <p>
        To simulate it, run <code>isobath bench design.yaml</code> in this
        folder.${zoned.length > 0 && html` The rule by zone is <code>zones.yaml</code>.`}
      </p>
      ${htmlTable(BOX_COLUMNS, boxes)}`,
  ]);
  return files;
}

function chartsFor(question: Section['question'], results: DesignResults, scenario: Scenario): Record<string, Chart> {
  if (question === 'cost') return { frontier: frontierChart(results) };
  if (question === 'safety') return { safety: safetyChart(results) };
  if (question === 'how_many') {
    const hasYears = results.curves.some(({ varying, amount }) => varying === 'years' && amount > 1);
    return { 'by-tags': curveChart(results, 'tags'), ...(hasYears && { 'by-years': curveChart(results, 'years') }) };
  }
  const layout = boxLayout(scenario);
  const map = (title: string, label: string, valueOf: (box: BoxPlan) => number): Chart =>
    boxMap(layout, results.boxes.map(valueOf), { title, label, width: 480 });
  if (question === 'zones') {
    return {
      'map-zones': map('The rule by zone', 'Tags a tonne', (box) => box.zone_tags_per_tonne),
      'map-tagged': map(
        'What the design asks of the catch',
        'Fish tagged (% of those caught)',
        ({ tags_released, fish_caught }) => (fish_caught > 0 ? (100 * tags_released) / fish_caught : 0),
      ),
    };
  }
  return {
    'map-tags': map('Where to tag', 'Tags a year', ({ tags }) => tags),
    ...(results.research_share > 0 && {
      'map-research': map('Where to set research hooks', 'Thousand hooks a year', (box) => box.research_thousand_hooks),
    }),
    'map-stock': map('Where the fish are', 'Share of the stock (%)', ({ stock_share }) => 100 * stock_share),
    'map-catch': map('Where the fleet catches them', 'Share of the catch (%)', ({ catch_share }) => 100 * catch_share),
  };
}

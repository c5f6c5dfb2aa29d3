// report.html of a closed loop, and its charts. The same results always give the same bytes.
import { groupBy } from '../../statistics/groups.js';
import { sumOver } from '../../statistics/vectors.js';
import type { LoopResults } from '../../study/loop/results.js';
import { missingReplicatesText } from '../bench/gaps.js';
import { withFewMessages } from '../shared/causes.js';
import type { Chart } from '../shared/charts/chart.js';
import { chartSvg, figure } from '../shared/charts/svg.js';
import { colourScale } from '../shared/charts/theme.js';
import { type Content, type HtmlColumn, html, htmlTable } from '../shared/html.js';
import { fixed } from '../shared/numbers.js';
import { htmlPage } from '../shared/page.js';
import { counted } from '../shared/phrases.js';
import { type Part, acrossScenarios, biasChart, estimatedStatusChart, fanChart, tradeOffChart } from './charts.js';
import { type Row, SHOWN, type Shown, isAssessed, present, rowsOf, withError } from './rows.js';
import { shortfallText } from './terminal.js';
import { finding, managedYears, scenarioWords } from './words.js';

/** Scenarios that get charts of their own, and that get a row in the charts of all. */
const [MOST_CHARTED, MOST_COMPARED] = [8, 24];
const RISK = 'Chance of ever being under 20% of B0 (%)';
const FINAL = 'Median final SSB (% of B0)';

type Show = (name: string, chart: Chart) => Content;

/** Text by relative path: report.html, and each of its charts in charts/. */
export function loopReport(results: LoopResults): Record<string, string> {
  const files: Record<string, string> = {};
  const show: Show = (name, chart) => figure((files[`charts/${name}.svg`] = chartSvg(chart)));
  const rows = rowsOf(results).filter(({ scenario }) => scenario.replicates > 0);
  const colours = colourScale(rows.map(({ procedure }) => procedure.name));
  const isGrid = results.scenarios.length > 1;
  const replicates = Math.max(...results.scenarios.map((scenario) => scenario.replicates));

  const sections = [...groupBy(rows, ({ scenario }) => scenario)].map(([scenario, own], index) => {
    const isOwn = (row: { scenario: string }): boolean => row.scenario === scenario.name;
    const part = { rows: own, colours, years: results.years.filter(isOwn), examples: results.examples.filter(isOwn) };
    const words = scenarioWords(results, scenario);
    return [
      isGrid && html`<h2>${words.charAt(0).toUpperCase() + words.slice(1)}</h2>`,
      measuresTable(own),
      index < MOST_CHARTED &&
        scenarioCharts(part, (name, chart) => show(isGrid ? `scenario-${index + 1}-${name}` : name, chart)),
    ];
  });
  const body = [
    html`<p class="finding">${finding(results, rows)}</p>`,
    html`<p class="note">
      From ${counted(replicates, 'replicate')}${isGrid && ' of each scenario'}, in which all procedures meet the same
      recruitment. Measures are over ${managedYears(results)}. Status is spawning biomass over B0, as a median. Catch is
      forgone against the same rule given the truth. Variation is the mean change in catch from year to year, over the
      mean catch. Bias is in the latest vulnerable biomass, over all assessments. A figure after ± is one Monte Carlo
      standard error; differences.csv has the smaller errors of paired differences.
      ${sections.length > MOST_CHARTED && `Only the first ${MOST_CHARTED} scenarios have charts of their own.`}
    </p>`,
    [missingReplicatesText(results), shortfallText(results)].map(
      (text) => text && html`<p class="warning">${text}</p>`,
    ),
    isGrid && sections.length <= MOST_COMPARED && comparison(results, rows, colours, show),
    sections,
    html`<h2>The procedures</h2>`,
    procedureTable(rows),
    html`<h2>Failed assessments</h2>`,
    failures(results),
    html`<h2>To reproduce this</h2>`,
    reproduction(results),
  ];
  return { 'report.html': htmlPage(results.name, body), ...files };
}

function measuresTable(rows: readonly Row[]): Content {
  const tags = rows.map((row) => row.of('mean_tags').value / row.of('mean_catch_t').value);
  const isTaggingVaried = Math.max(...tags) > 1.05 * Math.min(...tags);
  const shown = Object.values<Shown>(SHOWN).filter((each) => each !== SHOWN.tags || isTaggingVaried);
  const columns: HtmlColumn<Row>[] = [
    { title: 'procedure', cell: ({ procedure }) => procedure.name, align: 'left' },
    ...present(shown, rows).map((each) => ({
      title: each.title,
      cell: (row: Row) => withError(each, row.of(each.measure)),
    })),
  ];
  return htmlTable(columns, rows);
}

function scenarioCharts(part: Part, show: Show): Content {
  const [withStatus, withBiomass] = ['status_bias', 'biomass_bias'].map((measure) =>
    part.rows.filter((row) => isAssessed(row) && !Number.isNaN(row.of(measure).value)),
  );
  return [
    show('status', fanChart(part, 'status')),
    show('catch', fanChart(part, 'catch_t')),
    withStatus.length > 0 && show('estimated-status', estimatedStatusChart(part, withStatus)),
    withBiomass.length > 0 && show('bias', biasChart(part, withBiomass)),
    html`<div class="columns">
      ${show('catch-against-risk', tradeOffChart(part, 'below_20_ever', 'Catch against risk', RISK))}
      ${show('catch-against-status', tradeOffChart(part, 'final_status', 'Catch against final status', FINAL))}
    </div>`,
  ];
}

function comparison(results: LoopResults, rows: readonly Row[], colours: Part['colours'], show: Show): Content {
  const labelOf = (scenario: Row['scenario']): string => scenarioWords(results, scenario);
  const assessed = rows.filter(isAssessed);
  const forgone = { title: 'Catch forgone', label: 'Less than with the truth (%)', ideal: 0 };
  const final = { measure: 'final_status', title: 'Final status', label: FINAL, ideal: 50 };
  const risk = { measure: 'below_20_ever', title: 'Risk', label: RISK, ideal: 10 };
  return [
    assessed.length > 0 &&
      show('catch-forgone', acrossScenarios(assessed, labelOf, colours, { measure: 'catch_forgone', ...forgone })),
    show('final-status', acrossScenarios(rows, labelOf, colours, final)),
    rows.some((row) => row.of(risk.measure).value > 0) && show('risk', acrossScenarios(rows, labelOf, colours, risk)),
  ];
}

function procedureTable(rows: readonly Row[]): Content {
  const distinct = new Map(rows.map(({ procedure }) => [JSON.stringify(procedure), procedure]));
  const columns: HtmlColumn<Row['procedure']>[] = [
    { title: 'procedure', cell: ({ name }) => name, align: 'left' },
    { title: 'estimator', cell: ({ estimator = 'none' }) => estimator, align: 'left' },
    { title: 'limit', cell: ({ summary }) => summary, align: 'left' },
  ];
  return htmlTable(columns, [...distinct.values()]);
}

function failures(results: LoopResults): Content {
  const causes = [
    ...groupBy(withFewMessages(results.failures), ({ procedure, status }) =>
      JSON.stringify([procedure, status]),
    ).values(),
  ];
  if (causes.length === 0) return html`<p>None.</p>`;
  const columns: HtmlColumn<(typeof causes)[number]>[] = [
    { title: 'procedure', cell: ([{ procedure }]) => procedure, align: 'left' },
    { title: 'cause', cell: ([{ status }]) => status, align: 'left' },
    { title: 'assessments', cell: (own) => fixed(sumOver(own, ({ n }) => n)) },
  ];
  return [
    html`<p>Each kept the last limit. failures.csv has them by scenario and year.</p>`,
    htmlTable(columns, causes),
  ];
}

function reproduction({ command, manifest, settings }: LoopResults): Content {
  return [
    html`<pre>${command}</pre>`,
    html`<p class="note">
      isobath ${manifest.version}, seed ${manifest.seed}, ${manifest.backend} backend. The inputs have the hash
      <code>${manifest.inputs_hash}</code>. Every measure is in performance.csv, every year in years.csv, and every
      chart in the folder charts.
    </p>`,
    settings.map(({ file, text }) => [html`<h3>${file}</h3>`, html`<pre>${text}</pre>`]),
  ];
}

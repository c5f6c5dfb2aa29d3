// report.html and its charts. The same results always give the same bytes.
import { group, max, range, sort } from 'd3';
import { failed } from '../estimate/estimator.js';
import { type ScenarioSeries, type StudyResults, type Summary, headlines } from '../study/results.js';
import { statusNotes } from './assessment/text.js';
import { boxMap } from './box-map/chart.js';
import { boxLayout } from './box-map/layout.js';
import type { Chart } from './charts/chart.js';
import { overlapChart } from './charts/overlap.js';
import { chartSvg, figure } from './charts/svg.js';
import { colourScale } from './charts/theme.js';
import { type Content, html } from './html.js';
import { fixed, percent } from './numbers.js';
import { htmlPage } from './page.js';
import { type Colours, among, biasByFactor, biasByTwoFactors, biasByYear, numericAxis } from './study/bias-charts.js';
import { effectsOf, influenceOf } from './study/factors.js';
import { type Spread, ratioRidges, ratiosByScenario } from './study/ratio-charts.js';
import { coverageChart, failuresChart } from './study/reliability-charts.js';
import { causeTable, causesOf, estimatorDifferences, headlineTable, scenarioTable } from './study/tables.js';
import {
  commonTarget,
  counted,
  gridFinding,
  isEstimate,
  leadRows,
  scenarioFinding,
  targetName,
} from './study/words.js';

/** What the sections share. */
interface Draft {
  readonly results: StudyResults;
  readonly isGrid: boolean;
  readonly leads: readonly Summary[];
  /** The rows that the charts of ratios and coverage show. */
  readonly featured: readonly Summary[];
  readonly colours: Colours;
  /** Saves the chart as a file, and gives it as a figure. */
  show(name: string, chart: Chart): Content;
}

const HALF_WIDTH = 480;
const MOST_LINE_COLOURS = 12;

/** Text by relative path: report.html, and each of its charts in charts/. */
export function studyReport(whole: StudyResults): Record<string, string> {
  const results = {
    ...whole,
    summary: whole.summary.filter(isEstimate),
    differences: whole.differences.filter(isEstimate),
  };
  const files: Record<string, string> = {};
  const isGrid = results.scenarios.length > 1;
  const leads = leadRows(results.summary);
  const draft: Draft = {
    results,
    isGrid,
    leads,
    featured: isGrid ? leads : headlines(results.summary),
    colours: colourScale(leads.map(({ estimator }) => estimator)),
    show: (name, chart) => figure((files[`charts/${name}.svg`] = chartSvg(chart))),
  };
  const body = [
    opening(draft),
    section('Estimates against the truth', ratios(draft)),
    section('Bias by factor', byFactor(draft)),
    section('Bias by year', byYear(draft)),
    section('Coverage', coverage(draft)),
    section(`Where the fish, tags and effort are${isGrid ? ' in the first scenario' : ''}`, maps(draft)),
    section(`Overlap of tags and fishing${isGrid ? ' in the first scenario' : ''}`, overlap(whole, draft)),
    section('Failures', failures(whole, draft)),
    section('Every scenario', isGrid && leads.length > 0 && scenarioTable(results, leads)),
    section('To reproduce this', reproduction(results)),
  ];
  return { 'report.html': htmlPage(results.name, body), ...files };
}

function section(title: string, content: Content): Content {
  const isEmpty = !content || (Array.isArray(content) && content.length === 0);
  return !isEmpty && [html`<h2>${title}</h2>`, content];
}

function opening({ results, isGrid, leads, featured }: Draft): Content {
  const short = results.scenarios.filter(({ shortfall }) => shortfall.replicates > 0);
  const failing = new Set(leads.filter(({ n_failed }) => n_failed > 0).map(({ scenario }) => scenario));
  const [fewest, ...others] = sort(new Set(results.scenarios.map(({ replicates }) => replicates)));
  const replicates =
    others.length > 0 ? `${fixed(fewest)} to ${fixed(max(others) ?? 0)} replicates` : counted(fewest, 'replicate');
  return [
    leads.length > 0 && html`<p class="finding">${isGrid ? gridFinding(results, leads) : scenarioFinding(leads)}</p>`,
    html`<p class="note">
      From ${replicates}${isGrid && ' of each scenario, which share their random numbers'}. Bias and root mean square
      error (RMSE) are shares of the true value, over the usable replicates. A figure after ± is one Monte Carlo
      standard error, in percentage points.
    </p>`,
    isGrid &&
      failing.size > 0 &&
      html`<p class="warning">
        In ${counted(failing.size, 'scenario')}, some replicates gave no usable estimate. Those that remain may not be
        typical: see the failures below.
      </p>`,
    short.length > 0 &&
      html`<p class="warning">
        In
        ${counted(
          short.reduce((total, { shortfall }) => total + shortfall.replicates, 0),
          'replicate',
        )}${isGrid && ` of ${counted(short.length, 'scenario')}`},
        the stock could not yield the whole catch. On average
        ${isGrid && 'up to '}${percent(max(short, ({ shortfall }) => shortfall.meanShare) ?? NaN)} of their catch was
        missing, and the estimators were given the catch really taken.
      </p>`,
    !isGrid && featured.length > 0 && headlineTable(featured),
  ];
}

function seriesLabel(row: Summary): string {
  return `${row.estimator}: ${targetName(row)}`;
}

function ratios({ results, isGrid, featured, colours, show }: Draft): Content {
  const keyOf = (row: ScenarioSeries): string => JSON.stringify([row.scenario, row.estimator, row.quantity, row.year]);
  const distributions = new Map(results.distributions.map((distribution) => [keyOf(distribution), distribution]));
  const spreads = featured.flatMap((summary): Spread | [] => {
    const distribution = distributions.get(keyOf(summary));
    return distribution ? { summary, distribution } : [];
  });
  if (spreads.length === 0) return false;
  if (isGrid) {
    const scenarios = results.scenarios.map(({ name }) => name);
    return show('ratios', ratiosByScenario(scenarios, spreads, colours, commonTarget(featured)));
  }
  const ridges = spreads.map((spread) => ({
    label: seriesLabel(spread.summary),
    estimator: spread.summary.estimator,
    spread,
  }));
  return [show('ratios', ratioRidges(ridges, colours, 'Estimates against the truth')), estimatorDifferences(results)];
}

function byFactor({ results, leads, colours, show }: Draft): Content {
  const { factors } = results;
  const varied = range(factors.length).filter((factor) => factors[factor].levels.length > 1);
  if (varied.length === 0 || leads.every(({ n }) => n === 0)) return false;
  const target = commonTarget(leads);
  const isNarrow = varied.length > 1 && varied.every((factor) => numericAxis(factors[factor]));
  const singles = varied.map((factor) => {
    const chart = biasByFactor(factors[factor], effectsOf(results, leads, [factor]), colours, target);
    return show(`bias-by-factor-${factor + 1}`, isNarrow ? halved(chart) : chart);
  });
  // The two that matter most. One of numbers, and then the one with more levels, goes along the axis.
  const pair = sort(
    sort(varied, (factor) => -influenceOf(results, leads, factor)).slice(0, 2),
    (factor) => Number(!numericAxis(factors[factor])),
    (factor) => -factors[factor].levels.length,
  );
  const both = pair.map((factor) => factors[factor]);
  return [
    both.length === 2 &&
      both[1].levels.length <= MOST_LINE_COLOURS &&
      show('bias-by-two-factors', biasByTwoFactors(both, effectsOf(results, leads, pair), target)),
    isNarrow ? html`<div class="columns">${singles}</div>` : singles,
  ];
}

/** The leading quantity first. A grid shows no other. */
function byYear({ results, isGrid, leads, colours, show }: Draft): Content {
  const isLead = (quantity: string): boolean => leads.some((lead) => lead.quantity === quantity);
  const dated = results.summary.filter(({ year, n }) => year !== null && n > 0);
  const quantities = sort(
    group(dated, ({ quantity }) => quantity),
    ([quantity]) => Number(!isLead(quantity)),
  ).filter(([quantity, rows]) => (isLead(quantity) || !isGrid) && rows.some(({ year }) => year !== rows[0].year));
  const [first, ...others] = quantities.map(([quantity, rows], index) => {
    const chart = biasByYear(rows, colours);
    const name = /^[a-z\d_]{1,40}$/.test(quantity) ? quantity.replaceAll('_', '-') : `no-${index + 1}`;
    return show(`bias-by-year-${name}`, index > 0 && quantities.length > 2 && !isGrid ? halved(chart) : chart);
  });
  return first && [first, html`<div class="${!isGrid && 'columns'}">${others}</div>`];
}

function halved(chart: Chart): Chart {
  return { ...chart, plot: { ...chart.plot, width: HALF_WIDTH, height: 290 } };
}

function coverage({ isGrid, featured, colours, show }: Draft): Content {
  const rows = featured.filter(({ coverage }) => !Number.isNaN(coverage));
  if (rows.length === 0) return false;
  const chart = coverageChart(rows, isGrid ? ({ scenario }) => scenario : seriesLabel, among(colours, rows));
  return show('coverage', isGrid ? { ...chart, title: `${chart.title} for ${commonTarget(rows)}` } : chart);
}

function maps({ results: { boxes }, show }: Draft): Content {
  if (boxes.length < 2) return false;
  const layout = boxLayout({ boxes, network: { neighbours: boxes.map(({ neighbours }) => neighbours) } });
  const most = 100 * (max(boxes, ({ fish, tags, effort }) => Math.max(fish, tags, effort)) ?? 1);
  const mapOf = (kind: 'fish' | 'tags' | 'effort', title: string): Content => {
    const shares = boxes.map((box) => 100 * box[kind]);
    return show(`map-${kind}`, boxMap(layout, shares, { title, label: '% of the total', most, width: HALF_WIDTH }));
  };
  const tagsPerFish = boxes.map(({ tags, fish }) => (fish > 0 ? tags / fish : 0));
  const heading = { title: 'Tags released for each fish', label: 'Times the average', width: HALF_WIDTH };
  return html`<p>
      The estimators assume that a tagged fish is as likely to be caught as any other. They come out too low where
      fishing is heaviest in the boxes with most tags for each fish, and too high where it avoids them.
    </p>
    <div class="columns">
      ${mapOf('fish', 'Fish')}${mapOf('tags', 'Tags released')}${mapOf('effort', 'Fishing effort')}
      ${show('map-tags-per-fish', boxMap(layout, tagsPerFish, heading))}
    </div>
    <p class="note">
      As planned, over all years. White is none; an orange link is a junction.
      ${!layout.degrees && 'The boxes have no coordinates, so this is a schematic of how they join.'}
    </p>`;
}

function overlap({ summary, scenarios }: StudyResults, { show }: Draft): Content {
  const rows = summary.filter((row) => !isEstimate(row) && row.scenario === scenarios[0].name && row.n > 0);
  return rows.length > 0 && show('overlap', overlapChart(rows));
}

function failures(results: StudyResults, { isGrid, show }: Draft): Content {
  const causes = causesOf(results);
  if (causes.length === 0) return html`<p>None: every replicate gave a usable estimate of every quantity.</p>`;
  return [
    show('failures', failuresChart([...new Set(results.summary.map(({ estimator }) => estimator))], causes)),
    causeTable(causes, isGrid),
    statusNotes(results.failures.map((row) => ({ ...row, ...failed(row.status) }))).map(
      (note) => html`<p class="note">${note}</p>`,
    ),
  ];
}

function reproduction({ command, manifest, settings }: StudyResults): Content {
  return [
    html`<pre>${command}</pre>`,
    html`<p class="note">
      isobath ${manifest.version}, seed ${manifest.seed}, ${manifest.backend}
      backend${manifest.shard && `, shard ${manifest.shard}`}. The inputs have the hash
      <code>${manifest.inputs_hash}</code>. Every year and measure is in summary.csv, and every chart is in the folder
      charts.
    </p>`,
    settings.map(({ file, text }) => [html`<h3>${file}</h3>`, html`<pre>${text}</pre>`]),
  ];
}

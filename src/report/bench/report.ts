// report.html and its charts. The same results always give the same bytes.
import { group, sort } from 'd3';
import { failed } from '../../estimate/estimator.js';
import {
  type ScenarioSeries,
  type StudyResults,
  type Summary,
  headlines,
  isEstimate,
} from '../../study/score/results.js';
import { statusNotes } from '../assess/text.js';
import type { Chart } from '../shared/charts/chart.js';
import { overlapChart } from '../shared/charts/overlap.js';
import { chartSvg, figure } from '../shared/charts/svg.js';
import { colourScale } from '../shared/charts/theme.js';
import { type Content, html } from '../shared/html.js';
import { htmlPage } from '../shared/page.js';
import { type Shading, among, biasByFactor, biasByTwoFactors, biasByYear, numericAxis } from './bias-charts.js';
import { type Draft, HALF_WIDTH } from './draft.js';
import { inWords, namedLevels, scenarioRows } from './factor-names.js';
import { byInfluence, effectsOf } from './factors.js';
import { maps } from './maps.js';
import { opening } from './opening.js';
import { type Spread, ratioRidges, ratiosByScenario } from './ratio-charts.js';
import { coverageChart, failuresChart } from './reliability-charts.js';
import { sizeOverlapSection } from './size-overlap.js';
import { causeTable, causesOf, estimatorDifferences, scenarioTable } from './tables.js';
import { commonTarget, leadRows, targetName } from './words.js';

const MOST_LINE_COLOURS = 12;
const MOST_PANELS = 36;

/** Text by relative path: report.html, and each of its charts in charts/. */
export function studyReport(whole: StudyResults): Record<string, string> {
  const results = {
    ...whole,
    factors: inWords(whole.factors),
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
    section('Distributions', ratios(draft)),
    section('Bias by factor', byFactor(draft)),
    section('Bias by year', byYear(draft)),
    section('Coverage', coverage(draft)),
    section(`Where the fish, tags and effort are${isGrid ? ' in the first scenario' : ''}`, maps(draft)),
    section(`Overlap of tags and fishing${isGrid ? ' in the first scenario' : ''}`, overlap(whole, draft)),
    section('Sizes of tagged fish against the catch', sizeOverlapSection(whole, draft)),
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
    return show('ratios', ratiosByScenario(results, spreads, colours, commonTarget(featured)));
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
  const varied = byInfluence(results, leads);
  if (varied.length === 0 || leads.every(({ n }) => n === 0)) return false;
  const target = commonTarget(leads);
  const isNarrow = varied.length > 1 && varied.every((factor) => numericAxis(factors[factor]));
  const singles = varied.map((factor) => {
    const chart = biasByFactor(factors[factor], effectsOf(results, leads, [factor]), colours, target);
    return show(`bias-by-factor-${factor + 1}`, isNarrow ? halved(chart) : chart);
  });
  // The two that matter most. One of numbers, and then the one with more levels, goes along the axis.
  const pair = sort(
    varied.slice(0, 2),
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
    const chart = biasByYear(rows, colours, isGrid ? shadingOf(results, leads) : undefined);
    const name = /^[a-z\d_]{1,40}$/.test(quantity) ? quantity.replaceAll('_', '-') : `no-${index + 1}`;
    return show(`bias-by-year-${name}`, index > 0 && quantities.length > 2 && !isGrid ? halved(chart) : chart);
  });
  return first && [first, html`<div class="${!isGrid && 'columns'}">${others}</div>`];
}

/** By the factor that matters most, of those that have few enough levels and, if any does, leave few enough panels. */
function shadingOf(results: StudyResults, leads: readonly Summary[]): Shading | undefined {
  const { factors, scenarios } = results;
  const candidates = byInfluence(results, leads).filter((index) => factors[index].levels.length <= MOST_LINE_COLOURS);
  const panelled = candidates.find((index) => leads.length / factors[index].levels.length <= MOST_PANELS);
  const index = panelled ?? candidates.at(0);
  if (index === undefined) return undefined;
  const byName = new Map(scenarios.map((scenario) => [scenario.name, scenario]));
  return {
    factor: factors[index],
    levelOf: (name) => byName.get(name)?.levels[index] ?? '',
    othersOf: (name) =>
      panelled === undefined ? [] : namedLevels(factors, byName.get(name) ?? scenarios[0], factors[index]),
  };
}

function halved(chart: Chart): Chart {
  return { ...chart, plot: { ...chart.plot, width: HALF_WIDTH, height: 290 } };
}

function coverage({ results, isGrid, featured, colours, show }: Draft): Content {
  const rows = featured.filter(({ coverage }) => !Number.isNaN(coverage));
  if (rows.length === 0) return false;
  const used = among(colours, rows);
  if (!isGrid)
    return show(
      'coverage',
      coverageChart(rows, rows.map(seriesLabel), (row) => rows.indexOf(row), used),
    );
  const numbers = new Map(results.scenarios.map(({ name }, index) => [name, index]));
  const chart = coverageChart(rows, scenarioRows(results), ({ scenario }) => numbers.get(scenario) ?? 0, used);
  return show('coverage', { ...chart, title: `${chart.title} for ${commonTarget(rows)}` });
}

function overlap({ summary, scenarios }: StudyResults, { show }: Draft): Content {
  const rows = summary.filter((row) => row.quantity === 'overlap' && row.scenario === scenarios[0].name && row.n > 0);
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

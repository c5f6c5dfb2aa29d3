// What `--out` writes of a posterior and of a projection. This file loads Plot.
import { type PosteriorSample, derivedSeries } from '../../../estimate/integrated/analyses/posterior/mcmc.js';
import type { Projection } from '../../../manage/projection.js';
import { chartSvg, figure } from '../../shared/charts/svg.js';
import { toCsv } from '../../shared/csv.js';
import { type Html, html, htmlTable } from '../../shared/html.js';
import { bandChart, densityChart, projectionChart, traceChart } from './charts.js';
import {
  VARIABLE_COLUMNS,
  keyVariables,
  posteriorWarnings,
  samplerSummary,
  tabledVariables,
} from './posterior-text.js';
import { CATCH_COLUMNS, projectionSentences } from './projection-text.js';
import { type Row, drawRecords, posteriorRecords, projectionRecords } from './records.js';

/** A part of a report, and the text of its CSV and SVG files by name. */
export interface Section {
  readonly html: Html;
  readonly files: Readonly<Record<string, string>>;
}

export function posteriorSection(sample: PosteriorSample): Section {
  const [b0, , status] = keyVariables(sample);
  const statusLabel = `SSB / B0 in ${status.year}`;
  const small = {
    'posterior-b0.svg': chartSvg(densityChart(b0, 'B0 (t)')),
    'posterior-b0-chains.svg': chartSvg(traceChart(b0, 'B0 (t)')),
    'posterior-status.svg': chartSvg(densityChart(status, statusLabel)),
    'posterior-status-chains.svg': chartSvg(traceChart(status, statusLabel)),
  };
  const wide = {
    'posterior-ssb.svg': chartSvg(bandChart(derivedSeries(sample, 'ssb'), 'SSB (t)')),
    'posterior-year-classes.svg': chartSvg(
      bandChart(derivedSeries(sample, 'year_class_strength'), 'year-class strength'),
    ),
  };
  const { summary, chains } = posteriorRecords(sample);
  return {
    html: html`<h2>Posterior</h2>
      <p>${samplerSummary(sample)}</p>
      ${posteriorWarnings(sample).map((warning) => html`<p class="warning">${warning}</p>`)}
      <div class="columns">${Object.values(small).map((svg) => figure(svg))}</div>
      ${Object.values(wide).map((svg) => figure(svg))} ${htmlTable(VARIABLE_COLUMNS, tabledVariables(sample))}
      <p class="note">
        ESS is the effective sample size. Geweke's z is that of the chain in which it is furthest from 0, and
        "stationary" counts the chains that pass Heidelberger and Welch's test.
      </p>`,
    files: {
      'posterior.csv': csvOf(summary),
      'posterior-chains.csv': csvOf(chains),
      'posterior-draws.csv': csvOf(drawRecords(sample)),
      ...small,
      ...wide,
    },
  };
}

export function projectionSection(projection: Projection): Section {
  const [finding, ...details] = projectionSentences(projection);
  const { rule, catches, years } = projectionRecords(projection);
  const svg = chartSvg(projectionChart(projection));
  return {
    html: html`<h2>Projection</h2>
      <p class="finding">${finding}</p>
      <p>${details.join(' ')}</p>
      ${figure(svg)}${htmlTable(CATCH_COLUMNS, projection.catches)}`,
    files: {
      'catch-limit.csv': csvOf([rule]),
      'projection-catches.csv': csvOf(catches),
      'projection.csv': csvOf(years),
      'projection.svg': svg,
    },
  };
}

function csvOf(rows: readonly Row[]): string {
  return toCsv(Object.keys(rows[0] ?? {}), rows);
}

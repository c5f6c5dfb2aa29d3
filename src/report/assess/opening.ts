// The top of an assessment's report: the state of the stock, the catch limit, and any reason to doubt them.
import { flatGroup } from 'd3';
import type { ModelResults, Results } from '../../assess/analyse.js';
import type { EstimateRow } from '../../assess/assessment.js';
import { type Content, html, htmlTable } from '../shared/html.js';
import { percent, significant } from '../shared/numbers.js';
import { firstFew } from '../shared/phrases.js';
import { modelWarnings } from './model/warnings.js';
import { latestColumns, latestRows } from './model/words.js';
import { keyVariables } from './posterior/posterior-text.js';
import { projectionSentences } from './posterior/projection-text.js';

const MOST_FINDINGS = 4;

type Format = (value: number) => string;
const share: Format = (value) => percent(value, value < 0.1 ? 1 : 0);
const tonnes: Format = (value) => `${significant(value, 3)} t`;
const fish: Format = (value) => `${significant(value, 3)} fish`;

/** Years after `lastYear`, the last with data, are projections and no part of the stock's present state. */
export function opening({ estimates: all, integrated }: Results, lastYear: number): Content {
  const estimates = all.filter(({ quantity, year }) => quantity === 'catch_limit' || (year ?? 0) <= lastYear);
  const labels = integrated ? [integrated.base.label] : [...new Set(estimates.map(({ estimator }) => estimator))];
  const latest = labels.map((label) => latestRows(estimates.filter(({ estimator }) => estimator === label)));
  if (integrated) return modelOpening(integrated, latest[0]);
  // Sensitivity runs often share their present state, and then share a sentence.
  const findings = flatGroup(latest, stockSentence).flatMap(([sentence, alike]) => {
    const names = firstFew(
      alike.map(([{ estimator }]) => estimator),
      MOST_FINDINGS,
    );
    return sentence ? html`<p class="finding"><strong>${names}.</strong> ${sentence}</p>` : [];
  });
  return [
    findings.slice(0, MOST_FINDINGS),
    findings.length > MOST_FINDINGS && html`<p class="note">The other estimators are in the tables below.</p>`,
  ];
}

/** A fit that failed gets its warning and no finding. */
function modelOpening(results: ModelResults, latest: readonly EstimateRow[]): Content {
  const { base, fit, posterior, projection } = results;
  const [, , status] = posterior ? keyVariables(posterior) : [];
  const limit = latest.find(({ quantity, status }) => quantity === 'catch_limit' && status === 'ok');
  const stock = [
    !fit && 'The model was not fitted, but evaluated at the values given.',
    stockSentence(latest),
    status && `The posterior median is ${share(status.summary.median)} of B0${interval(status.summary, share)}.`,
  ];
  const [finding, rule] = projection
    ? projectionSentences(projection)
    : limit
      ? [`The catch limit for ${limit.year} is ${tonnes(limit.estimate)}.`]
      : [undefined, !base.analyses.projection && 'For a catch limit, run this again with --projection.'];
  return [
    (!fit || fit.status === 'ok') && [
      html`<p class="finding">${stock.filter(Boolean).join(' ')}</p>`,
      finding && html`<p class="finding">${finding}</p>`,
      rule && html`<p class="note">${rule}</p>`,
    ],
    modelWarnings(results).map((warning) => html`<p class="warning">${warning}</p>`),
    htmlTable(latestColumns(latest), latest, `Estimates of "${base.label}"`),
  ];
}

/** The stock's status if the estimator gives it, and otherwise its size. */
function stockSentence(latest: readonly EstimateRow[]): string | undefined {
  const [status, ssb, b0, biomass, numbers] = ['status', 'ssb', 'b0', 'vulnerable_biomass', 'vulnerable_numbers'].map(
    (name) => latest.find(({ quantity, status }) => quantity === name && status !== 'no_mean_weight'),
  );
  const lead = status ?? biomass ?? numbers;
  if (!lead) return undefined;
  if (lead.status !== 'ok') return `There is no usable estimate for ${lead.year} (${lead.status}).`;
  if (lead !== status) {
    const [name, format] = lead === biomass ? ['biomass', tonnes] : ['stock', fish];
    return `The vulnerable ${name} in ${lead.year} is ${format(lead.estimate)}${interval(lead, format)}.`;
  }
  const sizes = ssb && b0 ? `: ${tonnes(ssb.estimate)} of an unfished ${tonnes(b0.estimate)}` : '';
  return `The spawning biomass in ${lead.year} is ${share(lead.estimate)} of B0${interval(lead, share)}${sizes}.`;
}

function interval({ lower, upper }: { lower: number; upper: number }, format: Format): string {
  if (!Number.isFinite(lower) || Number.isNaN(upper)) return '';
  return ` (95% interval ${format(lower)} ${upper === Infinity ? 'or more' : `to ${format(upper)}`})`;
}

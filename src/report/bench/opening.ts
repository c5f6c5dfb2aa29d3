// The top of a report: the finding, how to read it, and any reason to doubt it.
import { extent, max, sum } from 'd3';
import { type Content, html } from '../shared/html.js';
import { fixed, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import type { Draft } from './draft.js';
import { missingIntervalsText, missingReplicatesText } from './gaps.js';
import { yearsFinding } from './swings.js';
import { headlineTable } from './tables.js';
import { gridFinding, scenarioFinding } from './words.js';

export function opening(draft: Draft): Content {
  const { results, isGrid, leads, featured } = draft;
  const [fewest = 0, most = 0] = extent(results.scenarios, ({ replicates }) => replicates);
  const replicates = `${fewest < most ? `${fixed(fewest)} to ` : ''}${counted(most, 'replicate')}`;
  const finding = leads.length > 0 && (isGrid ? gridFinding(results, leads) : scenarioFinding(leads));
  const warnings = [
    missingReplicatesText(results),
    failureWarning(draft),
    shortfallWarning(draft),
    missingIntervalsText(featured),
  ];
  return [
    [finding, yearsFinding(results, leads)].map((text) => text && html`<p class="finding">${text}</p>`),
    html`<p class="note">
      From ${replicates}${isGrid && ' of each scenario, which share their random numbers'}. Bias and root mean square
      error (RMSE) are shares of the true value, over the usable replicates. A figure after ± is one Monte Carlo
      standard error, in percentage points.
    </p>`,
    warnings.map((text) => text && html`<p class="warning">${text}</p>`),
    !isGrid && featured.length > 0 && headlineTable(featured),
  ];
}

/** A lone scenario's finding counts its own failures. */
function failureWarning({ isGrid, leads }: Draft): string | undefined {
  const failing = new Set(leads.filter(({ n_failed }) => n_failed > 0).map(({ scenario }) => scenario));
  if (!isGrid || failing.size === 0) return undefined;
  const where = counted(failing.size, 'scenario');
  return `In ${where}, some replicates gave no usable estimate. The rest may not be typical: see the failures below.`;
}

function shortfallWarning({ results, isGrid }: Draft): string | undefined {
  const shortfalls = results.scenarios.map(({ shortfall }) => shortfall).filter(({ replicates }) => replicates > 0);
  if (shortfalls.length === 0) return undefined;
  const replicates = sum(shortfalls, (shortfall) => shortfall.replicates);
  const share = significant(100 * (max(shortfalls, ({ meanShare }) => meanShare) ?? NaN), 2);
  return (
    `In ${counted(replicates, 'replicate')}${isGrid ? ` of ${counted(shortfalls.length, 'scenario')}` : ''}, the stock ` +
    `could not yield the whole catch. On average ${isGrid ? 'up to ' : ''}${share}% of it was missing, and the ` +
    'estimators were given the catch really taken.'
  );
}

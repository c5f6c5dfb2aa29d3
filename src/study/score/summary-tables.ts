import { quantileOfSorted, tabulate, zeros } from '../../statistics/vectors.js';
import { type ScenarioScores, differencesOf } from './paired-differences.js';
import { type Distribution, type Scores, headlines } from './results.js';

const QUANTILE_STEPS = 40;
const BINS = 40;
const TAIL = 0.005;

/** One scenario's rows of each table. */
export function scoresOf(scenario: ScenarioScores, baseline: ScenarioScores): Scores {
  const { name, scores } = scenario;
  const isHeadline = new Set(headlines(scores.map(({ series }) => series)));
  const space = new Float64Array(scores.reduce((most, { ratio }) => Math.max(most, ratio.count), 0));
  const distributions: Distribution[] = [];
  const summary = scores.map((score) => {
    const sorted = score.sorted(space);
    if (isHeadline.has(score.series) && sorted.length > 0) {
      distributions.push({ scenario: name, ...score.series, ...spreadOf(sorted) });
    }
    return score.summary(name, sorted);
  });
  const failures = scores.flatMap(({ series, failures }) =>
    [...failures.keys()].sort().map((status) => ({ scenario: name, ...series, status, n: failures.get(status) ?? 0 })),
  );
  return { summary, differences: differencesOf(scenario, baseline), failures, distributions };
}

export function joinScores(parts: readonly Scores[]): Scores {
  return {
    summary: parts.flatMap(({ summary }) => summary),
    differences: parts.flatMap(({ differences }) => differences),
    failures: parts.flatMap(({ failures }) => failures),
    distributions: parts.flatMap(({ distributions }) => distributions),
  };
}

function spreadOf(sorted: Float64Array): Pick<Distribution, 'quantiles' | 'histogram'> {
  const [from, to] = [quantileOfSorted(sorted, TAIL), quantileOfSorted(sorted, 1 - TAIL)];
  const histogram = { from, to, counts: zeros(BINS), below: 0, above: 0 };
  for (const ratio of sorted) {
    if (ratio < from) histogram.below++;
    else if (ratio > to) histogram.above++;
    else
      histogram.counts[
        ratio === to ? BINS - 1 : Math.min(BINS - 1, Math.floor((BINS * (ratio - from)) / (to - from)))
      ]++;
  }
  const quantiles = tabulate(QUANTILE_STEPS + 1, (step) => quantileOfSorted(sorted, step / QUANTILE_STEPS));
  return { quantiles, histogram };
}

// The Chapman assessment of Antarctic toothfish.
import { type EstimateRow, runAssessment } from '../../assess/assessment.js';
import { assessmentOf } from '../../assess/load.js';
import { readSettings, refuse } from '../../input/settings.js';
import type { Observations } from '../../observations/observations.js';
import { fixed } from '../../report/shared/numbers.js';
import { mean, sum } from '../../statistics/vectors.js';
import type { Comparison, InputCheck, Variant } from '../comparison.js';
import type { Inputs, Reproduction } from '../paper.js';
import { HARVEST_RATE, PRINTED, RECENT_YEARS, STANDARD_ERRORS, TABLE_5 } from './published.js';

/** The report prints whole tonnes. */
const TONNES = { decimals: 0 };

export async function antarcticToothfish({ files, path }: Inputs): Promise<Reproduction> {
  const settings = await readSettings(files, path('chapman.yaml'));
  const assessment = await assessmentOf(files, settings);
  const estimates = runAssessment(assessment);
  const [asPublished, unsubtracted] = ['as_published', 'before_recaptures'].map((label) => {
    const choice =
      assessment.estimators.find((estimator) => estimator.label === label) ??
      refuse(settings, ['estimators'], `no estimator has the label "${label}"`, 'Keep both labels in your copy');
    const usable = estimates.filter(
      ({ estimator, quantity, status }) => estimator === label && quantity === 'vulnerable_biomass' && status === 'ok',
    );
    return { usable, yearsAtLiberty: Number(choice.options.max_years_at_liberty ?? Infinity) };
  });

  const lastYear = Math.max(...assessment.observations.years);
  const recentMean = (rows: readonly EstimateRow[]): number =>
    geometricMean(rows.filter(({ year }) => Number(year) > lastYear - RECENT_YEARS).map(({ estimate }) => estimate));
  const means = {
    recent: recentMean(asPublished.usable),
    longTerm: geometricMean(asPublished.usable.map(({ estimate }) => estimate)),
  };
  return {
    comparisons: [...table5(asPublished.usable), ...advice(means.recent), longTermMean(means.longTerm)],
    inputChecks: [recapturesUsed(assessment.observations, asPublished.yearsAtLiberty)],
    variants: withoutSubtraction(means.recent, recentMean(unsubtracted.usable)),
    async figures() {
      const { figure6 } = await import('./figure-6.js');
      return { 'figure-6': figure6(asPublished.usable, lastYear, means) };
    },
  };
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

function recapturesUsed({ recaptures }: Observations, yearsAtLiberty: number): InputCheck {
  return {
    table: 'Table 2',
    row: 'recaptures used',
    published: PRINTED.recapturesUsed,
    computed: sum(recaptures.map((row, release) => sum(row.slice(release + 1, release + 1 + yearsAtLiberty)))),
    note: "The text's count is not the sum of the cells of Table 2 at 1 to 3 years at liberty, from which Table 5 follows.",
  };
}

function table5(rows: readonly EstimateRow[]): Comparison[] {
  const at = (year: number): EstimateRow | undefined => rows.find((row) => row.year === year);
  const biomasses = TABLE_5.map(({ year, biomass }) => ({
    row: `${year} biomass (t)`,
    published: biomass,
    computed: at(year)?.estimate ?? NaN,
    tolerance: 1,
    note: biomass === null ? 'No tag came back. The report leaves such years out of its table and its means.' : '',
  }));
  const halfWidths = TABLE_5.filter(({ halfWidth }) => halfWidth !== null).map(({ year, halfWidth }) => ({
    row: `${year} interval half-width (t)`,
    published: halfWidth,
    computed: STANDARD_ERRORS * (at(year)?.se ?? NaN),
    note:
      `${STANDARD_ERRORS} standard errors. The printed variance has (c − m), which takes fish from tonnes; ` +
      'the table follows from (c − m·w), as used here.',
  }));
  return [...biomasses, ...halfWidths].map((row) => ({ table: 'Table 5', ...TONNES, ...row }));
}

function advice(recentMean: number): Comparison[] {
  return [
    { row: 'five-year geometric mean (t)', published: PRINTED.recentMean, computed: recentMean },
    { row: `yield at ${HARVEST_RATE} (t)`, published: PRINTED.yield, computed: HARVEST_RATE * recentMean },
  ].map((row) => ({ table: 'Results', ...TONNES, ...row }));
}

function longTermMean(computed: number): Comparison {
  const ofTable = geometricMean(TABLE_5.flatMap(({ biomass }) => biomass ?? []));
  return {
    table: 'Results',
    row: 'twelve-year geometric mean (t)',
    published: PRINTED.longTermMean,
    computed,
    ...TONNES,
    note: `The printed mean does not follow from the report's own Table 5, whose values give ${fixed(ofTable)} t.`,
  };
}

function withoutSubtraction(base: number, computed: number): Variant[] {
  const note =
    "The report subtracts a season's recaptures from the tags available in that same season, though those fish were " +
    'there to be caught. This is the figure without that subtraction, which is our default.';
  return [
    { row: 'five-year geometric mean, own recaptures not subtracted (t)', scale: 1 },
    { row: `yield at ${HARVEST_RATE}, own recaptures not subtracted (t)`, scale: HARVEST_RATE },
  ].map(({ row, scale }) => ({ row, base: scale * base, computed: scale * computed, ...TONNES, note }));
}

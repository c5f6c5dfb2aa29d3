// An assessment's estimates in words and aligned columns.
import type { Assessment, EstimateRow } from '../../assess/assessment.js';
import { sizeOverlapIn } from '../../estimate/size-overlap.js';
import { sum } from '../../statistics/vectors.js';
import { fixed, significant } from '../shared/numbers.js';
import { SIZE_OVERLAP_NOTE, SIZE_OVERLAP_TITLE } from '../shared/phrases.js';
import { type TextColumn, printable, textTable } from '../shared/text-table.js';

const QUANTITY_TITLES = new Map([
  ['vulnerable_numbers', 'Vulnerable numbers (fish)'],
  ['vulnerable_biomass', 'Vulnerable biomass (t)'],
  ['b0', 'Unfished spawning biomass, B0 (t)'],
  ['ssb', 'Spawning biomass (t)'],
  ['status', 'Status (SSB / B0)'],
  ['overlap', 'Overlap factor (how often tags are caught, over how often if fully mixed)'],
  ['size_overlap', SIZE_OVERLAP_TITLE],
  ['msy', 'Maximum sustainable yield (t a year)'],
  ['msy_level', 'Vulnerable biomass at MSY, as a share of the unfished'],
  ['catch_limit', 'Catch limit (t a year)'],
]);

const STATUS_MEANINGS = new Map([
  ['no_recaptures', 'no tag of an earlier year came back, so the data set no upper limit on the stock'],
  ['no_tags', 'no tags were available within the limits on years at liberty'],
  ['no_mean_weight', 'this needs the option mean_weight_t, or both catch_t and catch_numbers in the catch table'],
  ['too_many_recaptures', 'more tags came back than could have been available or caught; check the rates and units'],
  ['no_box_data', 'data.boxes lacks the releases or the catch of a year that has some, or has no CPUE'],
  [
    'too_few_recaptures',
    'estimating the movement needs 20 recaptures with both boxes known, within 3 years of release',
  ],
  ['movement_not_converged', 'the fit of the movement to the recaptures did not converge'],
  ['no_overlap', 'the movement assumed leaves too few tags where the fishing was'],
  ['no_10_cm_bins', 'the size overlap needs length bins that add up to bins of 10 cm'],
  ['no_releases', 'no tagged fish of that year has a length within the bins'],
  ['no_index', 'the data have no index of abundance, or none of the name asked for'],
  ['index_too_short', 'no index has three values or more'],
  ['no_decline', 'the index shows no depletion, so the best fit is an unlimited stock'],
  ['catch_exceeds_biomass', 'at the best fit, a recorded catch is more than the vulnerable biomass'],
  ['no_solution', 'no stock that could yield the catches has the known biomass'],
  ['no_catch', 'nothing was caught'],
  ['not_converged', 'the fit did not meet its limits for convergence'],
  ['singular_hessian', 'the fit is not at a minimum; add restarts, or estimate fewer parameters'],
  ['not_determined', 'the likelihood is too flat for the data to bound this estimate'],
  [
    'parameter_at_bound',
    'a bound on another parameter, and not the data, sets B0 or a limit of it; fix that parameter, or give it a prior',
  ],
  ['b0_at_bound', 'the fit ended at a bound of B0'],
  ['weights_not_settled', 'reweighting was still changing the weights when it stopped'],
  ['not_finite', 'the objective is not a finite number at these parameters'],
  ['no_limit', 'no catch fails the decision rule, since the fisheries reach too few of the spawners'],
]);

export function quantityTitle(quantity: string): string {
  return QUANTITY_TITLES.get(quantity) ?? quantity;
}

/** The rows of each quantity, in the order in which they come. */
export function byQuantity(estimates: readonly EstimateRow[]): [string, EstimateRow[]][] {
  const quantities = [...new Set(estimates.map(({ quantity }) => quantity))];
  return quantities.map((name) => [name, estimates.filter(({ quantity }) => quantity === name)]);
}

/** The estimates and, where the data have the lengths for it, the size overlap of each year that has both samples. */
export function withSizeOverlap(
  { observations }: Assessment,
  estimates: readonly EstimateRow[],
): readonly EstimateRow[] {
  const quantity = 'size_overlap';
  if (estimates.some((row) => row.quantity === quantity)) return estimates;
  const rows = observations.years.map((year, index) => ({
    estimator: quantity,
    quantity,
    year,
    ...sizeOverlapIn(observations, index),
  }));
  return [...estimates, ...rows.filter(({ status }) => status === 'ok' || status === 'no_10_cm_bins')];
}

/** Lets a user see that the tables were read as meant. */
export function dataSummary({ observations }: Assessment): string {
  const { years, catchTonnes, catchNumbers = [], releases, recaptures } = observations;
  const fish = (number: number): string => fixed(number, Number.isInteger(number) ? 0 : 1);
  const tonnes = sum(catchTonnes.filter((each) => !Number.isNaN(each)));
  const unweighed = sum(catchNumbers.filter((_, index) => Number.isNaN(catchTonnes[index])));
  const caught = [
    (tonnes > 0 || unweighed === 0) && `${fixed(tonnes, 1)} t`,
    unweighed > 0 && `${fish(unweighed)} fish`,
  ];
  const span = `${years[0]} to ${years[years.length - 1]}: ${caught.filter(Boolean).join(' and ')} caught`;
  if (sum(releases) === 0) return `${span}.`;
  const withinSeason = sum(recaptures.map((row, index) => row[index]));
  const returned = `${fish(sum(recaptures.map(sum)))} recaptured (${fish(withinSeason)} in the season of release)`;
  return `${span}, ${fish(sum(releases))} fish tagged, ${returned}.`;
}

/** Each column has the same decimals throughout: enough for three figures of the smallest estimate. */
export function estimateColumns(rows: readonly EstimateRow[]): TextColumn<EstimateRow>[] {
  if (rows[0]?.quantity === 'size_overlap') {
    return [
      { title: 'year', cell: ({ year }) => String(year) },
      { title: 'overlap', cell: ({ estimate }) => fixed(estimate, 1) },
      { title: 'status', cell: ({ status }) => status, align: 'left' },
    ];
  }
  const smallest = rows.reduce((least, { estimate }) => (estimate > 0 ? Math.min(least, estimate) : least), 100);
  const decimals = significant(smallest, 3).split('.')[1]?.length ?? 0;
  return [
    { title: 'estimator', cell: ({ estimator }) => estimator, align: 'left' },
    { title: 'year', cell: ({ year }) => String(year ?? '') },
    { title: 'estimate', cell: ({ estimate }) => fixed(estimate, decimals) },
    { title: 'se', cell: ({ se }) => fixed(se, decimals) },
    { title: 'lower 95%', cell: ({ lower }) => fixed(lower, decimals) },
    { title: 'upper 95%', cell: ({ upper }) => fixed(upper, decimals) },
    { title: 'status', cell: ({ status }) => status, align: 'left' },
  ];
}

export function statusNotes(estimates: readonly EstimateRow[]): string[] {
  const statuses = new Set(estimates.map(({ status }) => status));
  return [...STATUS_MEANINGS].flatMap(([status, meaning]) => (statuses.has(status) ? [`${status}: ${meaning}.`] : []));
}

/** A table for each quantity. */
export function estimateTables(estimates: readonly EstimateRow[]): string[] {
  return byQuantity(estimates).map(([quantity, rows]) => {
    const title = printable(quantityTitle(quantity));
    const reason = ['no_mean_weight', 'no_10_cm_bins'].find((each) => rows.every(({ status }) => status === each));
    if (reason) return `${title}: ${reason}`;
    return `${title}\n${textTable(estimateColumns(rows), rows)}${quantity === 'size_overlap' ? `\n${SIZE_OVERLAP_NOTE}` : ''}`;
  });
}

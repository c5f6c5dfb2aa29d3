import type { Observations } from '../../../observations/observations.js';
import { sum } from '../../../statistics/vectors.js';
import { withRates } from '../../../tags/rates.js';
import { UnsuitableError } from '../../estimator.js';
import { estimatesMovement } from '../../overlap/options.js';
import { taggingMortalityOf } from '../../yearly-rates.js';
import type { Cohort, Fishery, Release, Tagging, Weights } from '../description.js';
import { outsideOverInside, releasesAtLength } from '../model/releases.js';
import { type Request, indexAmong } from './request.js';

/** No release takes more of an age than this. The cap only keeps numbers positive far from the optimum. */
const MOST_TAGGED = 0.999;
/** The prior allows fish that move sixteen times as far once they are grown, and holds a fit that has no other lengths or ages. */
const OVERLAP_SLOPE = { start: 0, lower: -2, upper: 2, prior: { type: 'normal', mean: 0, sd: 0.2 } } as const;

/** A cohort for each year with releases. Fish come from the catch, and go back at the end of the last fishing. */
export function describeTagging(
  { options, assumptions, years, parameters }: Request,
  fisheries: readonly Fishery[],
  shape: Observations,
): { tagging?: Tagging; weights: Weights } {
  const { tagLengths } = shape;
  const kind = options.recaptures ?? (tagLengths ? 'by_length' : 'totals');
  if (kind === 'by_length' && !tagLengths)
    throw new UnsuitableError('the data have no lengths of tagged fish', 'Add them, or fit totals', ['recaptures']);
  const dying = taggingMortalityOf({ assumptions, years }, options.tagging_mortality);
  const cohorts: Cohort[] = [];
  const releases: Release[] = [];
  const weights: Record<string, { dispersion?: number }> = {};

  years.forEach((year, index) => {
    const own = options.cohorts.findLast(({ years: [first, last] }) => first <= year && year <= last);
    if (kind === 'none' || own?.use === false || !(shape.releases[index] > 0)) return;
    const rates = withRates(withRates(assumptions.tags, { ...options, natural_mortality: undefined }), own ?? {});
    const isRecorded = (later: number): boolean =>
      kind === 'by_length' ? tagLengths?.recaptures[index][later] !== undefined : shape.catchTonnes[later] > 0;
    const recaptureYears = years.filter(
      (_, later) =>
        later - index >= rates.min_years_at_liberty && later - index <= rates.max_years_at_liberty && isRecorded(later),
    );
    const name = `tags_${year}`;
    const { initial_tag_loss, tag_loss, double_tagged } = rates;
    const taggingMortality = own?.tagging_mortality ?? dying(year);
    cohorts.push({
      name,
      year,
      recaptureYears,
      mixingYears: rates.min_years_at_liberty - 1,
      loss: { initial_tag_loss, tag_loss, double_tagged },
      detection: own?.detection ?? 1,
    });
    weights[name] = { dispersion: own?.tag_dispersion ?? options.tag_dispersion };

    const measured = (tagLengths?.releases ?? []).flatMap(({ fishery }, source): Release[] => {
      if (fishery !== undefined)
        indexAmong(
          fishery,
          fisheries.map((each) => each.name),
          'fisheries that have catches',
          [],
        );
      return sum(releasesAtLength(shape, source, index)) > 0
        ? [{ year, source, sampling: { from: 'catch', fishery }, taggingMortality }]
        : [];
    });
    releases.push(
      ...(measured.length > 0 ? measured : [{ year, sampling: { from: 'catch' } as const, taggingMortality }]),
    );
  });
  if (cohorts.length === 0) return { weights };

  const { stock } = assumptions;
  const slope = options.overlap_by_length ?? (estimatesMovement(options) ? 'estimated' : undefined);
  const tagging = {
    step: Math.max(...fisheries.map(({ step }) => step)),
    releases,
    cohorts,
    recaptures: { sampling: { from: 'catch' } as const, byLength: kind === 'by_length' },
    ...(slope &&
      kind === 'by_length' && {
        overlapByLength: parameters.value('overlap_by_length', slope, OVERLAP_SLOPE, ['overlap_by_length']),
      }),
    minAge: options.min_tagging_age ?? stock?.minTaggingAge ?? 1,
    growthDelayYears: options.growth_delay_years ?? stock?.growthDelayYears ?? 0,
    maxRate: MOST_TAGGED,
    someOutsideBins: hasReleasesOutsideBins(shape),
  };
  return { tagging, weights };
}

export function hasReleasesOutsideBins(observations: Observations): boolean {
  return observations.years.some((_, index) => outsideOverInside(observations, index) > 0);
}

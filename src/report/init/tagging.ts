// The scenario's tag rates, and the estimator's options for tags.
import { clamp } from '../../statistics/scalars.js';
import { sum } from '../../statistics/vectors.js';
import { type Fitted, type Section, differ, rounded, weightedMean } from './fitted.js';

export interface Tags {
  /** By the fit's year. */
  readonly releases: readonly number[];
  readonly rates: Section;
  readonly dispersion?: number;
  readonly options: Section;
}

export function tagsOf(fitted: Fitted): Tags {
  const { description, observations, notes, catches } = fitted;
  const { tagging, fisheries } = description;
  const { years } = observations;
  if (!tagging) return { releases: years.map(() => 0), rates: {}, options: { recaptures: 'none' } };
  const { cohorts } = tagging;
  const releases = years.map((year, index) =>
    cohorts.some((each) => each.year === year) ? Math.round(observations.releases[index]) : 0,
  );
  const sizeOf = ({ year }: { year: number }): number => releases[year - years[0]];
  const seen = cohorts.filter(({ recaptureYears }) => recaptureYears.length > 0);
  /** The operating model has one value for all cohorts. */
  const common = (what: string, valueOf: (cohort: (typeof cohorts)[number]) => number, among = cohorts): number => {
    const value = rounded(weightedMean(among.map(valueOf), among.map(sizeOf)));
    if (differ(among.map(valueOf)))
      notes.add(`All cohorts have one ${what}, ${value.toPrecision(3)}: the mean over the fish released.`);
    return value;
  };
  const byYear = (pairs: [number, number][]): unknown =>
    differ(pairs.map(([, value]) => value))
      ? Object.fromEntries(pairs.map(([year, value]) => [year, rounded(value)]))
      : rounded(pairs[0][1]);

  const deaths = ({ year }: { year: number }): number => {
    const own = tagging.releases.filter((each) => each.year === year);
    const counts = own.map(({ source }) =>
      sum(observations.tagLengths?.releases[source ?? -1]?.counts[year - years[0]] ?? []),
    );
    return weightedMean(
      own.map(({ taggingMortality }) => taggingMortality),
      counts,
    );
  };
  const reported = years.map((year, index) =>
    weightedMean(
      fisheries.map(({ detection }) => detection?.[year] ?? 1),
      catches.map((tonnes) => tonnes[index]),
    ),
  );
  const detection = common('detection rate', (cohort) => cohort.detection, seen.length > 0 ? seen : cohorts);
  const isDouble = common('share of double-tagged fish', ({ loss }) => Number(loss.double_tagged)) > 0.5;
  if (isDouble && cohorts[0].lossFrom !== undefined)
    notes.add('Double tags are lost from the day of release, and not by whole years.');
  const liberties = seen.flatMap(({ year, recaptureYears }) => recaptureYears.map((later) => later - year));
  if (liberties.includes(0)) notes.add('No tag comes back in the year of its release.');
  const dispersion =
    seen.length > 0
      ? common('dispersion', ({ name }) => fitted.results.model.inputs.weights[name]?.dispersion ?? 1, seen)
      : 1;
  notes.add("Tagged fish are a random sample of the year's whole catch, and all of that catch is scanned.");
  return {
    releases,
    rates: {
      tagging_mortality: Math.min(0.999, common('tagging mortality', deaths)),
      initial_tag_loss: common('initial tag loss', ({ loss }) => loss.initial_tag_loss) || undefined,
      tag_loss: common('rate of tag loss', ({ loss }) => loss.tag_loss),
      double_tagged: isDouble || undefined,
      detection: byYear(years.map((year, index) => [year, clamp(detection * reported[index], 1e-6, 1)])),
      min_years_at_liberty: liberties.length > 0 && Math.min(...liberties) > 1 ? Math.min(...liberties) : undefined,
      max_years_at_liberty: Math.max(1, ...liberties),
      min_age: tagging.minAge > description.ages[0] ? tagging.minAge : undefined,
      growth_delay_years: growthDelay(fitted) || undefined,
    },
    dispersion: dispersion > 1 ? dispersion : undefined,
    options: {
      recaptures: tagging.recaptures.byLength ? undefined : 'totals',
      tag_dispersion: dispersion === 1 ? undefined : dispersion,
      detection: differ(reported) ? byYear(years.map((year, index) => [year, detection * reported[index]])) : undefined,
    },
  };
}

/** Casal2 gives tagged fish a curve of their own, which is usually that of the others with a later t0. */
function growthDelay(fitted: Fitted): number {
  const { sexes, tagging } = fitted.description;
  const delays = sexes.map(({ growth, taggedGrowth = growth }) => {
    const isDelayed =
      't0' in growth && 't0' in taggedGrowth && growth.k === taggedGrowth.k && growth.linf_cm === taggedGrowth.linf_cm;
    if (!isDelayed && taggedGrowth !== growth) fitted.notes.add('Tagged fish grow as all others do.');
    return isDelayed ? Math.max(0, fitted.valueOf(taggedGrowth.t0) - fitted.valueOf(growth.t0)) : 0;
  });
  if (differ(delays)) fitted.notes.add('Tagging delays the growth of both sexes alike.');
  return rounded(sum(delays) / delays.length + (tagging?.growthDelayYears ?? 0));
}

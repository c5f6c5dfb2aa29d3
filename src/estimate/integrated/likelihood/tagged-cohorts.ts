// Follows each year's tagged fish from their release to their last observation, and no further.
import { type Vector, sumOf } from '../../../inference/tape/vector.js';
import type { Cohort, Tagging } from '../description.js';
import type { Population, Year } from '../model/population.js';
import type { Recording } from '../model/recording.js';
import { ALMOST_NO_FISH } from '../model/releases.js';
import { type SamplePart, sampleParts } from '../model/samples.js';
import { stillTagged } from '../model/stock.js';
import { yearOf } from './series.js';

/** One cohort in one year of recapture. */
export interface CohortSample {
  readonly cohort: Cohort;
  readonly year: number;
  /** Times `reported`, the cohort's fish in that year's sample whose tags are seen, by class. */
  readonly fish: Vector;
  readonly reported: number;
}

export function cohortSamplesOf(recording: Recording, population: Population, tagging: Tagging): CohortSample[] {
  const exposures = new Map<string, Vector>();
  const timeline = population.years.flatMap(({ steps }) => steps);
  const { sampling } = tagging.recaptures;
  const sampledStep = sampling.from === 'stock' ? sampling.moment.step : 0;

  return tagging.cohorts.flatMap((cohort) => {
    const home = yearOf(population, cohort.year);
    const release = home.steps[tagging.step];
    const released = home.released ?? recording.schedules.byClass(() => 0);
    // From here on, these are the cohort's numbers just before a birthday.
    let numbers = timeline
      .slice(timeline.indexOf(release) + 1)
      .filter(({ birthdays }) => birthdays === release.birthdays)
      .reduce((alive, { survival }) => alive.times(survival), released);
    const cohortSamples: CohortSample[] = [];
    for (let year = cohort.year; year <= Math.max(...cohort.recaptureYears); year++) {
      const history = yearOf(population, year);
      const { birthdays } = history.steps[sampledStep];
      const hasAged = birthdays > release.birthdays;
      if (!hasAged && !cohort.recaptureYears.includes(year)) continue;
      // Snapshots count survival from the last birthday, so fish that have had none since their release are counted back.
      const fish = hasAged
        ? numbers.shiftOn(recording.schedules.ages.length)
        : released.over(release.end.survival.plus(ALMOST_NO_FISH));
      if (hasAged) numbers = fish.times(timeline.findLast((step) => step.birthdays === birthdays)?.end.survival ?? 1);
      const isMixing = year > cohort.year && year - cohort.year <= (cohort.mixingYears ?? 0);
      if (!isMixing && !cohort.recaptureYears.includes(year)) continue;

      const detections = new Set(recording.description.fisheries.map(({ detection }) => detection?.[year] ?? 1));
      const sharedDetection = detections.size === 1 ? [...detections][0] : undefined;
      const seen = sampleParts(recording, history, sampling);
      const retained = seen.map(({ of }) => stillTagged(cohort, release.end.clock, of.clock));
      // Cohorts whose tag loss differs only by a factor share one vector.
      const relative = retained.map((share) => (retained[0] > 0 ? share / retained[0] : 0));
      const key = [year, ...relative.map((share) => share.toPrecision(14))].join();
      const exposure =
        exposures.get(key) ??
        sumOf(
          seen.map((part, index) => {
            const selection = sharedDetection === undefined ? detected(recording, history, part) : part.selection;
            return selection.times(part.of.survival.times(relative[index]));
          }),
        );
      exposures.set(key, exposure);
      const reported = retained[0] * cohort.detection * (sharedDetection ?? 1);
      const sample = { cohort, year, fish: fish.times(exposure), reported };
      if (isMixing) numbers = lessRecaptured(recording, sample, fish.times(recording.schedules.survival(1)), numbers);
      else cohortSamples.push(sample);
    }
    return cohortSamples;
  });
}

/** Scales the cohort's losses to fishing, `unfished` − `fished`, by its recaptures over those expected of mixed tags. */
function lessRecaptured(
  { dataVectors, years: [first] }: Recording,
  { cohort, year, fish, reported }: CohortSample,
  unfished: Vector,
  fished: Vector,
): Vector {
  const observed = dataVectors.add(1, ({ observations }) => [
    observations.recaptures[cohort.year - first][year - first],
  ]);
  const ratio = observed.over(fish.sum().times(reported).plus(ALMOST_NO_FISH));
  return unfished.minus(unfished.minus(fished).max(0).times(ratio)).max(0);
}

/** Σ detection·U·S over the fisheries of a step. */
function detected({ description }: Recording, { year, steps }: Year, { step }: SamplePart): Vector {
  return sumOf(
    description.fisheries.map(
      ({ name, detection }) => steps[step].harvests.get(name)?.rates.times(detection?.[year] ?? 1) ?? 0,
    ),
  );
}

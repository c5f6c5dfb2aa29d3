// The stock through the years: "Model structure" in Appendix B of Mormede et al. (2014).
import { type Vector, constant, sumOf } from '../../../inference/tape/vector.js';
import { catchesOf, harvest } from './fishing.js';
import type { Recording } from './recording.js';
import { type Unfished, stockRecruitCurve, turnoverOf, unfishedStock, yearClassStrengths } from './recruitment.js';
import { release } from './releases.js';
import { type Snapshot, type StepHistory, type YearHistory, around, biomassOf, numbersOf } from './samples.js';
import { Stock } from './stock.js';

export interface Year extends YearHistory {
  readonly strength: Vector;
  readonly recruits: Vector;
  readonly ssb: Vector;
  readonly status: Vector;
  /** The fish that survived this year's tagging, by class. */
  readonly released?: Vector;
}

export interface Population {
  readonly unfished: Unfished;
  /** By fishery. */
  readonly catches: readonly Vector[];
  readonly years: readonly Year[];
  /** At the start of the year after the last, before its recruits. */
  readonly finalNumbers: Vector;
}

export function recordPopulation(recording: Recording): Population {
  const { description, schedules } = recording;
  const unfished = unfishedStock(recording);
  const relativeRecruits = stockRecruitCurve(recording);
  const strengths = yearClassStrengths(recording);
  const catches = catchesOf(recording);
  const stock = new Stock(unfished.numbers, recording.years[0]);
  const years: Year[] = [];

  recording.years.forEach((year, index) => {
    const steps: StepHistory[] = [];
    let recruits = constant(0);
    let released: Vector | undefined;
    const spawners = (): Pick<Year, 'ssb' | 'status'> => {
      const ssb = spawningBiomass(recording, { year, steps });
      return { ssb, status: ssb.over(unfished.b0) };
    };
    const recruit = (): void => {
      const { lagYears } = description.recruitment;
      const parents = lagYears === 0 ? spawners() : years[index - lagYears];
      recruits = unfished.r0.times(strengths[index]).times(parents ? relativeRecruits(parents.status) : 1);
      stock.untagged = stock.untagged.plus(unfished.entry.times(recruits));
    };
    const turnOver = (step: number): void => {
      for (const { event } of turnoverOf(description).filter(({ before }) => before === step)) {
        if (event === 'ageing') stock.age(schedules.ages.length);
        else recruit();
      }
    };

    stock.clock = year;
    for (const step of description.steps.keys()) {
      turnOver(step);
      steps.push(passStep(recording, stock, catches, year, step));
      if (step === description.tagging?.step) released = tag(recording, stock, { year, steps });
    }
    const spawned = spawners();
    turnOver(steps.length);
    years.push({ year, steps, strength: strengths[index], recruits, ...spawned, released });
  });
  return { unfished, catches, years, finalNumbers: numbersOf(stock.snapshot()) };
}

/** N′ = N·h²·(1 − Σ U·S), where h is survival through half of the step's natural mortality. */
function passStep(
  recording: Recording,
  stock: Stock,
  catches: readonly Vector[],
  year: number,
  step: number,
): StepHistory {
  const { schedules, description } = recording;
  const { mortalityShare, tagLossShare, tagsLostFirst } = description.steps[step];
  const start = stock.snapshot();
  const half = schedules.survival(mortalityShare / 2);
  const beforeFishing: Snapshot = {
    untagged: start.untagged.times(half),
    tagged: (tagsLostFirst ? stock.taggedAfter(tagLossShare) : start.tagged)?.times(half),
    survival: start.survival.times(half),
    clock: start.clock + tagLossShare / 2,
  };
  const { harvests, rates } = harvest(recording, catches, beforeFishing, year, step);
  const survival = rates.from(1).times(schedules.survival(mortalityShare));
  stock.survive(survival, tagLossShare);
  return { birthdays: stock.birthdays, start, beforeFishing, end: stock.snapshot(), survival, harvests, rates };
}

/** Makes the year's releases, and returns those that survive. */
function tag(recording: Recording, stock: Stock, history: YearHistory): Vector | undefined {
  const { tagging } = recording.description;
  const cohort = tagging?.cohorts.find(({ year }) => year === history.year);
  if (!tagging || !cohort) return undefined;
  const survivors = tagging.releases
    .filter(({ year }) => year === history.year)
    .map((event) => {
      const tagged = release(recording, tagging, event, history, stock.untagged);
      const alive = tagged.times(1 - event.taggingMortality);
      if (!tagging.asCasal2 && event.taggingMortality > 0)
        stock.untagged = stock.untagged.minus(tagged.times(event.taggingMortality));
      if (tagging.asCasal2 || recording.schedules.tagsChangeGrowth)
        stock.setApart(alive, tagging.asCasal2 ? cohort : undefined);
      return alive;
    });
  return survivors.length > 0 ? sumOf(survivors) : undefined;
}

function spawningBiomass({ description, schedules }: Recording, history: YearHistory): Vector {
  const { year } = history;
  const ends = around(history, description.spawning, constant(1));
  return sumOf(
    ends.map(({ of, step, selection }) =>
      biomassOf(schedules, of, { step, year }, schedules.maturity(year)).times(selection),
    ),
  );
}

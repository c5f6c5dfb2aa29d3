// Whether a GPU gets a scenario right, judged against WASM on its first replicates.
import type { Plan } from '../../simulate/plan.js';
import type { Replicate } from '../../simulate/replicate.js';
import { type Backend, simulatorOf } from '../../simulate/simulator.js';
import { wasm } from '../../simulate/wasm/backend.js';
import type { Gpu } from '../../simulate/webgpu/gpu.js';
import { talliedBackend } from '../../simulate/webgpu/tallies.js';
import { sum } from '../../statistics/vectors.js';

/** Enough to notice the loss of one recapture in ten, even where chance has parted the two. */
const RECAPTURES_WANTED = 10_000;
const MOST_REPLICATES = 16;
/** Single precision, over one year. */
const ROUNDING = 1e-4;
/** Tags by the tonne follow the catch, which a tipped draw changes a little. */
const [RELEASE_SHARE, RELEASE_TAGS] = [0.01, 2];
/** A right GPU that fails by chance only leaves the study to WASM. */
const STANDARD_ERRORS = 4;

interface Figures {
  /** By class. None where the model is static. */
  readonly firstCatch: readonly number[];
  readonly releases: readonly number[];
  /** [year of release, year of recapture] */
  readonly recaptures: readonly (readonly number[])[];
}

/** What the GPU gets wrong, if anything: its `catch`, `releases` or `recaptures`. */
export async function disagreementWithWasm(gpu: Gpu, plan: Plan): Promise<string | undefined> {
  const trusted: Figures[] = [];
  const onWasm = figuresOn(wasm, plan);
  while (trusted.length < MOST_REPLICATES && sum(trusted.map(allRecaptures)) < RECAPTURES_WANTED) {
    trusted.push(onWasm(trusted.length + 1));
  }
  const tallies = await gpu.tallies(plan, 1, trusted.length);
  const onGpu = figuresOn(
    talliedBackend(wasm, () => tallies),
    plan,
  );
  const tried = trusted.map((_, index) => onGpu(index + 1));

  const areClose = (pick: (figures: Figures) => readonly number[], share: number, margin: number): boolean => {
    const got = tried.flatMap(pick);
    return trusted.flatMap(pick).every((value, index) => Math.abs(got[index] - value) <= share * value + margin);
  };
  const byCohort = ({ recaptures }: Figures): number[] => recaptures.flat();
  if (plan.model === 'static') return areClose(byCohort, 0, 0) ? undefined : 'recaptures';
  if (!areClose(({ firstCatch }) => firstCatch, ROUNDING, ROUNDING)) return 'catch';
  if (!areClose(({ releases }) => releases, RELEASE_SHARE, RELEASE_TAGS)) return 'releases';
  return areClose(byCohort, ROUNDING, 0) || differByChance(tried, trusted) ? undefined : 'recaptures';
}

function figuresOn(backend: Backend, plan: Plan): (replicate: number) => Figures {
  const simulate = simulatorOf(plan, backend);
  const figuresOf = ({ observations: { releases, recaptures }, truth }: Replicate): Figures => ({
    firstCatch: truth.catchNumbers?.[0].flatMap((byClass) => Array.from(byClass)) ?? [],
    releases,
    recaptures,
  });
  return (replicate) => figuresOf(simulate(replicate));
}

function allRecaptures({ recaptures }: Figures): number {
  return sum(recaptures.flat());
}

/**
 * Once rounding has tipped one draw, the later recaptures of a replicate are as two Poisson samples, whose difference
 * has the variance a + b. That is allowed in the total, in each year of release and in each year of recapture. Among
 * the few draws behind a small total, a tipped one is too rare to allow for.
 */
function differByChance(tried: readonly Figures[], trusted: readonly Figures[]): boolean {
  const [got, expected] = [tried, trusted].map((replicates) => {
    const cohorts = replicates.flatMap(({ recaptures }) => recaptures);
    const years = replicates[0].recaptures.map((_, year) => year);
    return [
      sum(replicates.map(allRecaptures)),
      ...years.map((year) => sum(replicates.map(({ recaptures }) => sum(recaptures[year])))),
      ...years.map((year) => sum(cohorts.map((cohort) => cohort[year]))),
    ];
  });
  const isChance = (a: number, b: number): boolean => Math.abs(a - b) <= STANDARD_ERRORS * Math.sqrt(a + b);
  return !isChance(0, expected[0]) && expected.every((count, index) => isChance(got[index], count));
}

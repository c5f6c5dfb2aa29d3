// The operating models on the WASM kernels. A tally is a view of their memory, good until the next replicate.
import { LIMITS } from '../../input/limits.js';
import type { AgePlan } from '../age-plan.js';
import type { AgeConditions, StaticConditions } from '../conditions.js';
import type { AgeModel, StaticModel } from '../simulator.js';
import type { StaticPlan } from '../static-plan.js';
import { type Counts, ageTallySizes, staticTallySizes } from '../tally.js';
import { Kernels, SPARE_WORDS } from './kernels.js';

export function wasmStaticModel({ scenario, kernel }: StaticPlan): StaticModel {
  const { years, boxes, liberty, origins, tagCapacity, keepsLog } = kernel;
  const kernels = new Kernels();
  const sizes = staticTallySizes(scenario);
  const [cells, byYearAndBox] = [boxes * liberty * origins, years * boxes];
  const logWords = keepsLog * years * 2 * tagCapacity;
  kernels.bind(kernel);
  kernels.bindZeros(
    {
      ...sizes,
      catchFish: byYearAndBox,
      harvestThreshold: byYearAndBox,
      releases: byYearAndBox,
      recaptureLog: logWords,
      tagCounts: cells,
      movedCounts: cells,
      chosenBits: Math.ceil(tagCapacity / 32) + 1,
      words: Math.max(tagCapacity, boxes) + SPARE_WORDS,
    },
    Uint32Array,
  );
  const counts = viewsOf(sizes, (name, length) => kernels.words(kernels.addressOf(name), length));
  const tally = { ...counts, recaptureLog: kernels.words(kernels.addressOf('recaptureLog'), logWords) };
  const tables = Object.values(counts);

  let loaded: StaticConditions | undefined;
  return (replicate, conditions) => {
    if (conditions !== loaded) kernels.rewrite((loaded = conditions).kernel);
    for (const table of tables) table.fill(0);
    kernels.run.simulateStatic(replicate);
    return tally;
  };
}

export function wasmAgeModel(plan: AgePlan): AgeModel {
  let { tagCapacity } = plan.kernel;
  let model = ageModelWithRoom(plan, tagCapacity);
  return (replicate, conditions) => {
    // Tags by the tonne have no bound when the catch has none. A rerun with more room makes the same draws.
    for (;;) {
      const tally = model(replicate, conditions);
      if (tally) return tally;
      if (tagCapacity > LIMITS.tags) throw new Error(`Replicate ${replicate} releases more than ${LIMITS.tags} tags.`);
      model = ageModelWithRoom(plan, (tagCapacity *= 2));
    }
  };
}

function ageModelWithRoom(
  { scenario, kernel }: AgePlan,
  tagCapacity: number,
): (replicate: number, conditions: AgeConditions) => ReturnType<AgeModel> | undefined {
  const { years, boxes, paddedBoxes, fisheries } = kernel;
  const classes = kernel.sexes * kernel.ages;
  const cells = classes * paddedBoxes;
  const kernels = new Kernels();
  const sizes = ageTallySizes(scenario);
  const logWords = kernel.keepsLog * years * tagCapacity;
  kernels.bind({ ...kernel, tagCapacity });
  kernels.bindZeros(
    {
      ...sizes,
      strengths: years,
      effort: years * fisheries * boxes,
      localCatchability: years * fisheries * boxes,
      releaseShare: years * boxes,
      releaseOpen: years * boxes,
      untagged: cells,
      allFish: cells,
      captureChance: cells,
      landed: cells,
      rejoining: cells,
      taggable: boxes,
      tagsDue: boxes,
      tagsAllowed: boxes,
      boxLevel: boxes,
      blendedRows: kernel.levels > 1 ? kernel.ageGroups * boxes * paddedBoxes : 0,
      cumulative: classes,
    },
    Float64Array,
  );
  kernels.bindZeros(
    {
      tagList: tagCapacity + SPARE_WORDS,
      leavers: tagCapacity,
      recaptureLog: logWords,
      ageingStep: classes,
      words: 2 * tagCapacity + SPARE_WORDS,
    },
    Uint32Array,
  );
  const counts = viewsOf(sizes, (name, length) => kernels.reals(kernels.addressOf(name), length));
  const tally = { ...counts, recaptureLog: kernels.words(kernels.addressOf('recaptureLog'), logWords) };

  return (replicate, conditions) => {
    kernels.rewrite(conditions);
    for (const table of Object.values(counts)) table.fill(0);
    return kernels.run.simulateAges(replicate) ? tally : undefined;
  };
}

function viewsOf<Name extends string>(
  sizes: Readonly<Record<Name, number>>,
  view: (name: string, length: number) => Counts,
): Record<Name, Counts> {
  const entries = Object.entries<number>(sizes).map(([name, length]) => [name, view(name, length)]);
  return Object.fromEntries(entries) as Record<Name, Counts>;
}

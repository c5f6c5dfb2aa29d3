// The operating models on the WASM kernels. A tally is a view of their memory, good until the next replicate.
import type { AgePlan } from '../age-plan.js';
import { type AgeModel, type StaticModel, wholeRun } from '../simulator.js';
import type { StaticConditions } from '../static-conditions.js';
import type { StaticPlan } from '../static-plan.js';
import { staticTallySizes } from '../tally.js';
import { WasmAgeRun } from './age-run.js';
import { Kernels, SPARE_WORDS, viewsOf } from './kernels.js';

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
  return wholeRun(plan, new WasmAgeRun(plan));
}

import { aliasTables, threshold } from '../random/alias.js';
import { unfishedMovement } from '../scenario/movement-matrices.js';
import type { StaticScenario } from '../scenario/scenario.js';
import { keptAnotherYear } from '../tags/rates.js';
import { type CommonKernel, commonKernel } from './common-plan.js';

export interface StaticPlan {
  readonly model: 'static';
  readonly scenario: StaticScenario;
  readonly kernel: StaticKernel;
}

/** Whole numbers only, so that every backend that reads them can agree to the bit. */
interface StaticKernel extends CommonKernel {
  /** Whether all but the fishing is drawn as in replicate 0. */
  readonly keepsHistory: number;
  /** [from, to, 2] */
  readonly moveAlias: Uint32Array;
  /** [box] */
  readonly boxFish: Uint32Array;
  /** [liberty]: a tag is lost before its next fishing, to tagging mortality, shedding or an independent death. */
  readonly lossThreshold: Uint32Array;
  readonly hasLosses: number;
  /** [tags in the water]: how many of them die, where that number is exact. */
  readonly deathCount: Uint32Array;
  /** A tag in the catch goes unseen. */
  readonly missThreshold: number;
}

export function staticPlan(scenario: StaticScenario): StaticPlan {
  const { rates } = scenario.tagging;
  const [movement] = unfishedMovement(scenario);
  const common = commonKernel(scenario, [movement]);
  const dying = -Math.expm1(-rates.natural_mortality);
  const [exactly, independently] = scenario.population.deaths === 'exact' ? [dying, 0] : [0, dying];
  const lossThreshold = Uint32Array.from({ length: common.liberty }, (_, years) =>
    threshold(
      1 - (1 - independently) * keptAnotherYear(rates, years) * (years === 0 ? 1 - rates.tagging_mortality : 1),
    ),
  );
  return {
    model: 'static',
    scenario,
    kernel: {
      ...common,
      keepsHistory: Number(scenario.redraw === 'fishing'),
      moveAlias: aliasTables(movement),
      boxFish: Uint32Array.from(scenario.boxes, ({ fish }) => Math.round(fish)),
      lossThreshold,
      hasLosses: Number(lossThreshold.some((value) => value > 0)),
      // Agnew et al. (2006), equation 2.
      deathCount: new Uint32Array(common.tagCapacity + 1).map((_, tags) => Math.ceil(exactly * tags)),
      missThreshold: threshold(1 - scenario.fisheries[0].detection),
    },
  };
}

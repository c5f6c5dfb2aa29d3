import { LIMITS } from '../input/limits.js';
import { threshold } from '../random/alias.js';
import { byteTables } from '../random/byte-tables.js';
import { libertyOf } from '../scenario/context.js';
import type { StaticScenario } from '../scenario/scenario.js';
import { unfishedMovement } from '../scenario/unfished.js';
import { keptAnotherYear } from '../tags/rates.js';
import { type CommonKernel, commonKernel } from './common-plan.js';
import { chanceOfReport } from './observe/reporting.js';

export interface StaticPlan {
  readonly model: 'static';
  readonly scenario: StaticScenario;
  readonly kernel: StaticKernel;
}

/** Whole numbers only, so that every backend that reads them can agree to the bit. */
interface StaticKernel extends CommonKernel {
  /** Whether all but the fishing is drawn as in replicate 0. */
  readonly keepsHistory: number;
  /** The `ByteTables` of a year's movement. */
  readonly moveLastBytes: Uint32Array;
  readonly moveColumns: Uint32Array;
  readonly moveAlias: Uint32Array;
  /** [box] */
  readonly boxFish: Uint32Array;
  /** How many boxes of release the tags of a cohort are counted by: all, where there is a log, and otherwise 1. */
  readonly origins: number;
  /** [year, liberty]: a tag is lost before this year's fishing, to tagging mortality, shedding or an independent death. */
  readonly lossThreshold: Uint32Array;
  readonly hasLosses: number;
  /** [tags in the water]: how many of them die, where that number is exact. */
  readonly deathCount: Uint32Array;
  /** [year]: a tag in the catch goes unseen. */
  readonly missThreshold: Uint32Array;
}

export function staticPlan(scenario: StaticScenario, byBox = false): StaticPlan {
  const { rates } = scenario.tagging;
  const [movement] = unfishedMovement(scenario);
  const {
    years,
    boxes,
    fisheries: [fishery],
  } = scenario;
  const keepsLog = byBox && boxes.length ** 2 * libertyOf(scenario) <= LIMITS.cells;
  const common = commonKernel(scenario, [movement], keepsLog);
  const moves = byteTables(movement);
  const dying = -Math.expm1(-rates.natural_mortality);
  const [exactly, independently] = scenario.population.deaths === 'exact' ? [dying, 0] : [0, dying];
  const lossThreshold = Uint32Array.from({ length: years.length * common.liberty }, (_, index) => {
    const [year, elapsed] = [Math.floor(index / common.liberty), index % common.liberty];
    const surviving = elapsed === 0 && year > 0 ? 1 - fishery.taggingMortality[year - 1] : 1;
    return threshold(1 - (1 - independently) * keptAnotherYear(rates, elapsed) * surviving);
  });
  return {
    model: 'static',
    scenario,
    kernel: {
      ...common,
      keepsHistory: Number(scenario.redraw === 'fishing'),
      moveLastBytes: moves.lastBytes,
      moveColumns: moves.columns,
      moveAlias: moves.alias,
      boxFish: Uint32Array.from(scenario.boxes, ({ fish }) => Math.round(fish)),
      origins: keepsLog ? boxes.length : 1,
      lossThreshold,
      hasLosses: Number(lossThreshold.some((value) => value > 0)),
      // Agnew et al. (2006), equation 2.
      deathCount: new Uint32Array(common.tagCapacity + 1).map((_, tags) => Math.ceil(exactly * tags)),
      missThreshold: Uint32Array.from(years, (_, year) => threshold(1 - chanceOfReport(fishery, year))),
    },
  };
}

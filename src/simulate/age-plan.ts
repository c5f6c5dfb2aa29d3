import { Matrix, solve } from 'ml-matrix';
import type { Movement } from '../habitat/movement.js';
import { aliasTables } from '../random/alias.js';
import { ageGroupOf } from '../scenario/movement-matrices.js';
import { agesOf } from '../scenario/population.js';
import type { AgeScenario } from '../scenario/scenario.js';
import { expectedScatter, shares, tabulate, zeros } from '../statistics/vectors.js';
import { keptAnotherYear } from '../tags/rates.js';
import { type CommonKernel, commonKernel } from './common-plan.js';
import { movementLevelsOf } from './movement-levels.js';
import { MOST_HARVEST, type Stock, stockOf } from './stock.js';

export interface AgePlan {
  readonly model: 'age_structured';
  readonly scenario: AgeScenario;
  readonly stock: Stock;
  readonly kernel: AgeKernel;
}

/** Rows of `moveRows` are padded with zeros to a multiple of this, so that a kernel can take a tile at a time. */
const TILE = 16;

/** A class is a sex and an age. */
export interface AgeKernel extends CommonKernel {
  readonly sexes: number;
  readonly ages: number;
  readonly fisheries: number;
  readonly ageGroups: number;
  /** 1, unless movement follows depletion. */
  readonly levels: number;
  readonly paddedBoxes: number;

  readonly r0: number;
  readonly b0: number;
  readonly steepness: number;
  readonly survivalBefore: number;
  readonly survivalAfter: number;
  /** [class, box]: the unfished equilibrium at the start of a year, before its recruits arrive. */
  readonly initialFish: Float64Array;
  /** [box] */
  readonly recruitShare: Float64Array;
  /** [class] */
  readonly weight: Float64Array;
  readonly spawningWeight: Float64Array;

  /** [class] */
  readonly ageGroup: Uint32Array;
  /** [age group, level, from, padded to] */
  readonly moveRows: Float64Array;
  /** [age group, level, from, to, 2] */
  readonly moveAlias: Uint32Array;
  /**
   * [box]: how far below the top level a box's movement is, for each fish that it holds before movement, counted by the
   * first fishery's selectivity in the first year. Between levels, rows are interpolated.
   */
  readonly levelDrop: Float64Array;

  readonly catchability: number;
  readonly mostHarvest: number;
  /** [box] */
  readonly area: Float64Array;
  /** [year, fishery, class] */
  readonly selectivity: Float64Array;
  /** [year, fishery]: tonnes, or −1 where the catch is whatever the effort takes. */
  readonly catchTarget: Float64Array;
  /** [fishery] */
  readonly followsFish: Float64Array;
  readonly detection: Float64Array;

  readonly taggingMortality: number;
  /** [years since release, from 0]: the chance of being still tagged, and still followed, a year later. */
  readonly tagKept: Float64Array;
  /** [class] */
  readonly tagPreference: Float64Array;
  /** The fields of the scenario's `Releases`. */
  readonly releaseTable: Float64Array;
  readonly releaseTotal: Float64Array;
  readonly releasePerTonne: Float64Array;
  readonly releaseShare: Float64Array;
  readonly releaseCatchWeight: number;
  readonly releaseOpen: Float64Array;
}

export function agePlan(scenario: AgeScenario): AgePlan {
  const { years, boxes, population, fisheries, tagging } = scenario;
  const { releases, rates } = tagging;
  const stock = stockOf(scenario);
  const movement = movementLevelsOf(scenario);
  const common = commonKernel(scenario, movement.unfished);
  const ageGroups = agesOf(population).map((age) => ageGroupOf(scenario, age));
  const recruitShare = shares(boxes.map(({ fish }) => fish));
  const recruits = recruitShare.map((share) => (share * stock.r0) / population.sexes.length);
  const ofOneSex = equilibrium(
    recruits,
    ageGroups.map((group) => movement.unfished[group]),
    Math.exp(-rates.natural_mortality),
  );
  const unfished = population.sexes.flatMap(() => ofOneSex);
  const vulnerable = expectedScatter(unfished, fisheries[0].selectivity[0]);

  const paddedBoxes = Math.ceil(boxes.length / TILE) * TILE;
  const rows = movement.matrices.flat(2);
  const moveRows = new Float64Array(rows.length * paddedBoxes);
  rows.forEach((row, index) => moveRows.set(row, index * paddedBoxes));
  const reals = (values: readonly number[]): Float64Array => Float64Array.from(values);

  const kernel: AgeKernel = {
    ...common,
    sexes: population.sexes.length,
    ages: population.maxAge,
    fisheries: fisheries.length,
    ageGroups: movement.matrices.length,
    levels: movement.matrices[0].length,
    paddedBoxes,

    r0: stock.r0,
    b0: population.b0Tonnes,
    steepness: population.steepness,
    survivalBefore: stock.survivalBefore,
    survivalAfter: stock.survivalAfter,
    initialFish: reals(
      unfished.flatMap((byBox, index) => (index % population.maxAge === 0 ? zeros(boxes.length) : byBox)),
    ),
    recruitShare: reals(recruitShare),
    weight: reals(stock.weight),
    spawningWeight: reals(stock.spawningWeight),

    ageGroup: Uint32Array.from(population.sexes.flatMap(() => ageGroups)),
    moveRows,
    moveAlias: aliasTables(rows),
    levelDrop: reals(movement.unfishedDrops.map((drop, box) => (vulnerable[box] > 0 ? drop / vulnerable[box] : 0))),

    catchability: scenario.catchability,
    mostHarvest: MOST_HARVEST,
    area: reals(boxes.map(({ areaKm2 }) => areaKm2)),
    selectivity: reals(years.flatMap((_, year) => fisheries.flatMap(({ selectivity }) => selectivity[year]))),
    catchTarget: reals(years.flatMap((_, year) => fisheries.map(({ catchTonnes }) => catchTonnes?.[year] ?? -1))),
    followsFish: reals(fisheries.map(({ followsFish }) => followsFish)),
    detection: reals(fisheries.map(({ detection }) => detection)),

    taggingMortality: rates.tagging_mortality,
    tagKept: reals([...tabulate(common.liberty, (elapsed) => keptAnotherYear(rates, elapsed)), 0]),
    tagPreference: reals(stock.tagPreference),
    releaseTable: reals(releases.table.flat()),
    releaseTotal: reals(releases.total),
    releasePerTonne: reals(releases.perTonne),
    releaseShare: reals(releases.fixedShares),
    releaseCatchWeight: releases.catchWeight,
    releaseOpen: reals(releases.open),
  };
  return { model: 'age_structured', scenario, stock, kernel };
}

/** Fish by age and box just before movement, with no fishing. The plus group solves x = arrivals + s·x·P. */
function equilibrium(recruits: readonly number[], movementAtAge: readonly Movement[], survival: number): number[][] {
  const fish = [[...recruits]];
  for (const movement of movementAtAge.slice(0, -1)) {
    fish.push(expectedScatter(movement, fish[fish.length - 1]).map((number) => number * survival));
  }
  const oldest = fish.length - 1;
  const leaving = Matrix.eye(recruits.length).sub(
    new Matrix(movementAtAge[oldest] as number[][]).transpose().mul(survival),
  );
  fish[oldest] = solve(leaving, Matrix.columnVector(fish[oldest]))
    .to1DArray()
    .map((number) => Math.max(0, number));
  return fish;
}

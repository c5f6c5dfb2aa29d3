import { aliasTables } from '../random/alias.js';
import { libertyOf } from '../scenario/context.js';
import type { AgeScenario } from '../scenario/scenario.js';
import { releaseRuleIn } from '../scenario/tagging.js';
import { equilibrium } from '../scenario/unfished.js';
import { expectedScatter, tabulate, zeros } from '../statistics/vectors.js';
import { keptAnotherYear } from '../tags/rates.js';
import { type CommonKernel, commonKernel } from './common-plan.js';
import { movementLevelsOf } from './movement-levels.js';
import { type TiledMovement, padded, tiledMovement, totalColumns } from './movement-tiles.js';
import { chanceOfReport } from './observe/reporting.js';
import { MOST_HARVEST, type Stock, stockOf } from './stock.js';
import { type TagWord, tagWordFor } from './tag-word.js';

export interface AgePlan {
  readonly model: 'age_structured';
  readonly scenario: AgeScenario;
  readonly stock: Stock;
  readonly kernel: AgeKernel;
  readonly tiles: MovementTiles;
}

/** The rest of each age group's `TiledMovement`. The GPU does without, and reads the first columns of `moveRows` whole. */
interface MovementTiles {
  /** The columns of `moveRows`. */
  readonly moveWidth: number;
  readonly tileSources: Uint32Array;
  /** [age group, tile]: where its sources start; and then where the last end. */
  readonly firstSource: Uint32Array;
  /** [age group, column] */
  readonly tileShares: Float64Array;
  /** [tile] */
  readonly totalColumns: Uint32Array;
}

/** A class is a sex and an age. */
export interface AgeKernel extends CommonKernel, TagWord {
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
  /** [age group, level, from, column]: the rows of a `TiledMovement`. */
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
  readonly isCatchByBox: Uint32Array;
  /** [year, fishery]: the chance that a tag in the catch is reported. */
  readonly detection: Float64Array;

  /** [year, fishery] */
  readonly taggingMortality: Float64Array;
  /** [years since release, from 0]: the chance of being still tagged, and still followed, a year later. */
  readonly tagKept: Float64Array;
  /** [class] */
  readonly tagPreference: Float64Array;
  /** The fields of the scenario's `Releases`. */
  readonly releaseTable: Float64Array;
  readonly releaseTotal: Float64Array;
  readonly releasePerTonne: Float64Array;
  readonly releaseCatchWeight: number;
  readonly releaseByZone: Float64Array;
  /** 1 where the releases have caps. Otherwise 0, and the two tables are empty. */
  readonly isCapped: number;
  /** The fields of the `ReleaseCaps`, with −1 for no cap. */
  readonly mostTaggedShare: number;
  readonly mostTagsPerTonne: number;
  /** [box] */
  readonly mostTags: Float64Array;
  /** [year, box]: the share of the catch that is reported. */
  readonly reportedShare: Float64Array;
}

export function agePlan(scenario: AgeScenario, byBox = false): AgePlan {
  const { years, boxes, population, fisheries, tagging } = scenario;
  const { releases, rates } = tagging;
  const stock = stockOf(scenario);
  const movement = movementLevelsOf(scenario);
  const word = tagWordFor(boxes.length, stock.weight.length, libertyOf(scenario));
  const common = commonKernel(scenario, movement.unfished, byBox && word.originUnit > 0);
  const levels = movement.matrices[0].length;
  const tiled = movement.matrices.map((byLevel) => byLevel.map((matrix) => tiledMovement(matrix, levels === 1)));
  const { ruleOfClass } = scenario.movement;
  const recruits = population.settlement.map((share) => (share * stock.r0) / population.sexes.length);
  const unfished = equilibrium(population, recruits, rates.natural_mortality, (at) =>
    levels === 1 ? tiled[ruleOfClass[at]][0].matrix : movement.unfished[ruleOfClass[at]],
  );
  const vulnerable = expectedScatter(unfished, fisheries[0].selectivity[0]);

  const rows = tiled.flat().flatMap((each) => each.rows);
  const moveRows = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, index) => moveRows.set(row, index * row.length));
  const reals = (values: readonly number[]): Float64Array => Float64Array.from(values);

  const rules = years.map((_, year) => releaseRuleIn(scenario, year));
  const capOf = (most = Infinity): number => (most === Infinity ? -1 : most);
  const kernel: AgeKernel = {
    ...common,
    ...word,
    sexes: population.sexes.length,
    ages: population.maxAge,
    fisheries: fisheries.length,
    ageGroups: movement.matrices.length,
    levels,
    paddedBoxes: padded(boxes.length),

    r0: stock.r0,
    b0: population.b0Tonnes,
    steepness: population.steepness,
    survivalBefore: stock.survivalBefore,
    survivalAfter: stock.survivalAfter,
    initialFish: reals(
      unfished.flatMap((byBox, index) => (index % population.maxAge === 0 ? zeros(boxes.length) : byBox)),
    ),
    recruitShare: reals(population.settlement),
    weight: reals(stock.weight),
    spawningWeight: reals(stock.spawningWeight),

    ageGroup: Uint32Array.from(ruleOfClass),
    moveRows,
    moveAlias: aliasTables(movement.matrices.flat(2)),
    levelDrop: reals(movement.unfishedDrops.map((drop, box) => (vulnerable[box] > 0 ? drop / vulnerable[box] : 0))),

    catchability: scenario.catchability,
    mostHarvest: MOST_HARVEST,
    area: reals(boxes.map(({ areaKm2 }) => areaKm2)),
    selectivity: reals(years.flatMap((_, year) => fisheries.flatMap(({ selectivity }) => selectivity[year]))),
    catchTarget: reals(years.flatMap((_, year) => fisheries.map(({ catchTonnes }) => catchTonnes?.[year] ?? -1))),
    followsFish: reals(fisheries.map(({ followsFish }) => followsFish)),
    isCatchByBox: Uint32Array.from(fisheries, ({ catchByBox }) => Number(!!catchByBox)),
    detection: reals(years.flatMap((_, year) => fisheries.map((fishery) => chanceOfReport(fishery, year)))),

    taggingMortality: reals(
      years.flatMap((_, year) => fisheries.map(({ taggingMortality }) => taggingMortality[year])),
    ),
    tagKept: reals([...tabulate(common.liberty, (elapsed) => keptAnotherYear(rates, elapsed)), 0]),
    tagPreference: reals(stock.tagPreference),
    releaseTable: reals(releases.table.flat()),
    releaseTotal: reals(releases.total),
    releasePerTonne: reals(rules.map(({ perTonne }) => perTonne)),
    releaseCatchWeight: releases.catchWeight,
    releaseByZone: reals(years.map((_, year) => Number(releases.byZone?.[year] ?? 0))),
    isCapped: Number(!!releases.caps),
    mostTaggedShare: capOf(releases.caps?.share),
    mostTagsPerTonne: capOf(releases.caps?.perTonne),
    mostTags: reals(releases.caps?.tags.map(capOf) ?? []),
    reportedShare: reals(releases.caps ? rules.flatMap(({ reported }) => reported) : []),
  };
  return { model: 'age_structured', scenario, stock, kernel, tiles: tilesOf(tiled, boxes.length) };
}

/** Rows are blended between levels, so a tile takes the sources of them all. */
function tilesOf(tiled: readonly (readonly TiledMovement[])[], boxes: number): MovementTiles {
  const sources = tiled.flatMap((byLevel) =>
    byLevel[0].sources.map((_, tile) => [...new Set(byLevel.flatMap((level) => level.sources[tile]))]),
  );
  let end = 0;
  return {
    moveWidth: tiled[0][0].shares.length,
    tileSources: Uint32Array.from(sources.flat()),
    firstSource: Uint32Array.from([0, ...sources.map(({ length }) => (end += length))]),
    tileShares: Float64Array.from(tiled.flatMap(([{ shares }]) => shares)),
    totalColumns: Uint32Array.from(totalColumns(boxes)),
  };
}

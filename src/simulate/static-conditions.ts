// A static replicate's catch and releases, which the host works out before its tags move.
import type { ByBox, ByYear } from '../observations/observations.js';
import { threshold } from '../random/alias.js';
import { mostTagsFrom } from '../scenario/release-caps.js';
import type { StaticScenario } from '../scenario/scenario.js';
import { plannedEffort, staticCatch } from '../scenario/static-fishing.js';
import { releaseRuleIn, tagsDue } from '../scenario/tagging.js';
import { sum, wholeNumbers, zeros } from '../statistics/vectors.js';
import { fishingOf, hasRandomFishing, inClumps } from './fleet-noise.js';
import type { Noise } from './noise.js';

export interface StaticConditions {
  /** These three are [year, box] tables for the kernels. */
  readonly kernel: {
    readonly catchFish: Uint32Array;
    /** Empty, unless recaptures are `expected`. */
    readonly harvestThreshold: Uint32Array;
    readonly releases: Uint32Array;
  };
  /** Fish by year and box: whole, unless recaptures are `expected`. */
  readonly caught: ByYear<ByBox>;
  readonly catchTonnesByBox: ByYear<ByBox>;
  readonly releasesByBox: ByYear<ByBox>;
  /** Over the usual. */
  readonly catchability: ByYear<ByBox>;
  readonly totals: Readonly<Record<'catchNumbers' | 'catchTonnes' | 'releases' | 'shortfallTonnes', ByYear>>;
}

interface Landings {
  readonly fish: ByBox;
  readonly tonnes: ByBox;
  readonly allFish: number;
  readonly allTonnes: number;
  readonly shortfallTonnes: number;
}

/** Fish by box: rounded for sampling, and as they are for expected recaptures. */
export function staticFish({ boxes, recapture }: StaticScenario): number[] {
  return boxes.map(({ fish }) => (recapture === 'sampled' ? Math.round(fish) : fish));
}

/**
 * A source of each replicate's conditions. It returns one and the same object where nothing in them is random, and
 * otherwise works out again only the years that chance can change.
 */
export function staticConditionsOf(scenario: StaticScenario): (noise?: Noise) => StaticConditions {
  const { years, boxes, fisheries, tagging } = scenario;
  const [fishery] = fisheries;
  const { perHaul, perTonne, catchWeight, byZone, caps } = tagging.releases;
  const fish = staticFish(scenario);
  const land = landingsOf(scenario, fish);
  const hooks = years.map((_, year) => plannedEffort(boxes, fishery, year));
  const rules = years.map((_, year) => releaseRuleIn(scenario, year));

  const release = (landed: Landings, year: number, noise?: Noise): ByBox => {
    const rule = inClumps(scenario, year, rules[year], landed.fish, landed.allTonnes, noise);
    const due = tagsDue(tagging.releases, year, rule, landed.allTonnes, landed.fish, landed);
    const most = caps && mostTagsFrom(caps, rule.reported, landed);
    return wholeNumbers(due).map((tags, box) => Math.min(tags, Math.round(fish[box]), most?.[box] ?? Infinity));
  };
  /** A table of [year, box], which starts from that of the plan and takes the rows that differ. */
  const tableOf = <Row>(planned: readonly Row[], numbersOf: (row: Row) => ByBox): ((rows: Row[]) => Uint32Array) => {
    const usual = Uint32Array.from(planned.flatMap(numbersOf));
    return (rows) => {
      let table = usual;
      rows.forEach((row, year) => {
        if (row === planned[year]) return;
        if (table === usual) table = usual.slice();
        const numbers = numbersOf(row);
        for (let box = 0; box < numbers.length; box++) table[year * numbers.length + box] = numbers[box];
      });
      return table;
    };
  };

  const usual = fishingOf(hooks, fishery, 0).catchability;
  const plannedLandings = hooks.map((effort, year) => land(effort, usual[year], year));
  const plannedReleases = plannedLandings.map((landed, year) => release(landed, year));
  const catchFish = tableOf(plannedLandings, (landed) => landed.fish);
  const harvestThreshold = tableOf(plannedLandings, (landed) =>
    scenario.recapture === 'expected' ? landed.fish.map((number, box) => threshold(number && number / fish[box])) : [],
  );
  const releases = tableOf(plannedReleases, (tags) => tags);

  const assemble = (landings: Landings[], releasesByBox: ByBox[], catchability: ByYear<ByBox>): StaticConditions => ({
    kernel: {
      catchFish: catchFish(landings),
      harvestThreshold: harvestThreshold(landings),
      releases: releases(releasesByBox),
    },
    caught: landings.map((landed) => landed.fish),
    catchTonnesByBox: landings.map(({ tonnes }) => tonnes),
    releasesByBox,
    catchability,
    totals: {
      catchNumbers: landings.map(({ allFish }) => allFish),
      catchTonnes: landings.map(({ allTonnes }) => allTonnes),
      releases: releasesByBox.map(sum),
      shortfallTonnes: landings.map(({ shortfallTonnes }) => shortfallTonnes),
    },
  });
  const planned = assemble(plannedLandings, plannedReleases, usual);
  if (!hasRandomFishing(scenario)) return () => planned;

  const isFished = hooks.map((effort) => sum(effort) > 0);
  const followsCatch = years.map((_, year) => perTonne[year] > 0 || catchWeight > 0 || byZone?.[year] || caps);
  return (noise) => {
    if (!noise) return planned;
    const { effort, catchability } = fishingOf(hooks, fishery, 0, noise);
    const landings = plannedLandings.map((landed, year) =>
      isFished[year] ? land(effort[year], catchability[year], year) : landed,
    );
    const releasesByBox = plannedReleases.map((tags, year) =>
      perHaul || (isFished[year] && followsCatch[year]) ? release(landings[year], year, noise) : tags,
    );
    return assemble(landings, releasesByBox, catchability);
  };
}

/** What a year's effort takes. No box gives more than its `fish`. */
function landingsOf(
  { boxes, fisheries: [{ catchTonnes }], recapture }: StaticScenario,
  fish: ByBox,
): (hooks: ByBox, catchability: ByBox, year: number) => Landings {
  const isWhole = recapture === 'sampled';
  const weights = Float64Array.from(boxes, ({ meanWeightTonnes }) => meanWeightTonnes);
  const available = Float64Array.from(boxes, (box) => box.fish * (1 + 1e-9));
  const effective = zeros(boxes.length);
  return (hooks, catchability, year) => {
    for (let box = 0; box < boxes.length; box++) effective[box] = hooks[box] * catchability[box];
    const sought = staticCatch(boxes, effective, catchTonnes?.[year]);
    const [caught, tonnes] = [sought.slice(), sought.slice()];
    let [allSought, allFish, allTonnes, missed] = [0, 0, 0, 0];
    for (let box = 0; box < boxes.length; box++) {
      allSought += sought[box];
      allFish += caught[box] = Math.min(fish[box], isWhole ? Math.round(sought[box]) : sought[box]);
      allTonnes += tonnes[box] = caught[box] * weights[box];
      missed += Math.max(0, sought[box] - available[box]) * weights[box];
    }
    const shortfallTonnes = allSought === 0 ? (catchTonnes?.[year] ?? 0) : missed;
    return { fish: caught, tonnes, allFish, allTonnes, shortfallTonnes };
  };
}

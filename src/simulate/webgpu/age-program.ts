import type { AgeKernel, AgePlan } from '../age-plan.js';
import { ageConditionsOf } from '../conditions.js';
import { philoxNoise } from '../wasm/noise.js';
import { LANES, type Program, RUN, type Stage, type Tables, onlyIf, quads, reals, words } from './program.js';

/** Whether the survivors of a stage become the whole list of tags, or this year's releases at its end. */
enum Gathering {
  AllTags,
  NewTags,
}

/** Which stage counts the tags that are there for the fishing. */
enum Census {
  OnArrival,
  AfterDeaths,
}

/** The plan's numbers, with the sizes that follow from them. */
type Sizes = AgeKernel & Readonly<Record<'classes' | 'runs' | 'quadsOfBoxes', number>>;

/** The tables and stages of kernels/age-*.wgsl, with room for `tagCapacity` tags in the water. */
export function ageProgram({ scenario, kernel, tiles }: AgePlan, tagCapacity: number): Program {
  const { seed, years, boxes, sexes, ages, fisheries, levels, liberty, isExpected, hasMixing } = kernel;
  const { r0, b0, steepness, survivalBefore, survivalAfter } = kernel;
  const { catchability, mostHarvest, releaseCatchWeight, isCapped, mostTaggedShare, mostTagsPerTonne } = kernel;
  const { keepsLog, classShift, yearsShift, yearsMask, originUnit } = kernel;
  const tagWord = { classShift, yearsShift, yearsMask, originUnit };
  const derived = {
    tagCapacity,
    classes: sexes * ages,
    runs: Math.ceil(tagCapacity / RUN),
    quadsOfBoxes: Math.ceil(boxes / 4),
  };
  const sizes = { ...kernel, ...derived };
  const { classes, runs, quadsOfBoxes } = derived;
  const [noiseOf, conditionsOf] = [philoxNoise(seed), ageConditionsOf(scenario)];

  return {
    shaders: ['destination', 'age-tags', 'age-population', 'age-movement', 'age-fishing', 'age-fates', 'age-releases'],
    enums: { Gathering, Census },
    wholeNumbers: {
      seed,
      boxes,
      sexes,
      ages,
      fisheries,
      levels,
      liberty,
      isExpected,
      hasMixing,
      keepsLog,
      isCapped,
      sharesWord: Number(levels === 1 && survivalBefore === 1),
      ...tagWord,
      ...derived,
    },
    realNumbers: {
      r0,
      b0,
      densityFreeShare: (1 - steepness) / (4 * steepness),
      survivalBefore,
      survivalAfter,
      catchability,
      mostHarvest,
      releaseCatchWeight,
      mostTaggedShare,
      mostTagsPerTonne,
    },
    constants: constantTables(sizes, tiles.moveWidth),
    kernel,
    conditions: {
      strengths: reals(years),
      effort: reals(years, fisheries, boxes),
      localCatchability: reals(years, fisheries, boxes),
      releaseShare: reals(years, boxes),
      releaseOpen: reals(years, boxes),
    },
    conditionsOf: (replicate) => conditionsOf(noiseOf(replicate)),
    work: {
      untagged: reals(classes, boxes),
      /** Untagged fish when fishing starts. */
      arrived: reals(classes, 4 * quadsOfBoxes),
      landed: reals(classes, boxes),
      boxLevel: reals(boxes),
      harvest: reals(fisheries, boxes),
      taggable: reals(boxes),
      /** The running total of each class's chance of being tagged. */
      cumulative: reals(boxes, classes),
      due: reals(boxes),
      /** The number of each box's first release of the year, and then of all. */
      firstRelease: words(boxes + 1),
      /** The running total of a box's releases. */
      releasedUpTo: words(boxes, classes),
      tagCount: words(),
      firstNewTag: words(),
      tagList: words(RUN, runs),
      survivors: words(RUN, runs),
      survivorsOfRun: words(runs),
      placeOfRun: words(runs),
    },
    counters: {
      tagged: words(classes, boxes),
      drawn: words(classes, boxes),
      rejoining: words(classes, boxes),
      tagsCaughtInBox: words(classes, boxes),
      tagsCaughtByFishery: words(fisheries, classes),
      wholeRecaptures: words(liberty, classes),
      recaptureFractions: words(liberty, classes),
    },
    tally: {
      numbers: reals(years, classes),
      catchAtAge: reals(years, fisheries, classes),
      vulnerableByBox: reals(years, fisheries, boxes),
      harvestByBox: reals(years, fisheries, boxes),
      catchByBox: reals(years, boxes),
      fishCaughtByBox: reals(years, boxes),
      shortfall: reals(years),
      releasesByBox: words(years, boxes),
      releasesAtAge: words(years, classes),
      recaptures: reals(years, liberty, classes),
      logged: words(years),
      recaptureLog: words(keepsLog * years, tagCapacity),
    },
    stages: stagesOf(sizes),
    longestStage: classes * boxes * Math.max(quadsOfBoxes, 2 * fisheries) + tagCapacity * fisheries,
  };
}

function constantTables(sizes: Sizes, moveWidth: number): Tables {
  const { years, boxes, classes, fisheries, ageGroups, levels, liberty, hasMixing } = sizes;
  return {
    initialFish: reals(classes, boxes),
    recruitShare: reals(boxes),
    weight: reals(classes),
    spawningWeight: reals(classes),
    ageGroup: words(classes),
    moveRows: quads(ageGroups * levels * boxes, moveWidth / 4),
    moveAlias: words(ageGroups * levels * boxes, boxes, 2),
    mixAlias: words(hasMixing * ageGroups * boxes, boxes, 2),
    levelDrop: reals(boxes),
    area: reals(boxes),
    selectivity: reals(years, fisheries, classes),
    catchTarget: reals(years, fisheries),
    followsFish: reals(fisheries),
    isCatchByBox: words(fisheries),
    detection: reals(years, fisheries),
    taggingMortality: reals(years, fisheries),
    tagKept: reals(liberty + 1),
    tagPreference: reals(classes),
    releaseTable: reals(years, boxes),
    releaseTotal: reals(years),
    releasePerTonne: reals(years),
    releaseByZone: reals(years),
    mostTags: reals(sizes.isCapped * boxes),
    reportedShare: reals(sizes.isCapped * years, boxes),
  };
}

function stagesOf(sizes: Sizes): Stage[][] {
  const { years, boxes, classes, fisheries, levels, runs, quadsOfBoxes, liberty } = sizes;
  const byRun = (name: string): Stage => ({ name, invocations: runs });
  const sift = (name: string, turn: Gathering): Stage[] => [
    byRun(name),
    { name: 'numberSurvivors', invocations: LANES, turn },
    byRun('gatherSurvivors'),
  ];
  const census = sizes.survivalBefore < 1 ? Census.AfterDeaths : Census.OnArrival;
  const releasing = Array.from(
    { length: years },
    (_, year) =>
      sizes.releaseTotal[year] + sizes.releasePerTonne[year] + sizes.releaseByZone[year] > 0 ||
      sizes.releaseTable.subarray(year * boxes, (year + 1) * boxes).some(Boolean),
  );

  return releasing.map((releases, year) => {
    const hasTags = releasing.slice(Math.max(0, year - liberty), year).includes(true);
    return [
      { name: 'startYear', invocations: boxes },
      ...onlyIf(levels > 1, ...onlyIf(hasTags, byRun('countTags')), { name: 'findLevels', invocations: boxes }),
      { name: 'moveUntagged', invocations: classes * quadsOfBoxes },
      ...onlyIf(
        hasTags,
        { ...byRun(levels > 1 ? 'moveTagsByLevel' : 'moveTags'), turn: census },
        ...onlyIf(census === Census.AfterDeaths, ...sift('surviveToFishing', Gathering.AllTags)),
      ),
      { name: 'takeCensus', invocations: Math.max(boxes, classes) },
      { name: 'setHarvestRates', invocations: LANES },
      ...onlyIf(hasTags, ...sift('surviveFishing', Gathering.AllTags)),
      { name: 'landCatch', invocations: Math.max(boxes, fisheries * classes) },
      ...onlyIf(
        releases,
        { name: 'allotTags', invocations: LANES },
        byRun('drawClasses'),
        { name: 'numberReleases', invocations: LANES },
        ...sift('surviveTagging', Gathering.NewTags),
      ),
    ];
  });
}

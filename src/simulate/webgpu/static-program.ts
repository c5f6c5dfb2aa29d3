import { tabulate } from '../../statistics/vectors.js';
import { staticConditionsOf } from '../static-conditions.js';
import type { StaticPlan } from '../static-plan.js';
import { philoxNoise } from '../wasm/noise.js';
import { LANES, type Program, RUN, type Stage, TURN, onlyIf, words } from './program.js';

/** Which tags the stage `numberTags` numbers. */
enum Numbering {
  All,
  Moving,
  /** Those whose byte did not say where they move. */
  Undecided,
  /** Those in boxes with a catch. */
  Exposed,
  Released,
}

/** The tables and stages of kernels/static-*.wgsl. */
export function staticProgram({ scenario, kernel }: StaticPlan): Program {
  const { seed, years, boxes, liberty, tagCapacity, isExpected, hasMixing, keepsHistory, keepsLog, origins } = kernel;
  const [cells, runs] = [boxes * liberty * origins, Math.ceil(tagCapacity / RUN)];
  const [noiseOf, conditionsOf] = [philoxNoise(seed), staticConditionsOf(scenario)];

  const numberTags = (turn: Numbering): Stage => ({ name: 'numberTags', invocations: LANES, turn });
  const byRun = (name: string, turn?: number): Stage => ({ name, invocations: runs, turn });
  const byBox = (name: string, turn?: number): Stage => ({ name, invocations: boxes, turn });
  const move = (tags: Numbering): Stage[] => [numberTags(tags), byRun('moveByWords', tags)];
  const mortality = [
    ...onlyIf(kernel.hasLosses, numberTags(Numbering.All), byRun('loseTags')),
    ...onlyIf(kernel.deathCount[tagCapacity], { name: 'chooseTags', invocations: LANES }, byRun('killTags')),
  ];
  const movement = [numberTags(Numbering.Moving), byRun('moveByBytes'), ...move(Numbering.Undecided)];
  const fishing = (year: number): Stage[] =>
    isExpected
      ? [byBox('removeExpectedCatch')]
      : [
          { name: 'exposeTags', invocations: LANES, turn: Numbering.Exposed },
          ...onlyIf(
            scenario.fisheries[0].effort[year].some((hooks) => hooks > 0),
            ...tabulate(Math.ceil(tagCapacity / TURN), (turn) => byBox('sampleCatch', turn)),
            byRun('reportTags'),
          ),
        ];
  const release = [byBox('releaseTags'), ...onlyIf(hasMixing, ...move(Numbering.Released))];

  return {
    shaders: ['destination', 'static-cells', 'static-model'],
    enums: { Numbering },
    wholeNumbers: { seed, boxes, liberty, cells, isExpected, keepsHistory, keepsLog, origins },
    realNumbers: {},
    constants: {
      moveLastBytes: words(boxes, 4),
      moveColumns: words(boxes, 16),
      moveAlias: words(boxes, boxes, 2),
      mixAlias: words(hasMixing * boxes, boxes, 2),
      boxFish: words(boxes),
      lossThreshold: words(years, liberty),
      missThreshold: words(years),
      deathCount: words(tagCapacity + 1),
    },
    kernel,
    conditions: {
      catchFish: words(years, boxes),
      harvestThreshold: words(isExpected * years, boxes),
      releases: words(years, boxes),
    },
    conditionsOf: (replicate) => conditionsOf(noiseOf(replicate)).kernel,
    work: {
      /** The number of each cell's first tag, and then of all tags. */
      firstTag: words(cells + 1),
      fishToCatch: words(boxes),
    },
    counters: { tagCounts: words(cells), undecided: words(cells), chosenBits: words(runs) },
    tally: {
      tagsLost: words(years, liberty),
      tagsPresent: words(years, liberty),
      tagsCaught: words(years, liberty),
      tagsReported: words(years, liberty),
      tagsByBox: words(isExpected * years, boxes, liberty),
      logged: words(years),
      recaptureLog: words(keepsLog * years, tagCapacity, 2),
    },
    // The first year has no tags until its releases, and nothing follows the last year's.
    stages: scenario.years.map((_, year) => [
      ...onlyIf(year > 0, ...mortality, ...movement, ...fishing(year)),
      ...onlyIf(year + 1 < years, ...release),
    ]),
    longestStage: tagCapacity + cells,
  };
}

// Some drivers, such as Dawn's null backend, give wrong results and no error.
import { philox } from '../../random/philox.js';
import { tabulate } from '../../statistics/vectors.js';
import { BLOCK, LANES, type Program, reals, words } from './program.js';
import { type Tallies, tallyOf } from './tallies.js';

const SEED = 0xa4093822;

export const KNOWN_ANSWER: Program = {
  shaders: ['known-answer'],
  enums: {},
  wholeNumbers: { seed: SEED },
  realNumbers: {},
  constants: {},
  kernel: {},
  conditions: {},
  conditionsOf: () => ({}),
  work: {},
  counters: {},
  tally: { blocks: words(LANES, BLOCK), runningTotals: words(LANES), atomicTotal: words(), realTotal: reals() },
  stages: [[{ name: 'answer', invocations: LANES }]],
  longestStage: LANES,
};

export function isKnownAnswer(tallies: Tallies): boolean {
  const sumBelow = (lane: number): number => (lane * (lane - 1)) / 2;
  return tabulate(tallies.count, (index) => tallies.first + index).every((replicate) => {
    const blocks = new Uint32Array(LANES * BLOCK);
    for (let lane = 0; lane < LANES; lane++) philox([lane, 0, 0, lane], SEED, replicate, blocks.subarray(lane * BLOCK));
    const expected = {
      blocks,
      runningTotals: tabulate(LANES, sumBelow),
      atomicTotal: [sumBelow(LANES)],
      realTotal: [sumBelow(LANES) / 8],
    };
    const tally = tallyOf(tallies, replicate);
    return Object.entries(expected).every(([name, values]) => tally[name].every((value, at) => value === values[at]));
  });
}

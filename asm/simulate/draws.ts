import { Stream } from '../../src/simulate/streams';
import { Words } from './arrays';
import { seed, words } from './common-plan';
import { philox } from './philox';

/** The first `count` random words at an address. They last until the next call. */
export function draw(count: u32, replicate: u32, stream: Stream, year: u32, part: u32 = 0): Words {
  philox(words, count, seed, replicate, 0, part, year, stream);
  return words;
}

/** A word as a number between 0 and 1. */
export function uniform(word: u32): f64 {
  return (<f64>word + 0.5) * (1.0 / 4294967296.0);
}

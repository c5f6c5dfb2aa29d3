// Draws that give each tag one byte. It is the top byte of the tag's random word, and settles all but about one tag
// in 256. Only those draw their other 24 bits, so the chances are the same as with whole words.
import { Stream } from '../../src/simulate/streams';
import { Bytes } from './arrays';
import { seed, words } from './common-plan';
import { draw } from './draws';
import { firstWordOfBlock } from './philox';
import { below } from './samplers';

/** Enough for most cells, so that the loops over them are rarely mispredicted. */
const AT_A_TIME: u32 = 64;

// The address of the bytes last drawn.
export let bytesReplicate: u32 = 0;
export let bytesStream: u32 = 0;
export let bytesYear: u32 = 0;

/** The first `count` bytes of a stream. They last until the next draw of any kind. */
export function drawBytes(count: u32, replicate: u32, stream: Stream, year: u32): Bytes {
  bytesReplicate = replicate;
  bytesStream = stream;
  bytesYear = year;
  return changetype<Bytes>(draw((count + 3) >> 2, replicate, stream, year));
}

/** The word that starts with this byte. The rest of the nth byte's word is from the nth block of part 1. */
function wordOf(byte: Bytes): u32 {
  const place = <u32>(changetype<usize>(byte) - changetype<usize>(words));
  return (byte[0] << 24) | (firstWordOfBlock(seed, bytesReplicate, place, 1, bytesYear, bytesStream) >> 8);
}

/** A bit for each of the next 64 bytes that is below `limit`, of the `count` that are left. */
function bitsBelow(bytes: Bytes, count: u32, limit: u32): u64 {
  const most = i8x16.splat(<i8>(limit - 1));
  const front = bitsUpTo(bytes, most) | (bitsUpTo(bytes.from(16), most) << 16);
  const back = bitsUpTo(bytes.from(32), most) | (bitsUpTo(bytes.from(48), most) << 16);
  const present = u64.MAX_VALUE >> (AT_A_TIME - min(count, AT_A_TIME));
  return select<u64>(((<u64>front) | ((<u64>back) << 32)) & present, 0, limit > 0);
}

function bitsUpTo(bytes: Bytes, most: v128): u32 {
  return i8x16.bitmask(i8x16.le_u(bytes.sixteen(), most));
}

/** Binomial: how many of `count` words are below `threshold`. */
export function countBytesBelow(bytes: Bytes, count: u32, threshold: u32): u32 {
  let found: u32 = 0;
  for (let first: u32 = 0; first < count; first += AT_A_TIME) {
    const lanes = bytes.from(first);
    const sure = bitsBelow(lanes, count - first, threshold >> 24);
    found += <u32>popcnt(sure);
    for (let open = bitsBelow(lanes, count - first, (threshold >> 24) + 1) ^ sure; open !== 0; open &= open - 1) {
      found += <u32>(wordOf(lanes.from(<u32>ctz(open))) < threshold);
    }
  }
  return found;
}

/**
 * Hypergeometric: how many of `count` fish are among `needed` chosen from `remaining`, deciding for each in turn.
 * The chance changes little from fish to fish, so most bytes are below its least value or above its greatest.
 */
export function countChosen(bytes: Bytes, count: u32, needed: u32, remaining: u32): u32 {
  const least = <u32>((256 * <f64>(needed - min(needed, count))) / <f64>remaining);
  const beyond = <u32>min(256, 1 + (256 * <f64>needed) / <f64>(remaining - count + 1));
  let left = needed;
  for (let first: u32 = 0; first < count; first += AT_A_TIME) {
    const lanes = bytes.from(first);
    let chosen = inline.always(bitsBelow(lanes, count - first, least));
    for (let open = inline.always(bitsBelow(lanes, count - first, beyond)) ^ chosen; open !== 0; open &= open - 1) {
      const lane = <u32>ctz(open);
      const before = <u32>popcnt(chosen & (((<u64>1) << lane) - 1));
      chosen |= (<u64>isChosen(lanes.from(lane), left - before, remaining - first - lane)) << lane;
    }
    left -= <u32>popcnt(chosen);
  }
  return needed - left;
}

function isChosen(byte: Bytes, needed: u32, remaining: u32): bool {
  if (below(byte[0] << 24, remaining) >= needed) return false;
  return below((byte[0] << 24) | 0xffffff, remaining) < needed || below(wordOf(byte), remaining) < needed;
}

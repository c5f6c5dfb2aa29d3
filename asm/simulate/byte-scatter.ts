// Multinomial draws that place most fish by one byte. src/random/byte-tables.ts explains the tables.
import { Bytes, Words } from './arrays';

const BYTE_LANES: u32 = 16;
/** The most that a lane can count. */
const MOST_AT_ONCE: u32 = 255;
/** Fewer fish than this are quicker placed one by one. */
const FEW: u32 = 6;
const LANE_COUNTS = memory.data(BYTE_LANES, 16);

/**
 * As `scatter`, with a byte each. It leaves in `cells` those that their bytes do not decide, for `scatter` to place by a
 * word each, and gives their number.
 */
export function scatterByBytes(
  totals: Words,
  cells: Words,
  rows: u32,
  kinds: u32,
  lastByteTable: Words,
  columnTable: Words,
  bytes: Bytes,
): u32 {
  let undecided: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const counts = cells.row(row, kinds);
    const lastBytes = lastByteTable.four(4 * row);
    const columns = columnTable.row(row, BYTE_LANES);
    for (let kind: u32 = 0; kind < kinds; kind++) {
      let left = counts[kind];
      if (left === 0) continue;
      const arrivals = totals.from(kind);
      let waiting: u32 = 0;
      while (left >= FEW) {
        const count = min(left, MOST_AT_ONCE);
        waiting += placeMany(arrivals, kinds, columns, lastBytes, bytes, count);
        bytes = bytes.from(count);
        left -= count;
      }
      for (; left > 0; left--, bytes = bytes.from(1)) {
        const lane = <u32>ctz(i8x16.bitmask(lanesReached(bytes, lastBytes)));
        arrivals.add(columns[lane] * kinds, <u32>(lane > 0));
        waiting += <u32>(lane === 0);
      }
      counts[kind] = waiting;
      undecided += waiting;
    }
  }
  return undecided;
}

/** −1 in the byte's own lane and in all after it. */
function lanesReached(byte: Bytes, lastBytes: v128): v128 {
  return i8x16.le_u(v128.load8_splat(changetype<usize>(byte)), lastBytes);
}

/** Counts the bytes of every lane at once, and adds them to the lanes' columns. Gives the count of lane 0. */
function placeMany(arrivals: Words, stride: u32, columns: Words, lastBytes: v128, bytes: Bytes, count: u32): u32 {
  let upTo = i8x16.splat(0);
  let index: u32 = 0;
  for (; index + 4 <= count; index += 4) {
    const four = bytes.from(index);
    upTo = i8x16.sub(upTo, i8x16.add(lanesReached(four, lastBytes), lanesReached(four.from(1), lastBytes)));
    upTo = i8x16.sub(upTo, i8x16.add(lanesReached(four.from(2), lastBytes), lanesReached(four.from(3), lastBytes)));
  }
  for (; index < count; index++) upTo = i8x16.sub(upTo, lanesReached(bytes.from(index), lastBytes));

  const before = i8x16.shuffle(i8x16.splat(0), upTo, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  v128.store(LANE_COUNTS, i8x16.sub(upTo, before));
  const inLane = changetype<Bytes>(LANE_COUNTS);
  for (let lane: u32 = 1; lane < BYTE_LANES; lane++) arrivals.add(columns[lane] * stride, inLane[lane]);
  return inLane[0];
}

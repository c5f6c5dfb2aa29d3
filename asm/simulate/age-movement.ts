import { SECOND_DRAW, Stream } from '../../src/simulate/streams';
import {
  ageGroup,
  ageGroups,
  arrivals,
  blendedRows,
  boxLevel,
  classShift,
  firstSource,
  levelDrop,
  levels,
  moveRows,
  moveWidth,
  paddedBoxes,
  tagList,
  tileShares,
  tileSources,
  totalColumns,
  untagged,
} from './age-plan';
import { classes, ofClass, selectivityOf } from './age-tables';
import { Reals, Words } from './arrays';
import { boxes, mixAlias, moveAlias } from './common-plan';
import { draw, uniform } from './draws';
import { backPair, gatherPair, gatherWords, lowerHalves, upperHalves } from './lanes';
import { drawAlias } from './samplers';
import { boxOf, classOf, inBox } from './tag';
import { TILE, addScaled, multiplyTile, setScaled } from './vectors';

/** V8 would rebuild a vector constant at each use, but keeps a loaded one in a register. */
const MULTIPLIER = memory.data<u32>([SECOND_DRAW]);

export function moveFish(tagCount: u32, replicate: u32, year: u32): void {
  if (levels > 1) {
    findLevels(tagCount);
    blendRows();
    moveTagsByLevel(tagCount, replicate, year);
  } else {
    moveTags(tagList, tagCount, moveAlias, draw(tagCount, replicate, Stream.Movement, year));
  }
  moveUntagged();
}

export function mixTags(tags: Words, count: u32, replicate: u32, year: u32): void {
  moveTags(tags, count, mixAlias, draw(count, replicate, Stream.Mixing, year));
}

/** A tile of the matrix stays in the cache while every class passes through it. See src/simulate/movement-tiles.ts. */
function moveUntagged(): void {
  const matrices = levels > 1 ? blendedRows : moveRows;
  const tiles = moveWidth / TILE;
  for (let tile: u32 = 0; tile < tiles; tile++) {
    for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
      const group = ageGroup[fishClass];
      const span = firstSource.from(group * tiles + tile);
      const columns = matrices.row(group * boxes, moveWidth).row(tile, TILE);
      const target = arrivals.row(fishClass, moveWidth).row(tile, TILE);
      multiplyTile(
        target,
        ofClass(untagged, fishClass),
        tileSources.from(span[0]),
        span[1] - span[0],
        columns,
        moveWidth,
      );
    }
  }
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    const arrived = arrivals.row(fishClass, moveWidth);
    const shares = tileShares.row(ageGroup[fishClass], moveWidth);
    for (let tile = <i32>tiles - 2; tile >= 0; tile--) {
      const pooled = arrived[totalColumns[tile]];
      if (pooled > 0) addScaled(arrived.row(tile, TILE), pooled, shares.row(tile, TILE), TILE);
    }
    ofClass(untagged, fishClass).copy(arrived, paddedBoxes);
  }
}

/** As `drawAlias`, four tags at a time, with each word's second draw. It may move three places past the last tag. */
function moveTags(tags: Words, count: u32, tables: Words, words: Words): void {
  const entries = changetype<Reals>(tables),
    groups = ageGroup,
    hasGroups = ageGroups > 1,
    shift = classShift;
  const columns = i32x4.splat(boxes),
    boxBits = i32x4.splat(boxOf(~0)),
    classBits = i32x4.splat(classOf(~0)),
    multiplier = v128.load32_splat(MULTIPLIER);
  for (let index: u32 = 0; index < count; index += 4) {
    const four = tags.four(index);
    let row = v128.and(four, boxBits);
    if (hasGroups) {
      const group = inline.always(gatherWords(groups, v128.and(i32x4.shr_u(four, shift), classBits)));
      row = i32x4.add(row, i32x4.mul(group, columns));
    }
    const draws = i32x4.mul(words.four(index), multiplier);
    const front = i64x2.extmul_low_i32x4_u(draws, columns),
      back = i64x2.extmul_high_i32x4_u(draws, columns);
    const column = upperHalves(front, back);
    const entry = i32x4.add(i32x4.mul(row, columns), column);
    const frontEntries = inline.always(gatherPair(entries, entry)),
      backEntries = inline.always(gatherPair(entries, backPair(entry)));
    const takesAlias = i32x4.ge_u(lowerHalves(front, back), lowerHalves(frontEntries, backEntries));
    const box = v128.bitselect(upperHalves(frontEntries, backEntries), column, takesAlias);
    tags.setFour(index, v128.or(v128.andnot(four, boxBits), box));
  }
}

/** Applies the density rule to the vulnerable fish now in each box. */
function findLevels(tagCount: u32): void {
  const vulnerability = selectivityOf(0, 0);
  boxLevel.clear(boxes);
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    addScaled(boxLevel, vulnerability[fishClass], ofClass(untagged, fishClass), boxes);
  }
  for (let index: u32 = 0; index < tagCount; index++) {
    boxLevel.add(boxOf(tagList[index]), vulnerability[classOf(tagList[index])]);
  }
  for (let box: u32 = 0; box < boxes; box++)
    boxLevel[box] = max(0.0, <f64>(levels - 1) - levelDrop[box] * boxLevel[box]);
}

function matrixRow(group: u32, level: u32, box: u32): u32 {
  return (group * levels + level) * boxes + box;
}

function blendRows(): void {
  for (let group: u32 = 0; group < ageGroups; group++) {
    for (let box: u32 = 0; box < boxes; box++) {
      const lower = min(<u32>boxLevel[box], levels - 2);
      const upperShare = boxLevel[box] - <f64>lower;
      const row = blendedRows.row(group * boxes + box, moveWidth);
      setScaled(row, 1 - upperShare, moveRows.row(matrixRow(group, lower, box), moveWidth), boxes);
      addScaled(row, upperShare, moveRows.row(matrixRow(group, lower + 1, box), moveWidth), boxes);
    }
  }
}

/** Rounding a box's level at random gives each tag the same blend of two rows as the untagged fish. */
function moveTagsByLevel(count: u32, replicate: u32, year: u32): void {
  const words = draw(2 * count, replicate, Stream.MovementLevel, year);
  for (let index: u32 = 0; index < count; index++) {
    const tag = tagList[index];
    const pair = words.row(index, 2);
    const level = min(<u32>(boxLevel[boxOf(tag)] + uniform(pair[0])), levels - 1);
    const table = moveAlias.row(matrixRow(ageGroup[classOf(tag)], level, boxOf(tag)), 2 * boxes);
    tagList[index] = inBox(tag, drawAlias(table, boxes, pair[1]));
  }
}

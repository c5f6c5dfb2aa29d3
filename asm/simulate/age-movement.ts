import { Stream } from '../../src/simulate/streams';
import {
  ageGroup,
  ageGroups,
  allFish,
  blendedRows,
  boxLevel,
  levelDrop,
  levels,
  moveRows,
  paddedBoxes,
  tagList,
  untagged,
} from './age-plan';
import { cells, classes, ofClass, selectivityOf } from './age-tables';
import { Words } from './arrays';
import { boxes, mixAlias, moveAlias } from './common-plan';
import { draw, uniform } from './draws';
import { drawAlias } from './samplers';
import { boxOf, classOf, inBox } from './tag';
import { TILE, addScaled, multiplyTile, setScaled } from './vectors';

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

/** A tile of the matrix stays in the cache while every class passes through it. */
function moveUntagged(): void {
  const matrices = levels > 1 ? blendedRows : moveRows;
  for (let firstBox: u32 = 0; firstBox < boxes; firstBox += TILE) {
    for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
      const tile = matrices.row(ageGroup[fishClass] * boxes, paddedBoxes).from(firstBox);
      multiplyTile(ofClass(allFish, fishClass).from(firstBox), ofClass(untagged, fishClass), boxes, tile, paddedBoxes);
    }
  }
  untagged.copy(allFish, cells());
}

function moveTags(tags: Words, count: u32, tables: Words, words: Words): void {
  const columns = boxes;
  const groups = ageGroup;
  for (let index: u32 = 0; index < count; index++) {
    const tag = tags[index];
    const table = tables.row(groups[classOf(tag)] * columns + boxOf(tag), 2 * columns);
    tags[index] = inBox(tag, drawAlias(table, columns, words[index]));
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
      const row = blendedRows.row(group * boxes + box, paddedBoxes);
      setScaled(row, 1 - upperShare, moveRows.row(matrixRow(group, lower, box), paddedBoxes), boxes);
      addScaled(row, upperShare, moveRows.row(matrixRow(group, lower + 1, box), paddedBoxes), boxes);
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

import { Fate } from '../../src/simulate/fates';
import { Stream } from '../../src/simulate/streams';
import {
  catchByBox,
  cumulative,
  landed,
  releaseCatchWeight,
  releaseOpen,
  releasePerTonne,
  releaseShare,
  releaseTable,
  releaseTotal,
  releasesAtAge,
  releasesByBox,
  tagPreference,
  taggable,
  untagged,
} from './age-plan';
import { cellOf, classes, ofClass, recordFate, selectivityOf } from './age-tables';
import { Words } from './arrays';
import { boxes } from './common-plan';
import { draw, uniform } from './draws';
import { newTag } from './tag';
import { addScaled, dot, total } from './vectors';

/** Writes each box's whole number of tags to the tally, by rounding their running total at random. Gives the total. */
export function allotTags(replicate: u32, year: u32): f64 {
  taggable.clear(boxes);
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    addScaled(taggable, tagPreference[fishClass], ofClass(landed, fishClass), boxes);
  }
  const byRule = releaseTotal[year] + releasePerTonne[year] * total(catchByBox.row(year, boxes), boxes);
  const openCatch = dot(releaseOpen, taggable, boxes);
  const perOpenFish = openCatch > 0 ? releaseCatchWeight / openCatch : 0;

  let due = uniform(draw(1, replicate, Stream.ReleaseRounding, year)[0]);
  for (let box: u32 = 0; box < boxes; box++) {
    const before = floor(due);
    due +=
      releaseTable.row(year, boxes)[box] +
      byRule * (releaseShare[box] + perOpenFish * releaseOpen[box] * taggable[box]);
    releasesByBox.row(year, boxes)[box] = floor(due) - before;
  }
  return floor(due);
}

/** Takes the allotted fish from the untagged and lists them in `tags`. One is forgone if its class has no fish left. */
export function releaseTags(tags: Words, allotted: u32, replicate: u32, year: u32): u32 {
  const byBox = releasesByBox.row(year, boxes);
  const byClass = releasesAtAge.row(year, classes());
  let words = draw(allotted, replicate, Stream.ReleaseAge, year);
  let released: u32 = 0;
  for (let box: u32 = 0; box < boxes; box++) {
    const count = <u32>byBox[box];
    if (count === 0) continue;
    const first = released;
    const weight = accumulateClasses(box, year);
    for (let index: u32 = 0; weight > 0 && index < count; index++) {
      const fishClass = classAt(uniform(words[index]) * weight);
      const tag = newTag(box, fishClass);
      if (untagged[cellOf(tag)] < 1) continue;
      untagged.add(cellOf(tag), -1);
      byClass.add(fishClass, 1);
      recordFate(tag, year, Fate.Released);
      tags[released++] = tag;
    }
    byBox[box] = <f64>(released - first);
    words = words.from(count);
  }
  return released;
}

/** The smallest power of two that is at least the number of classes. */
function searchLength(): u32 {
  return 1 << (32 - clz(classes() - 1));
}

/** Tagged fish are a sample of a box's catch; where it has none, of what the first fishery would catch. */
function accumulateClasses(box: u32, year: u32): f64 {
  const isFished = catchByBox.row(year, boxes)[box] > 0;
  const selected = selectivityOf(year, 0);
  let sum = 0.0;
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    const available = isFished
      ? ofClass(landed, fishClass)[box]
      : ofClass(untagged, fishClass)[box] * selected[fishClass];
    sum += available * tagPreference[fishClass];
    cumulative[fishClass] = sum;
  }
  for (let beyond = classes(); beyond < searchLength(); beyond++) cumulative[beyond] = Infinity;
  return sum;
}

/** The first class whose running total passes `place`, by bisection without branches. */
function classAt(place: f64): u32 {
  const totals = cumulative;
  let fishClass: u32 = 0;
  for (let step = searchLength() >> 1; step > 0; step >>= 1) {
    fishClass += step & (0 - <u32>(totals[fishClass + step - 1] <= place));
  }
  return fishClass;
}

import { Fate } from '../../src/simulate/fates';
import { Stream } from '../../src/simulate/streams';
import {
  ages,
  catchByBox,
  classCounts,
  classLimits,
  cumulative,
  fishCaughtByBox,
  isCapped,
  landed,
  mostTaggedShare,
  mostTags,
  mostTagsPerTonne,
  paddedBoxes,
  releaseByZone,
  releaseCatchWeight,
  releaseOpen,
  releasePerTonne,
  releaseShare,
  releaseTable,
  releaseTotal,
  releasesAtAge,
  releasesByBox,
  reportedShare,
  sexes,
  tagLedger,
  tagPreference,
  taggable,
  tagsAllowed,
  tagsDue,
  untagged,
} from './age-plan';
import { classes, ofClass, selectivityOf } from './age-tables';
import { Bytes, Words } from './arrays';
import { boxes } from './common-plan';
import { draw, uniform } from './draws';
import { newTag } from './tag';
import { addScaled, dot, total } from './vectors';

/** As in src/scenario/release-caps.ts. */
const PASSING_ROUNDS = 8;

const GUIDE_SHIFT: u32 = 23;
/** A class for each value of a byte, and room for writing past them. */
const GUIDE = changetype<Bytes>(memory.data(256 + 64));

/** Writes each box's whole number of tags to the tally, by rounding their running total at random. Gives the total. */
export function allotTags(replicate: u32, year: u32): f64 {
  taggable.clear(boxes);
  for (let fishClass: u32 = 0; fishClass < classes(); fishClass++) {
    addScaled(taggable, tagPreference[fishClass], ofClass(landed, fishClass), boxes);
  }
  const byRule = releaseTotal[year] + releasePerTonne[year] * total(catchByBox.row(year, boxes), boxes);
  const open = releaseOpen.row(year, boxes);
  const openCatch = dot(open, taggable, boxes);
  const perOpenFish = openCatch > 0 ? releaseCatchWeight / openCatch : 0;

  for (let box: u32 = 0; box < boxes; box++) {
    tagsDue[box] =
      releaseByZone[year] > 0
        ? open[box] * catchByBox.row(year, boxes)[box]
        : releaseTable.row(year, boxes)[box] +
          byRule * (releaseShare.row(year, boxes)[box] + perOpenFish * open[box] * taggable[box]);
  }
  if (isCapped) keepWithinCaps(byRule, year);

  let due = uniform(draw(1, replicate, Stream.ReleaseRounding, year)[0]);
  for (let box: u32 = 0; box < boxes; box++) {
    const before = floor(due);
    due += tagsDue[box];
    releasesByBox.row(year, boxes)[box] = floor(due) - before;
  }
  return floor(due);
}

/** Cuts the tags due to the caps. While they come to less than `wanted`, the boxes that have room are raised. */
function keepWithinCaps(wanted: f64, year: u32): void {
  for (let box: u32 = 0; box < boxes; box++) {
    const reported = reportedShare.row(year, boxes)[box];
    let most = mostTags[box] < 0 ? Infinity : mostTags[box];
    if (mostTaggedShare >= 0) most = min(most, mostTaggedShare * (reported * fishCaughtByBox.row(year, boxes)[box]));
    if (mostTagsPerTonne >= 0) most = min(most, mostTagsPerTonne * (reported * catchByBox.row(year, boxes)[box]));
    tagsAllowed[box] = floor(most);
  }
  let scale = 1.0;
  for (let round = 0; round < PASSING_ROUNDS; round++) {
    let full = 0.0;
    let free = 0.0;
    for (let box: u32 = 0; box < boxes; box++) {
      if (scale * tagsDue[box] >= tagsAllowed[box]) full += tagsAllowed[box];
      else free += tagsDue[box];
    }
    if (free > 0) scale = max(scale, (wanted - full) / free);
  }
  for (let box: u32 = 0; box < boxes; box++) tagsDue[box] = min(scale * tagsDue[box], tagsAllowed[box]);
}

/** Takes the allotted fish from the untagged and lists them in `tags`. One is forgone if its class has no fish left. */
export function releaseTags(tags: Words, allotted: u32, replicate: u32, year: u32): u32 {
  const byBox = releasesByBox.row(year, boxes);
  let words = draw(allotted, replicate, Stream.ReleaseAge, year);
  let released: u32 = 0;
  for (let box: u32 = 0; box < boxes; box++) {
    const count = <u32>byBox[box];
    const taken = count > 0 ? releaseInBox(tags.from(released), box, words, count, year) : 0;
    byBox[box] = <f64>taken;
    released += taken;
    words = words.from(count);
  }
  for (let sex: u32 = 0; sex < sexes; sex++) {
    const ofSex = total(releasesAtAge.row(year * sexes + sex, ages), ages);
    tagLedger.row(year * sexes + sex, Fate.Count)[Fate.Released] = ofSex;
  }
  return released;
}

function releaseInBox(tags: Words, box: u32, words: Words, count: u32, year: u32): u32 {
  const weight = accumulateClasses(box, year);
  if (weight === 0) return 0;
  drawClasses(words, count, weight);
  const byClass = releasesAtAge.row(year, classes()),
    counts = classCounts,
    last = classes(),
    stride = paddedBoxes,
    aClass = newTag(0, 1);
  let fish = untagged.from(box);
  let tag = newTag(box, 0);
  let released: u32 = 0;
  for (let fishClass: u32 = 0; fishClass < last; fishClass++, tag += aClass, fish = fish.from(stride)) {
    let taken = counts[fishClass];
    if (<f64>taken > fish[0]) taken = <u32>fish[0];
    fish.add(0, -(<f64>taken));
    byClass.add(fishClass, <f64>taken);
    tags.from(released).fillRoughly(tag, taken);
    released += taken;
  }
  return released;
}

/**
 * Multinomial: a class gets the 31-bit draws that lie between its running total of chance and the one before. The search
 * for a draw's class starts from a guide by its top byte (Chen and Asau 1974).
 */
function drawClasses(words: Words, count: u32, weight: f64): void {
  const limits = classLimits,
    counts = classCounts,
    totals = cumulative,
    last = classes();
  for (let fishClass: u32 = 0, guided: u32 = 0; fishClass < last; fishClass++) {
    const limit = <u32>(<i64>((totals[fishClass] / weight) * 2147483648.0));
    const reached = (limit + (1 << GUIDE_SHIFT) - 1) >> GUIDE_SHIFT;
    GUIDE.from(guided).fillRoughly(fishClass, reached - guided);
    guided = reached;
    limits[fishClass] = limit;
    counts[fishClass] = 0;
  }
  for (let index: u32 = 0; index < count; index++) {
    const place = words[index] >> 1;
    let fishClass = GUIDE[place >> GUIDE_SHIFT];
    // The first step is common, so it is taken without a branch.
    fishClass += <u32>(place >= limits[fishClass]);
    while (place >= limits[fishClass]) fishClass++;
    counts.add(fishClass, 1);
  }
}

/** Tagged fish are a sample of a box's catch; where it has none, of what the first fishery would catch. */
function accumulateClasses(box: u32, year: u32): f64 {
  const isFished = catchByBox.row(year, boxes)[box] > 0;
  const selected = selectivityOf(year, 0),
    preference = tagPreference,
    totals = cumulative,
    last = classes(),
    stride = paddedBoxes;
  let fish = (isFished ? landed : untagged).from(box);
  let sum = 0.0;
  for (let fishClass: u32 = 0; fishClass < last; fishClass++, fish = fish.from(stride)) {
    sum += (isFished ? fish[0] : fish[0] * selected[fishClass]) * preference[fishClass];
    totals[fishClass] = sum;
  }
  return sum;
}

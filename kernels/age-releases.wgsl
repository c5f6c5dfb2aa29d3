/** The fractions of tags that boxes are due are added in fixed point. This leaves room for 4,095 boxes. */
const FRACTION_BITS = 20u;
/** In place of a tag that was allotted but had no fish to go on. */
const NO_TAG = 0xffffffffu;

struct Rule { tags: f32, perOpenFish: f32 }

fn thisYearsRule(lane: u32) -> Rule {
  var tonnes = 0.0f;
  var openCatch = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) {
    tonnes += catchByBox(year, box);
    openCatch += releaseOpen(box) * taggable(box);
  }
  tonnes = sumOfLanes(lane, tonnes);
  openCatch = sumOfLanes(lane, openCatch);
  var rule = Rule(releaseTotal(year) + releasePerTonne(year) * tonnes, 0);
  if (openCatch > 0) { rule.perOpenFish = plan.releaseCatchWeight / openCatch; }
  return rule;
}

fn tagsDue(rule: Rule, box: u32) -> f32 {
  return releaseTable(year, box) + rule.tags * (releaseShare(box) + rule.perOpenFish * releaseOpen(box) * taggable(box));
}

/** A number of tags as its whole part and its fraction. */
fn inFixedPoint(tags: f32) -> vec2u {
  return vec2u(u32(tags), u32(round(fract(tags) * f32(1u << FRACTION_BITS))));
}

fn roundDown(tags: vec2u) -> u32 {
  return tags.x + (tags.y >> FRACTION_BITS);
}

/** Stage, one workgroup: gives each box a whole number of tags, by rounding their running total at random. */
fn allotTags(lane: u32) {
  let rule = thisYearsRule(lane);
  let boxes = shareOf(lane, plan.boxes);
  var roughly = 0.0f;
  var mine = vec2u();
  for (var box = boxes.first; box < boxes.end; box++) {
    // Stored, so that the second pass sees the very same number.
    setDue(box, tagsDue(rule, box));
    roughly += due(box);
    mine += inFixedPoint(due(box));
  }
  roughly = sumOfLanes(lane, roughly);
  let wholes = scanLanes(lane, mine.x);
  let fractions = scanLanes(lane, mine.y);

  let rounding = drawBlock(thisReplicate(), Stream_ReleaseRounding, 0, 0).x >> (32 - FRACTION_BITS);
  let allotted = roundDown(vec2u(wholes.total, fractions.total + rounding));
  // The rough total catches one too large for a word.
  let hasRoom = roughly < 2 * f32(plan.tagCapacity) && tagCount() + allotted <= plan.tagCapacity;
  var running = vec2u(wholes.before, fractions.before + rounding);
  for (var box = boxes.first; box < boxes.end; box++) {
    setFirstRelease(box, select(0, roundDown(running), hasRoom));
    running += inFixedPoint(due(box));
  }
  if (lane == 0) {
    setFirstNewTag(tagCount());
    setFirstRelease(plan.boxes, select(0, allotted, hasRoom));
    if (!hasRoom) { orFaults(Fault_TooManyTags); }
  }
}

/** Tagged fish are a sample of a box's catch; where it has none, of what the first fishery would catch. */
fn accumulateClasses(box: u32) {
  let isFished = catchByBox(year, box) > 0;
  var sum = 0.0f;
  for (var fishClass = 0u; fishClass < plan.classes; fishClass++) {
    let available = select(untagged(fishClass, box) * selectivity(year, 0, fishClass), landed(fishClass, box), isFished);
    sum += available * tagPreference(fishClass);
    setCumulative(box, fishClass, sum);
  }
}

/** The first class whose running total passes `place`. */
fn classAt(box: u32, place: f32) -> u32 {
  var low = 0u;
  var high = plan.classes - 1;
  while (low < high) {
    let middle = (low + high) / 2;
    if (cumulative(box, middle) <= place) { low = middle + 1; } else { high = middle; }
  }
  return low;
}

/** Stage, by box, in turns: takes the allotted fish from the untagged, and writes them after the end of the list. */
fn releaseTags(box: u32) {
  if (box >= plan.boxes) { return; }
  let tags = thisTurn(Span(firstRelease(box), firstRelease(box + 1)));
  var released = 0u;
  for (var block = tags.first / BLOCK; block < blocksUntil(tags); block++) {
    let words = drawBlock(thisReplicate(), Stream_ReleaseAge, 0, block);
    let inBlock = withinBlock(tags, block);
    for (var index = inBlock.first; index < inBlock.end; index++) {
      let tag = tagFish(box, words[index % BLOCK]);
      setTagList(firstNewTag() + index, tag);
      released += u32(tag != NO_TAG);
    }
  }
  if (released > 0) { addReleasesByBox(year, box, released); }
}

/** A tag is forgone if its class has no fish left. */
fn tagFish(box: u32, word: u32) -> u32 {
  let total = cumulative(box, plan.classes - 1);
  let fishClass = classAt(box, uniformOf(word) * total);
  if (total <= 0 || untagged(fishClass, box) < 1) { return NO_TAG; }
  setUntagged(fishClass, box, untagged(fishClass, box) - 1);
  addReleasesAtAge(year, fishClass, 1);
  return packTag(Tag(box, fishClass, 0));
}

/** Stage, by run of the tags allotted. */
fn dropForgone(run: u32) {
  let tags = spanOf(run, RUN, firstRelease(plan.boxes));
  for (var index = firstNewTag() + tags.first; index < firstNewTag() + tags.end; index++) {
    if (tagList(index) != NO_TAG) { keep(run, tagAt(index)); }
  }
  finishRun(run);
}

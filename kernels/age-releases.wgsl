// This year's tags: how many each box is allotted, the classes drawn for them, and the fish that are there to take.

/** The fractions of tags that boxes are due are added in fixed point. This leaves room for 4,095 boxes. */
const FRACTION_BITS = 20u;

/** As in src/scenario/release-caps.ts. */
const PASSING_ROUNDS = 8u;
const NO_CAP = 1e30f;

struct Rule { tags: f32, perOpenFish: f32 }

fn thisYearsRule(lane: u32) -> Rule {
  var tonnes = 0.0f;
  var openCatch = 0.0f;
  for (var box = lane; box < plan.boxes; box += LANES) {
    tonnes += catchByBox(year, box);
    openCatch += releaseOpen(year, box) * taggable(box);
  }
  tonnes = sumOfLanes(lane, tonnes);
  openCatch = sumOfLanes(lane, openCatch);
  var rule = Rule(releaseTotal(year) + releasePerTonne(year) * tonnes, 0);
  if (openCatch > NEGLIGIBLE) { rule.perOpenFish = plan.releaseCatchWeight / openCatch; }
  return rule;
}

fn tagsDue(rule: Rule, box: u32) -> f32 {
  if (releaseByZone(year) > 0) { return releaseOpen(year, box) * catchByBox(year, box); }
  return releaseTable(year, box) + rule.tags * (releaseShare(year, box) + rule.perOpenFish * releaseOpen(year, box) * taggable(box));
}

fn tagsAllowed(box: u32) -> f32 {
  if (plan.isCapped == 0) { return NO_CAP; }
  let reported = reportedShare(year, box);
  var most = select(mostTags(box), NO_CAP, mostTags(box) < 0);
  if (plan.mostTaggedShare >= 0) { most = min(most, plan.mostTaggedShare * (reported * fishCaughtByBox(year, box))); }
  if (plan.mostTagsPerTonne >= 0) { most = min(most, plan.mostTagsPerTonne * (reported * catchByBox(year, box))); }
  return floor(most);
}

/** What raises the tags of the boxes that have room, so that they take those which the others turn away. */
fn passingScale(lane: u32, rule: Rule) -> f32 {
  var scale = 1.0f;
  for (var passes = 0u; passes < plan.isCapped * PASSING_ROUNDS; passes++) {
    var full = 0.0f;
    var free = 0.0f;
    for (var box = lane; box < plan.boxes; box += LANES) {
      let tags = tagsDue(rule, box);
      let most = tagsAllowed(box);
      if (scale * tags >= most) { full += most; } else { free += tags; }
    }
    full = sumOfLanes(lane, full);
    free = sumOfLanes(lane, free);
    if (free > NEGLIGIBLE) { scale = max(scale, (rule.tags - full) / free); }
  }
  return scale;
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
  let scale = passingScale(lane, rule);
  let boxes = shareOf(lane, plan.boxes);
  var roughly = 0.0f;
  var mine = vec2u();
  for (var box = boxes.first; box < boxes.end; box++) {
    // Stored, so that the second pass sees the very same number.
    setDue(box, min(scale * tagsDue(rule, box), tagsAllowed(box)));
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

/** The box that `seekBox` last found, and the number after its last tag. */
var<private> releaseBox: u32;
var<private> releaseBoxEnd: u32;

/** The box of one of this year's tags, as `firstRelease` numbers them. An invocation must ask in rising order. */
fn seekBox(index: u32) -> u32 {
  if (index < releaseBoxEnd) { return releaseBox; }
  var high = plan.boxes;
  while (high - releaseBox > 1) {
    let middle = (releaseBox + high) / 2;
    if (firstRelease(middle) <= index) { releaseBox = middle; } else { high = middle; }
  }
  releaseBoxEnd = firstRelease(high);
  return releaseBox;
}

/** Stage, by run of the tags allotted. */
fn drawClasses(run: u32) {
  let tags = spanOf(run, RUN, firstRelease(plan.boxes));
  var words: vec4u;
  for (var index = tags.first; index < tags.end; index++) {
    if (index % BLOCK == 0) { words = drawBlock(thisReplicate(), Stream_ReleaseAge, 0, index / BLOCK); }
    let box = seekBox(index);
    let total = cumulative(box, plan.classes - 1);
    if (total > 0) { addDrawn(classAt(box, uniformOf(words[index % BLOCK]) * total), box, 1); }
  }
}

/** Takes the fish drawn from the untagged. A tag is forgone if its class has no fish left. */
fn takeFish(box: u32) -> u32 {
  var released = 0u;
  for (var fishClass = 0u; fishClass < plan.classes; fishClass++) {
    let taken = min(drawn(fishClass, box), u32(untagged(fishClass, box)));
    setDrawn(fishClass, box, 0);
    setUntagged(fishClass, box, untagged(fishClass, box) - f32(taken));
    if (taken > 0) { addReleasesAtAge(year, fishClass, taken); }
    released += taken;
    setReleasedUpTo(box, fishClass, released);
  }
  setReleasesByBox(year, box, released);
  return released;
}

/** Stage, one workgroup: takes the fish, and numbers this year's tags again, without those forgone. */
fn numberReleases(lane: u32) {
  let boxes = shareOf(lane, plan.boxes);
  var count = 0u;
  for (var box = boxes.first; box < boxes.end; box++) { count += takeFish(box); }
  let scan = scanLanes(lane, count);
  var next = scan.before;
  for (var box = boxes.first; box < boxes.end; box++) {
    setFirstRelease(box, next);
    next += releasesByBox(year, box);
  }
  if (lane == 0) { setFirstRelease(plan.boxes, scan.total); }
}

/** This year's tags are in the order of their boxes, and then of their classes. */
fn releasedTag(index: u32) -> Tag {
  let box = seekBox(index);
  let place = index - firstRelease(box);
  var low = 0u;
  var high = plan.classes - 1;
  while (low < high) {
    let middle = (low + high) / 2;
    if (releasedUpTo(box, middle) <= place) { low = middle + 1; } else { high = middle; }
  }
  return Tag(box, low, 0, box);
}

// What becomes of tagged fish.

/** Stage, by run of tags. */
fn surviveToFishing(run: u32) {
  let tags = spanOf(run, RUN, tagCount());
  var words: vec4u;
  for (var index = tags.first; index < tags.end; index++) {
    if (index % BLOCK == 0) { words = drawBlock(thisReplicate(), Stream_Death, 0, index / BLOCK); }
    if (uniformOf(words[index % BLOCK]) >= plan.survivalBefore) { continue; }
    let tag = tagAt(index);
    keep(run, tag);
    addTagged(tag.fishClass, tag.box, 1);
  }
  finishRun(run);
}

/** Stage, by run of tags: fishing and the rest of the year, for the tags of earlier years. */
fn surviveFishing(run: u32) {
  let stream = select(Stream_Capture, Stream_Movement, plan.sharesWord != 0);
  let tags = spanOf(run, RUN, tagCount());
  var words: vec4u;
  for (var index = tags.first; index < tags.end; index++) {
    if (index % BLOCK == 0) { words = drawBlock(thisReplicate(), stream, 0, index / BLOCK); }
    let tag = tagAt(index);
    if (plan.isExpected != 0) { expectRecapture(tag); }
    let luck = luckOf(words[index % BLOCK]);
    let capture = captureChance(tag.fishClass, tag.box);
    if (luck <= capture) { land(tag, capture - luck); } else { settle(run, tag, luck, capture); }
  }
  finishRun(run);
}

/** Stage, by run of this year's releases: mixing, tagging and the rest of the year. */
fn surviveTagging(run: u32) {
  let tags = spanOf(run, RUN, firstRelease(plan.boxes));
  var words: vec4u;
  var mixing: vec4u;
  for (var index = tags.first; index < tags.end; index++) {
    if (index % BLOCK == 0) {
      words = drawBlock(thisReplicate(), Stream_ReleaseFate, 0, index / BLOCK);
      if (plan.hasMixing != 0) { mixing = drawBlock(thisReplicate(), Stream_Mixing, 0, index / BLOCK); }
    }
    var tag = releasedTag(index);
    if (plan.hasMixing != 0) { tag.box = mixedBox(tag, mixing[index % BLOCK]); }
    settle(run, tag, luckOf(words[index % BLOCK]), dyingOfTagging(tag));
  }
  finishRun(run);
}

/** A fish is tagged by the fishery that caught it or, in a box with no catch, by the first. */
fn dyingOfTagging(tag: Tag) -> f32 {
  let first = taggingMortality(year, 0);
  var excess = 0.0f;
  for (var fishery = 1u; fishery < plan.fisheries; fishery++) {
    excess += (taggingMortality(year, fishery) - first) * chanceOfCapture(fishery, tag.fishClass, tag.box);
  }
  if (excess == 0) { return first; }
  return first + excess / captureChance(tag.fishClass, tag.box);
}

/** 1 − u, where u is the word as a uniform number. Single precision is finest near 0, where the rare fates then lie. */
fn luckOf(word: u32) -> f32 {
  return (f32(~word) + 0.5) * 0x1p-32f;
}

/**
 * One number decides each tag's year. From 0 upward lie: caught or killed by tagging, which has the chance `removal`;
 * dead of natural causes; alive but untagged; and alive and still tagged.
 */
fn settle(run: u32, tag: Tag, luck: f32, removal: f32) {
  let survival = (1 - removal) * plan.survivalAfter;
  if (luck > 1 - survival * tagKept(tag.years)) {
    let grows = tag.fishClass % plan.ages != plan.ages - 1;
    keep(run, Tag(tag.box, tag.fishClass + u32(grows), tag.years + 1, tag.origin));
  } else if (luck > 1 - survival) {
    addRejoining(tag.fishClass, tag.box, 1);
  }
}

/** `place` is uniform within the tag's chance of capture: it picks the fishery, and then whether the tag is seen. */
fn land(tag: Tag, place: f32) {
  var fishery = 0u;
  var left = place;
  for (; fishery + 1 < plan.fisheries && left >= chanceOfCapture(fishery, tag.fishClass, tag.box); fishery++) {
    left -= chanceOfCapture(fishery, tag.fishClass, tag.box);
  }
  addTagsCaughtByFishery(fishery, tag.fishClass, 1);
  addTagsCaughtInBox(tag.fishClass, tag.box, 1);
  let isSeen = detection(year, fishery) == 1 || left < chanceOfCapture(fishery, tag.fishClass, tag.box) * detection(year, fishery);
  if (plan.isExpected == 0 && isSeen) {
    addWholeRecaptures(tag.years - 1, tag.fishClass, 1);
    logTag(tag);
  }
}

fn logTag(tag: Tag) {
  if (plan.keepsLog != 0) { setRecaptureLog(year, addLogged(year, 1), packTag(tag)); }
}

/** Adds in 64-bit fixed point, whose sum doesn't depend on the order. */
fn expectRecapture(tag: Tag) {
  var chance = 0.0f;
  for (var fishery = 0u; fishery < plan.fisheries; fishery++) {
    chance += chanceOfCapture(fishery, tag.fishClass, tag.box) * detection(year, fishery);
  }
  if (captureChance(tag.fishClass, tag.box) > 0) { logTag(tag); }
  let fraction = u32(round(chance * 0x1p32f));
  if (fraction == 0) { return; }
  let carries = addRecaptureFractions(tag.years - 1, tag.fishClass, fraction) > ~fraction;
  if (carries) { addWholeRecaptures(tag.years - 1, tag.fishClass, 1); }
}

fn recordRecaptures(fishClass: u32) {
  for (var cohort = 0u; cohort < plan.liberty; cohort++) {
    let fraction = f32(recaptureFractions(cohort, fishClass)) * 0x1p-32f;
    setRecaptures(year, cohort, fishClass, f32(wholeRecaptures(cohort, fishClass)) + fraction);
    setWholeRecaptures(cohort, fishClass, 0);
    setRecaptureFractions(cohort, fishClass, 0);
  }
}

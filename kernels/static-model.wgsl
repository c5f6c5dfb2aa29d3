// The static operating model of Agnew et al. (2006), draw for draw as in asm/simulate/static-model.ts.
// src/simulate/webgpu/static-program.ts gives the order of the stages.

/** The replicate whose draws decide all but the fishing. */
fn history() -> u32 {
  return select(thisReplicate(), 0, plan.keepsHistory != 0);
}

fn removeLost(count: u32) {
  subtractTagCounts(cell.index, count);
  addTagsLost(year, cell.cohort, count);
}

/** Stage, by run of tags. */
fn loseTags(run: u32) {
  let tags = spanOf(run, RUN, numberedTags());
  for (var tag = tags.first; tag < tags.end; tag++) {
    seek(tag);
    let threshold = lossThreshold(year, cell.cohort);
    var word = drawByte(history(), Stream_TagLoss, tag) << 24;
    if (word >> 24 == threshold >> 24) { word = wordOfByte(history(), Stream_TagLoss, tag); }
    if (word < threshold) { removeLost(1); }
  }
}

/** An exact number of tags die. Either they or the survivors are chosen, whichever are fewer. */
fn choosesDead(total: u32) -> bool {
  return deathCount(total) <= total - deathCount(total);
}

var<workgroup> stillNeeded: atomic<u32>;
var<workgroup> roundPicks: u32;

/** Stage, one workgroup, which numbers the tags first. Each round picks as many tags as are still needed, and repeats count once. */
fn chooseTags(lane: u32) {
  let total = numberTags(lane);
  if (lane == 0) { atomicStore(&stillNeeded, select(total - deathCount(total), deathCount(total), choosesDead(total))); }
  // Each round is expected to halve the need, or better. The bound only keeps a faulty driver from hanging.
  for (var attempt = 0u; attempt < 1000; attempt++) {
    if (lane == 0) { roundPicks = atomicLoad(&stillNeeded); }
    let picks = workgroupUniformLoad(&roundPicks);
    if (picks == 0) { break; }
    var chosen = 0u;
    for (var block = lane; block * BLOCK < picks; block += LANES) {
      let words = drawBlock(history(), Stream_Death, attempt, block);
      for (var pick = 0u; pick < min(BLOCK, picks - block * BLOCK); pick++) {
        let tag = below(words[pick], total);
        let bit = 1u << (tag % RUN);
        chosen += u32((orChosenBits(tag / RUN, bit) & bit) == 0);
      }
    }
    atomicSub(&stillNeeded, chosen);
    workgroupBarrier();
  }
}

/** Stage, by run of tags, whose bits are one word. */
fn killTags(run: u32) {
  let tags = spanOf(run, RUN, numberedTags());
  if (tags.first == tags.end) { return; }
  var dead = select(~chosenBits(run), chosenBits(run), choosesDead(numberedTags()));
  setChosenBits(run, 0);
  for (; dead != 0; dead &= dead - 1) {
    let tag = tags.first + firstTrailingBit(dead);
    if (tag >= tags.end) { break; }
    seek(tag);
    removeLost(1);
  }
}

/** Stage, by run of tags: a byte puts most lifted tags down, and leaves the others undecided. */
fn moveByBytes(run: u32) {
  let tags = spanOf(run, RUN, numberedTags());
  for (var tag = tags.first; tag < tags.end; tag++) {
    seek(tag);
    let lane = laneOf(cell.box, drawByte(history(), Stream_Movement, tag));
    if (lane == 0) { addUndecided(cell.index, 1); } else { arriveIn(moveColumns(cell.box, lane)); }
  }
}

/** The first of a box's 16 lanes whose last byte is not below `byte`. */
fn laneOf(box: u32, byte: u32) -> u32 {
  var lane = 0u;
  for (var step = 8u; step > 0; step /= 2) {
    let probe = lane + step - 1;
    if (byteOf(moveLastBytes(box, probe / 4), probe % 4) < byte) { lane += step; }
  }
  return lane;
}

fn arriveIn(box: u32) {
  addTagCounts(cellOf(box, cell.cohort) + cell.origin, 1);
}

/** Stage, by run of tags: a word puts down each that was left undecided, or that mixes at its release. */
fn moveByWords(run: u32) {
  let isMixing = turn == Numbering_Released;
  let stream = select(Stream_Movement, Stream_Mixing, isMixing);
  let tags = spanOf(run, RUN, numberedTags());
  var words: vec4u;
  for (var tag = tags.first; tag < tags.end; tag++) {
    if (tag % BLOCK == 0) { words = drawBlock(history(), stream, u32(!isMixing), tag / BLOCK); }
    seek(tag);
    arriveIn(destination(cell.box, words[tag % BLOCK], isMixing));
  }
}

/** Stage, one workgroup: counts the tags present, and numbers those that may be caught. */
fn exposeTags(lane: u32) {
  for (var box = lane; box < plan.boxes; box += LANES) { countTags(box); }
  numberTags(lane);
}

fn countTags(box: u32) {
  for (var cohort = 0u; cohort < plan.liberty; cohort++) {
    var count = 0u;
    for (var origin = 0u; origin < plan.origins; origin++) { count += tagCounts(cellOf(box, cohort) + origin); }
    addTagsPresent(year, cohort, count);
    if (plan.isExpected != 0) { setTagsByBox(year, box, cohort, count); }
  }
  setFishToCatch(box, catchFish(year, box));
}

fn removeCaught(index: u32, count: u32) {
  subtractTagCounts(index, count);
  addTagsCaught(year, cellAt(index).cohort, count);
}

fn logTags(index: u32, count: u32) {
  if (plan.keepsLog == 0 || count == 0) { return; }
  let entry = addLogged(year, 1);
  setRecaptureLog(year, entry, 0, index);
  setRecaptureLog(year, entry, 1, count);
}

fn isChosen(tag: u32, needed: u32, remaining: u32) -> bool {
  let least = drawByte(thisReplicate(), Stream_Capture, tag) << 24;
  if (below(least, remaining) >= needed) { return false; }
  return below(least | 0xffffff, remaining) < needed || below(wordOfByte(thisReplicate(), Stream_Capture, tag), remaining) < needed;
}

/** Stage, by box, in turns. Method B: the catch is a sample of the box without replacement, decided tag by tag. */
fn sampleCatch(box: u32) {
  if (box >= plan.boxes) { return; }
  let inBox = Span(firstTag(cellOf(box, 0)), firstTag(cellOf(box + 1, 0)));
  let fish = max(boxFish(box), inBox.end - inBox.first);
  let tags = thisTurn(inBox);
  var needed = fishToCatch(box);
  for (var tag = tags.first; tag < tags.end; tag++) {
    if (!isChosen(tag, needed, fish - (tag - inBox.first))) { continue; }
    needed--;
    seek(tag);
    removeCaught(cell.index, 1);
    logTags(cell.index, 1);
  }
  setFishToCatch(box, needed);
}

/** Stage, by run of each cohort's caught tags. */
fn reportTags(run: u32) {
  for (var cohort = 0u; cohort < min(year, plan.liberty); cohort++) {
    let tags = spanOf(run, RUN, tagsCaught(year, cohort));
    var seen = 0u;
    var words: vec4u;
    for (var tag = tags.first; tag < tags.end; tag++) {
      if (tag % BLOCK == 0 && missThreshold(year) > 0) {
        words = drawBlock(thisReplicate(), Stream_Detection, cohort, tag / BLOCK);
      }
      seen += u32(words[tag % BLOCK] >= missThreshold(year));
    }
    if (seen > 0) { addTagsReported(year, cohort, seen); }
  }
}

/** Stage, by box. Method A: C·G/N tags leave a box. One word rounds the running total over its cohorts. */
fn removeExpectedCatch(box: u32) {
  if (box >= plan.boxes) { return; }
  countTags(box);
  let rate = harvestThreshold(year, box);
  var fraction = drawBlock(thisReplicate(), Stream_Capture, 0, box / BLOCK)[box % BLOCK];
  for (var index = cellOf(box, 0); index < cellOf(box + 1, 0); index++) {
    let count = tagCounts(index);
    if (rate > 0) { logTags(index, count); }
    let before = fraction;
    fraction += count * rate;
    removeCaught(index, multiplyHigh(count, rate) + u32(fraction < before));
  }
}

/** Stage, by box. Each cohort gains a year, the oldest is followed no further, and this year's releases come first. */
fn releaseTags(box: u32) {
  if (box >= plan.boxes) { return; }
  let first = cellOf(box, 0);
  for (var end = cellOf(box + 1, 0); end > first; end--) {
    let index = end - 1;
    if (index >= first + plan.origins) { setTagCounts(index, tagCounts(index - plan.origins)); } else { setTagCounts(index, 0); }
  }
  setTagCounts(first + box % plan.origins, releases(year, box));
}

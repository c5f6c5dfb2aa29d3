fn matrixRow(fishClass: u32, level: u32, box: u32) -> u32 {
  return (ageGroup(fishClass) * plan.levels + level) * plan.boxes + box;
}

/** Stage, by box: applies the density rule to the vulnerable fish now there. */
fn findLevels(box: u32) {
  if (box >= plan.boxes) { return; }
  var fish = 0.0f;
  for (var fishClass = 0u; fishClass < plan.classes; fishClass++) {
    fish += selectivity(0, 0, fishClass) * (untagged(fishClass, box) + f32(tagged(fishClass, box)));
    setTagged(fishClass, box, 0);
  }
  setBoxLevel(box, max(0, f32(plan.levels - 1) - levelDrop(box) * fish));
}

/** Stage, by class and four boxes: the untagged fish that arrive there and live until fishing. */
fn moveUntagged(index: u32) {
  let fishClass = index / plan.quadsOfBoxes;
  let quad = index % plan.quadsOfBoxes;
  if (fishClass >= plan.classes) { return; }
  let firstRow = matrixRow(fishClass, 0, 0);
  var fish = vec4f();
  if (plan.levels == 1) {
    for (var box = 0u; box < plan.boxes; box++) { fish += untagged(fishClass, box) * moveRows(firstRow + box, quad); }
  } else {
    for (var box = 0u; box < plan.boxes; box++) { fish += untagged(fishClass, box) * blendedRow(fishClass, box, quad); }
  }
  for (var part = 0u; part < 4; part++) { setArrived(fishClass, 4 * quad + part, fish[part] * plan.survivalBefore); }
}

fn blendedRow(fishClass: u32, box: u32, quad: u32) -> vec4f {
  let lower = min(u32(boxLevel(box)), plan.levels - 2);
  return mix(
    moveRows(matrixRow(fishClass, lower, box), quad),
    moveRows(matrixRow(fishClass, lower + 1, box), quad),
    boxLevel(box) - f32(lower),
  );
}

/** Stage, by run of tags. */
fn moveTags(run: u32) {
  let tags = spanOf(run, RUN, tagCount());
  var words: vec4u;
  for (var index = tags.first; index < tags.end; index++) {
    if (index % BLOCK == 0) { words = drawBlock(thisReplicate(), Stream_Movement, 0, index / BLOCK); }
    moveTag(index, 0, words[index % BLOCK] * SECOND_DRAW);
  }
}

/** Stage, by run of tags. Rounding a box's level at random gives each tag the same blend of rows as the untagged. */
fn moveTagsByLevel(run: u32) {
  let tags = spanOf(run, RUN, tagCount());
  var words: vec4u;
  for (var index = tags.first; index < tags.end; index++) {
    let isFirstPair = index % 2 == 0;
    if (isFirstPair) { words = drawBlock(thisReplicate(), Stream_MovementLevel, 0, index / 2); }
    let pair = select(words.zw, words.xy, isFirstPair);
    moveTag(index, min(u32(boxLevel(tagAt(index).box) + uniformOf(pair.x)), plan.levels - 1), pair.y);
  }
}

fn moveTag(index: u32, level: u32, word: u32) {
  var tag = tagAt(index);
  tag.box = destination(matrixRow(tag.fishClass, level, tag.box), word, false);
  setTagAt(index, packTag(tag));
  if (turn == Census_OnArrival) { addTagged(tag.fishClass, tag.box, 1); }
}

fn mixedBox(tag: Tag, word: u32) -> u32 {
  return destination(ageGroup(tag.fishClass) * plan.boxes + tag.box, word * SECOND_DRAW, true);
}

// The list of tagged fish in the age-structured model. It is kept in the order of asm/simulate, so that the nth tag
// takes the nth word of a stream. A stage that removes tags keeps each run's survivors aside; `numberSurvivors` and
// `gatherSurvivors` then close the gaps.

struct Tag { box: u32, fishClass: u32, years: u32, origin: u32 }

/** src/simulate/tag-word.ts lays out the word. */
fn packTag(tag: Tag) -> u32 {
  return tag.box + (tag.fishClass << plan.classShift) + (tag.years << plan.yearsShift) + tag.origin * plan.originUnit;
}

/** The lists are stored by place in a run and then by run, so that neighbouring lanes read neighbouring words. */
fn setTagAt(index: u32, word: u32) {
  setTagList(index % RUN, index / RUN, word);
}

fn tagAt(index: u32) -> Tag {
  let word = tagList(index % RUN, index / RUN);
  return Tag(
    word % (1u << plan.classShift),
    (word % (1u << plan.yearsShift)) >> plan.classShift,
    (word >> plan.yearsShift) & plan.yearsMask,
    word / max(plan.originUnit, 1),
  );
}

var<private> survivorCount: u32;

fn keep(run: u32, tag: Tag) {
  setSurvivors(survivorCount, run, packTag(tag));
  survivorCount++;
}

fn finishRun(run: u32) {
  if (run < plan.runs) { setSurvivorsOfRun(run, survivorCount); }
}

/** Stage, one workgroup: gives each run's survivors their places, as the whole list or as this year's part of it. */
fn numberSurvivors(lane: u32) {
  let start = select(0, firstNewTag(), turn == Gathering_NewTags);
  let runs = shareOf(lane, plan.runs);
  var count = 0u;
  for (var run = runs.first; run < runs.end; run++) { count += survivorsOfRun(run); }
  let scan = scanLanes(lane, count);
  var next = start + scan.before;
  for (var run = runs.first; run < runs.end; run++) {
    setPlaceOfRun(run, next);
    next += survivorsOfRun(run);
  }
  if (lane == 0) { setTagCount(start + scan.total); }
}

/** Stage, by run. */
fn gatherSurvivors(run: u32) {
  if (run >= plan.runs) { return; }
  let place = placeOfRun(run);
  let count = survivorsOfRun(run);
  for (var index = 0u; index < count; index++) { setTagAt(place + index, survivors(index, run)); }
}

/** Stage, by run: counts the list into `tagged`, before movement. The last stage to read that table clears it. */
fn countTags(run: u32) {
  let tags = spanOf(run, RUN, tagCount());
  for (var index = tags.first; index < tags.end; index++) {
    let tag = tagAt(index);
    addTagged(tag.fishClass, tag.box, 1);
  }
}

// Work that the LANES invocations of one workgroup share. Every lane must call these, and the order of each sum is
// fixed, so that no result depends on scheduling.

struct Scan { before: u32, total: u32 }

var<workgroup> laneCounts: array<u32, LANES + 1>;
var<workgroup> laneReals: array<f32, LANES>;

/** The sum of `count` over the lanes before this one, and over all. */
fn scanLanes(lane: u32, count: u32) -> Scan {
  workgroupBarrier();
  laneCounts[lane + 1] = count;
  workgroupBarrier();
  if (lane == 0) {
    laneCounts[0] = 0;
    for (var next = 1u; next <= LANES; next++) { laneCounts[next] += laneCounts[next - 1]; }
  }
  workgroupBarrier();
  return Scan(laneCounts[lane], laneCounts[LANES]);
}

fn sumOfLanes(lane: u32, value: f32) -> f32 {
  return combineLanes(lane, value, false);
}

fn largestOfLanes(lane: u32, value: f32) -> f32 {
  return combineLanes(lane, value, true);
}

fn combineLanes(lane: u32, value: f32, takesLargest: bool) -> f32 {
  workgroupBarrier();
  laneReals[lane] = value;
  workgroupBarrier();
  if (lane == 0) {
    var combined = value;
    for (var other = 1u; other < LANES; other++) {
      combined = select(combined + laneReals[other], max(combined, laneReals[other]), takesLargest);
    }
    laneReals[0] = combined;
  }
  workgroupBarrier();
  return laneReals[0];
}

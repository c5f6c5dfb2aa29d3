import type { ByBox, ByYear } from '../../observations/observations.js';
import type { Scenario } from '../../scenario/scenario.js';
import { expectedByBox } from '../../simulate/expected-by-box.js';
import { planOf } from '../../simulate/plan.js';
import { shares, sum } from '../../statistics/vectors.js';
import type { BoxShares } from '../score/results.js';

/** Where the fish, the releases and the effort are expected to be, over all years. */
export function boxSharesOf(scenario: Scenario): BoxShares[] {
  const { boxes, network } = scenario;
  const expected = expectedByBox(planOf(scenario));
  const overYears = (byYear: ByYear<ByBox>): number[] =>
    shares(boxes.map((_, box) => sum(byYear.map((values) => values[box]))));
  const [fish, tags, effort] = [expected.fish, expected.releases, expected.effort].map(overYears);
  return boxes.map(({ name, areaKm2, longitude, latitude }, box) => ({
    name,
    areaKm2,
    longitude,
    latitude,
    neighbours: network.neighbours[box],
    fish: fish[box],
    tags: tags[box],
    effort: effort[box],
  }));
}

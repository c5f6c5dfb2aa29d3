import type { ByBox, ByYear } from '../../observations/observations.js';
import { closedBoxes } from '../../scenario/closures.js';
import type { Scenario } from '../../scenario/scenario.js';
import { expectedByBox } from '../../simulate/expected-by-box.js';
import { planOf } from '../../simulate/plan.js';
import { shares, sum } from '../../statistics/vectors.js';
import type { BoxShares } from '../score/results.js';

/** Where the fish, the releases and the effort are expected to be, over all years. */
export function boxSharesOf(scenario: Scenario): BoxShares[] {
  const { boxes, network, closures } = scenario;
  const expected = expectedByBox(planOf(scenario));
  const overYears = (byYear: ByYear<ByBox>): number[] =>
    shares(boxes.map((_, box) => sum(byYear.map((values) => values[box]))));
  const [fish, tags, effort] = [expected.fish, expected.releases, expected.effort].map(overYears);
  const closed = closedBoxes(closures, boxes.length);
  const isCell = network.layout === 'cells' || undefined;
  return boxes.map(({ name, areaKm2, longitude, latitude, xKm, yKm, band }, box) => ({
    name,
    areaKm2,
    longitude,
    latitude,
    xKm,
    yKm,
    band: band && { name: band.name, section: band.section },
    isCell,
    isClosed: closed[box] || undefined,
    neighbours: isCell && network.centres ? [] : network.neighbours[box],
    fish: fish[box],
    tags: tags[box],
    effort: effort[box],
  }));
}

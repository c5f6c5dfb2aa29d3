import { LIMITS } from '../input/limits.js';
import { type KeyPath, type Settings, refuse } from '../input/settings.js';
import { sum } from '../statistics/vectors.js';
import { libertyOf } from './context.js';
import type { Scenario } from './scenario.js';
import { mostReleases } from './tagging.js';

/** Movement that follows depletion is interpolated between matrices at this many values of `move_meanlog`. */
export const MOVEMENT_LEVELS = 25;

/** Refuses settings that are each within their limits but too large together. */
export function refuseOversize(settings: Settings, scenario: Scenario): void {
  const { years, boxes, movement, population, recapture } = scenario;
  const check = (path: KeyPath, what: string, size: number, limit: number, remedy: string): void => {
    if (size > limit) refuse(settings, path, `${what} comes to ${size}, past the limit of ${limit}`, remedy);
  };
  check(['tagging', 'releases'], 'the number of tags', sum(mostReleases(scenario)), LIMITS.tags, 'Release fewer');

  const matrices = movement.rules.length * (movement.response ? MOVEMENT_LEVELS : 1);
  check(
    ['movement'],
    'boxes × boxes × movement matrices',
    matrices * boxes.length ** 2,
    LIMITS.cells,
    'Use fewer boxes or age groups',
  );

  if (population.model === 'static' && recapture === 'expected') {
    const cells = years.length * libertyOf(scenario) * boxes.length;
    check(['recapture'], 'years × years at liberty × boxes', cells, LIMITS.cells, 'Set tagging.max_years_at_liberty');
  }
}

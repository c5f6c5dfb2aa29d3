import type { Movement } from '../habitat/movement.js';
import { matrixOf } from '../habitat/movement-rule.js';
import type { Scenario } from '../scenario/scenario.js';
import { MOVEMENT_LEVELS } from '../scenario/size.js';
import { unfishedMovement } from '../scenario/unfished.js';
import { tabulate, zeros } from '../statistics/vectors.js';

interface MovementLevels {
  /** By age group and level. Levels run evenly in `move_meanlog`, from the density rule's floor to its intercept. */
  readonly matrices: readonly (readonly Movement[])[];
  /** How many levels below the top each box is when unfished, were there no floor. */
  readonly unfishedDrops: readonly number[];
  /** By age group. */
  readonly unfished: readonly Movement[];
}

/** The matrices between which a kernel interpolates; just one an age group, unless movement follows depletion. */
export function movementLevelsOf(scenario: Scenario): MovementLevels {
  const { movement, network, boxes } = scenario;
  if (!movement.response) {
    const unfished = unfishedMovement(scenario);
    return { matrices: unfished.map((matrix) => [matrix]), unfishedDrops: zeros(boxes.length), unfished };
  }
  const { intercept, slope, floor, fishPerKm } = movement.response;
  const top = MOVEMENT_LEVELS - 1;
  const step = (intercept - floor) / top;
  const matrices = movement.rules.map((rule) =>
    tabulate(MOVEMENT_LEVELS, (level) =>
      matrixOf(
        network,
        rule.model === 'lognormal' ? { ...rule, meanlogs: boxes.map(() => floor + level * step) } : rule,
      ),
    ),
  );
  const unfishedDrops = fishPerKm.map((density) => (slope * density) / step);
  const unfished = matrices.map((levels) =>
    unfishedDrops.map((drop, box) => {
      const position = Math.max(0, top - drop);
      const below = Math.min(Math.floor(position), top - 1);
      return levels[below][box].map(
        (chance, to) => chance + (position - below) * (levels[below + 1][box][to] - chance),
      );
    }),
  );
  return { matrices, unfishedDrops, unfished };
}

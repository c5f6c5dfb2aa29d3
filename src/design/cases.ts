// What else may be true of the fishery.
import { scaledRule } from '../habitat/movement-rule.js';
import type { ByBox } from '../observations/observations.js';
import { shares, sum } from '../statistics/vectors.js';
import type { AssessedScenario } from '../study/set-up/scenario.js';
import type { Case } from './problem.js';

export const AS_GIVEN = 'as given';

/** Hooks a km² are raised to this power, to make effort more concentrated. */
const CONCENTRATION = 1.5;

/** For a file that lists none. A matrix has no distances to scale. */
export function defaultCases(scenario: AssessedScenario): Case[] {
  const { movement, boxes, fisheries } = scenario;
  const moving = (name: string, factor: number): Case[] => {
    const rules = movement.rules.map((rule) => scaledRule(rule, factor) ?? rule);
    return rules.every(({ model }) => model === 'matrix')
      ? []
      : [{ name, scenario: { ...scenario, movement: { ...movement, rules } } }];
  };
  const fishing = (name: string, weightsOf: (hooks: ByBox) => ByBox): Case => {
    const respread = (hooks: ByBox): ByBox => shares(weightsOf(hooks)).map((share) => share * sum(hooks));
    const changed = fisheries.map((fishery) => ({ ...fishery, effort: fishery.effort.map(respread) }));
    return { name, scenario: { ...scenario, fisheries: changed } };
  };
  return [
    ...moving('half the movement', 0.5),
    ...moving('double the movement', 2),
    fishing('effort by density', () => boxes.map(({ fish }) => fish)),
    fishing('effort more concentrated', (hooks) =>
      boxes.map(({ areaKm2 }, box) => areaKm2 * (hooks[box] / areaKm2) ** CONCENTRATION),
    ),
  ];
}

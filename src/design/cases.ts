// What else may be true of the fishery.
import { scaledRule } from '../habitat/movement-rule.js';
import type { ByBox } from '../observations/observations.js';
import { shares, sum } from '../statistics/vectors.js';
import type { AssessedScenario } from '../study/set-up/scenario.js';
import type { Case } from './problem.js';
import { withEffort } from './programme.js';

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
    const changed = fisheries.map((fishery) => {
      const respread = (hooks: ByBox, year: number): ByBox =>
        shares(weightsOf(hooks).map((weight, box) => weight * (fishery.open?.[year][box] ?? 1))).map(
          (share) => share * sum(hooks),
        );
      return withEffort(scenario, fishery, fishery.effort.map(respread));
    });
    return { name, scenario: { ...scenario, fisheries: changed } };
  };
  return [
    ...moving('fish move half as far', 0.5),
    ...moving('fish move twice as far', 2),
    fishing('hooks spread over the whole stock', () => boxes.map(({ fish }) => fish)),
    fishing('hooks crowd into the busiest boxes', (hooks) =>
      boxes.map(({ areaKm2 }, box) => areaKm2 * (hooks[box] / areaKm2) ** CONCENTRATION),
    ),
  ];
}

// The estimator that a design is for, and which of its estimates count.
import type { Target } from '../estimate/estimator.js';
import { suggest } from '../input/nearest.js';
import { type Settings, refuse, validate } from '../input/settings.js';
import { type EstimatorChoice, createEstimators, estimatorsSchemaFor } from '../methods/choices.js';
import type { Context } from '../observations/assumptions.js';
import { isMapping } from '../study/set-up/overlay.js';
import { type AssessedScenario, refuseUnrecorded } from '../study/set-up/scenario.js';
import { isWithin } from './programme.js';
import type { DesignFile } from './schema.js';

const FROM_FORMULAE = ['vulnerable_biomass', 'vulnerable_numbers'];
/** By method; the first is the default, unless years are named. */
const QUANTITIES = new Map([
  ['chapman', FROM_FORMULAE],
  ['petersen', FROM_FORMULAE],
  ['integrated', ['b0', 'ssb', 'status', 'vulnerable_biomass']],
]);

/** The `estimator` key, as the list of one that the readers of estimators expect. */
function asList(settings: Settings): Settings {
  const value = isMapping(settings.value) ? settings.value.estimator : undefined;
  return {
    value: [value ?? 'chapman'],
    placeOf: (path) => settings.placeOf(['estimator', ...path.slice(path.indexOf(0) + 1)]),
  };
}

/** `written` is how a scenario would list it, unless this one already does. */
export async function readEstimator(
  settings: Settings,
  { estimator }: DesignFile,
  scenario: AssessedScenario,
): Promise<{ choice: EstimatorChoice; written?: unknown }> {
  const listed = scenario.estimators.find(({ label }) => label === estimator);
  const usable = [
    ...new Set([
      ...QUANTITIES.keys(),
      ...scenario.estimators.filter(({ method }) => QUANTITIES.has(method)).map(({ label }) => label),
    ]),
  ];
  const name = typeof estimator === 'string' ? estimator : String(estimator.method);
  if (!usable.includes(name))
    refuse(settings, ['estimator'], `a design cannot be for "${name}"`, suggest(name, usable));
  if (listed) return { choice: listed };
  const list = asList(settings);
  const [choice] = validate(list, await estimatorsSchemaFor(list.value));
  refuseUnrecorded(settings, ['estimator'], choice, scenario);
  return { choice, written: [list.value].flat()[0] };
}

export async function readScored(
  settings: Settings,
  file: DesignFile,
  choice: EstimatorChoice,
  context: Context,
): Promise<Target[]> {
  const quantities = QUANTITIES.get(choice.method) ?? [];
  const { years, quantity = years ? 'vulnerable_biomass' : quantities[0] } = file;
  if (!quantities.includes(quantity)) {
    refuse(
      settings,
      ['quantity'],
      `a design for ${choice.method} cannot be for "${quantity}"`,
      suggest(quantity, quantities),
    );
  }
  const [estimator] = await createEstimators(asList(settings), [choice], context);
  if (context.recaptureYears.length === 0) {
    refuse(settings, ['tagging_years'], 'no tag could ever be recaptured', 'Tag in a year before one that is fished');
  }
  const targets = estimator.targets.filter((target) => target.quantity === quantity);
  if (!years) return targets.slice(-1);
  if (targets[0].year === null) refuse(settings, ['years'], `${quantity} is of no particular year`, 'Remove this key');
  const [first, last] = [targets[0].year, targets[targets.length - 1].year ?? NaN];
  const scored = targets.filter(({ year }) => isWithin(years, year ?? NaN));
  if (scored.length === 0 || years[0] < first || years[1] > last) {
    refuse(
      settings,
      ['years'],
      `${choice.label} has no estimate for some of these`,
      `Choose fished years from ${first} to ${last}`,
    );
  }
  return scored;
}

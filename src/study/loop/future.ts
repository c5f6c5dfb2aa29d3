// The years that follow a scenario's own: as its last ones were, but for what the management says.
import { type KeyPath, type Settings, refuse, settingsAt } from '../../input/settings.js';
import { scenarioFrom } from '../../scenario/load.js';
import { continued } from '../../scenario/other-years.js';
import type { AgeScenario, Fishery, Scenario } from '../../scenario/scenario.js';
import { refuseOversize } from '../../scenario/size.js';
import { type Change, isMapping, overlay, stepsOf, without } from '../set-up/overlay.js';
import type { Source } from './management.js';
import type { ManagementFile } from './schema.js';

const CHANGEABLE = [['fishing'], ['closures'], ['tagging', 'detection'], ['tagging', 'tagging_mortality']];

/** With the tagging of the procedure at `index`, if one is named. Its name, seed and replicates are left blank. */
export async function readFuture(source: Source, file: ManagementFile, index?: number): Promise<AgeScenario> {
  const { settings, scenario } = source;
  const changesAt = (path: KeyPath, values: object, prefix = ''): Change[] =>
    Object.entries(values).map(([key, value]) => ({
      key: prefix + key,
      ...settingsAt(settings, [...path, key], value),
    }));
  const tagging =
    index === undefined
      ? []
      : [
          ...changesAt(['management', 'tagging'], file.tagging ?? {}, 'tagging.'),
          ...changesAt(
            ['management', 'procedures', index, 'tagging'],
            file.procedures[index].tagging ?? {},
            'tagging.',
          ),
        ];

  let future: AgeScenario = { ...scenario, name: '', seed: 0, replicates: 0 };
  let model = await changedScenario(source, tagging);
  let meanStrength = lastMeanStrength(settings);
  const changes: Change[] = [];
  const firstYear = scenario.years[scenario.years.length - 1] + 1;
  let earliest = firstYear;
  for (const [at, { from = firstYear, set, mean_recruitment }] of file.future.entries()) {
    const path = ['management', 'future', at];
    if (from < earliest || from > file.until) {
      const remedy = `List the changes in order, each from a later year than the last, within ${firstYear} to ${file.until}`;
      refuse(settings, [...path, 'from'], `a change cannot begin in ${from}`, remedy);
    }
    earliest = from + 1;
    future = continued(future, model, from - 1, meanStrength);
    const own = changesAt([...path, 'set'], set);
    own.forEach(refuseUnchangeable);
    changes.push(...own);
    model = await changedScenario(source, [...changes, ...tagging]);
    if (fixedParts(model) !== fixedParts(scenario)) {
      const remedy = 'Keep their names, their noise and follows_fish, and whether catch_t and catch_by_box are given';
      refuse(settings, [...path, 'set'], 'this changes what the fisheries must keep through all years', remedy);
    }
    meanStrength = mean_recruitment ?? meanStrength;
  }
  future = continued(future, model, file.until, meanStrength);
  refuseOversize(overlay(settings, tagging), future);
  return future;
}

/** A range of years that runs into the managed ones looks as if it would end there. */
export function warnOfEndings({ settings, scenario, warn }: Source, until: number): void {
  const last = scenario.years[scenario.years.length - 1];
  const visit = (value: unknown, path: KeyPath): void => {
    if (path.at(-1) === 'years' && Array.isArray(value) && value[1] > last && value[1] < until) {
      warn({
        ...settings.placeOf(path),
        message: `this does not end in ${value[1]}: what holds in ${last} goes on to ${until}`,
        remedy: 'Give later changes under management.future',
      });
    } else if (Array.isArray(value)) value.forEach((item, index) => visit(item, [...path, index]));
    else if (isMapping(value)) for (const [key, inner] of Object.entries(value)) visit(inner, [...path, key]);
  };
  for (const key of ['population', 'fishing', 'closures', 'tagging', 'observations'])
    visit(Object(settings.value)[key], [key]);
}

async function changedScenario({ tables, settings, scenario, warn }: Source, changes: Change[]): Promise<AgeScenario> {
  if (changes.length === 0) return scenario;
  const loaded = await scenarioFrom(tables(), overlay(without(settings, 'management'), changes));
  loaded.warnings.forEach(warn);
  return loaded.scenario as AgeScenario;
}

function refuseUnchangeable(change: Change): void {
  const steps = stepsOf(change.key);
  if (CHANGEABLE.some((start) => start.every((step, depth) => step === steps[depth]))) return;
  const remedy =
    `Change only ${CHANGEABLE.map((start) => start.join('.')).join(', ')}. ` +
    'Releases belong under management.tagging, and recruitment under mean_recruitment';
  refuse(change, [], 'this cannot change from one year to the next', remedy);
}

function fixedParts({ fisheries }: Scenario): string {
  const partsOf = (each: Fishery): unknown[] => [
    [each.name, !each.catchTonnes, !each.catchByBox, each.followsFish],
    [each.effortShifts, each.localCatchability, each.closureChance, each.misreporting.cv],
  ];
  return JSON.stringify(fisheries.map(partsOf));
}

/** The last of `recruitment.mean_from`, whose keys are years or ranges of them. */
function lastMeanStrength({ value }: Settings): number {
  const means = Object.entries<number>(Object(value).population.recruitment.mean_from ?? {});
  return means.sort(([a], [b]) => parseInt(a) - parseInt(b)).at(-1)?.[1] ?? 1;
}

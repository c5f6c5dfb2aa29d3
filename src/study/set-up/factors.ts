// From the factors and cases of a study file to its scenarios.
import { type KeyPath, type Settings, refuse, settingsAt } from '../../input/settings.js';
import type { Factor } from '../score/results.js';
import { type Change, isMapping, stepsOf } from './overlay.js';
import type { StudyFile } from './schema.js';

const MOST_SCENARIOS = 10_000;
const CASE = 'case';
const SHARED_KEYS = ['name', 'seed', 'replicates'];
/** These would clash with the columns of scenarios.csv. */
const RESERVED_NAMES = ['scenario', 'replicates', 'shortfall_replicates', 'shortfall_share'];

export interface GridPoint {
  readonly name: string;
  readonly levels: readonly string[];
  readonly changes: readonly Change[];
}

export interface Grid {
  readonly factors: readonly Factor[];
  /** The last factor changes fastest. */
  readonly points: readonly GridPoint[];
}

interface Level {
  readonly name: string;
  readonly path: KeyPath;
  readonly changes: readonly Change[];
}

interface Axis {
  readonly name: string;
  readonly path: KeyPath;
  readonly levels: readonly Level[];
}

export function gridOf(settings: Settings, file: StudyFile, studyName: string): Grid {
  const axes = [
    ...(file.cases ? [casesOf(settings, file.cases)] : []),
    ...Object.entries(file.factors).map(([name, levels]) => factorOf(settings, name, levels)),
  ];
  const size = axes.reduce((product, { levels }) => product * levels.length, 1);
  if (size > MOST_SCENARIOS) {
    const message = `this makes ${size} scenarios, past the limit of ${MOST_SCENARIOS}`;
    refuse(settings, axes[0].path.slice(0, 1), message, 'Use fewer levels, or split the study');
  }
  axes.forEach((axis, index) => checkAxis(settings, axis, axes.slice(0, index)));

  const shared = [
    ...changesAt(settings, [], file.management === undefined ? {} : { management: file.management }),
    ...changesAt(settings, ['set'], file.set),
  ];
  const combinations = axes.reduce<Level[][]>(
    (partial, { levels }) => partial.flatMap((chosen) => levels.map((level) => [...chosen, level])),
    [[]],
  );
  const describe = ({ name }: Level, axis: number): string =>
    file.cases && axis === 0 ? name : `${axes[axis].name}=${name}`;
  return {
    factors: axes.map(({ name, levels }) => ({ name, levels: levels.map((level) => level.name) })),
    points: combinations.map((levels) => ({
      name: levels.map(describe).join(', ') || studyName,
      levels: levels.map(({ name }) => name),
      changes: [...shared, ...levels.flatMap(({ changes }) => changes)],
    })),
  };
}

function casesOf(settings: Settings, cases: NonNullable<StudyFile['cases']>): Axis {
  const levels = cases.map(({ name, ...values }, index): Level => {
    const path = ['cases', index];
    const described = Object.entries(values).map(([key, value]) => `${key}=${textOf(value)}`);
    return {
      name: name === undefined ? described.join(', ') || 'base' : textOf(name),
      path,
      changes: changesAt(settings, path, values),
    };
  });
  return { name: CASE, path: ['cases'], levels };
}

function factorOf(settings: Settings, name: string, given: StudyFile['factors'][string]): Axis {
  const path = ['factors', name];
  if (Array.isArray(given)) {
    const levels = given.map((value, index): Level => {
      const at = [...path, index];
      return { name: textOf(value), path: at, changes: [changeAt(settings, at, name, value)] };
    });
    return { name, path, levels };
  }
  const levels = Object.entries(given).map(([level, values]): Level => {
    const at = [...path, level];
    return { name: level, path: at, changes: changesAt(settings, at, values ?? {}) };
  });
  // JavaScript puts keys that are whole numbers first, wherever the file has them.
  const lineOf = (level: Level): number => settings.placeOf(level.path).line ?? 0;
  return { name, path, levels: levels.sort((a, b) => lineOf(a) - lineOf(b)) };
}

function changesAt(settings: Settings, path: KeyPath, values: Readonly<Record<string, unknown>>): Change[] {
  return Object.entries(values).map(([key, value]) => changeAt(settings, [...path, key], key, value));
}

function changeAt(settings: Settings, path: KeyPath, key: string, value: unknown): Change {
  if (SHARED_KEYS.includes(key)) {
    refuse(settings, path, `the whole study has one ${key}`, 'Give it at the top of the study file');
  }
  return { key, ...settingsAt(settings, path, value) };
}

/** Refuses what would leave two scenarios with one name, or a factor with no effect. */
function checkAxis(settings: Settings, { name, path, levels }: Axis, earlier: readonly Axis[]): void {
  if (levels.length === 0) refuse(settings, path, 'this factor has no levels', 'Give it some, or remove it');
  if (RESERVED_NAMES.includes(name) || earlier.some((axis) => axis.name === name)) {
    refuse(settings, path, `the name "${name}" is taken`, 'Give the factor another');
  }
  const keysOf = (of: readonly Level[]): string[] => [
    ...new Set(of.flatMap(({ changes }) => changes.map(({ key }) => key))),
  ];
  const earlierKeys = earlier.flatMap((axis) => keysOf(axis.levels).map((key) => ({ axis: axis.name, key })));
  for (const key of keysOf(levels)) {
    const undone = earlierKeys.find((other) => covers(key, other.key));
    if (!undone) continue;
    const message = `setting ${key} here would undo ${undone.key} of the factor "${undone.axis}"`;
    refuse(settings, path, message, 'Vary a setting in one factor only, and a section before the keys within it');
  }
  const seen = new Set<string>();
  for (const level of levels) {
    if (level.name.trim() === '') refuse(settings, level.path, 'this level has no name', 'Give it one');
    if (seen.has(level.name)) {
      refuse(settings, level.path, `two levels are called "${level.name}"`, 'Remove or rename one of them');
    }
    seen.add(level.name);
  }
}

function covers(key: string, other: string): boolean {
  const otherSteps = stepsOf(other);
  return stepsOf(key).every((step, depth) => depth < otherSteps.length && (step === '*' || step === otherSteps[depth]));
}

/** A value much as YAML writes it on one line. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (!isMapping(value)) return String(value);
  const entries = Object.entries(value).map(([key, inner]) => `${key}: ${textOf(inner)}`);
  return `{${entries.join(', ')}}`;
}

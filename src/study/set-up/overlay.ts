// Changes to a scenario's settings, each of which keeps the place where it was written.
import { InputError } from '../../input/errors.js';
import { suggest } from '../../input/nearest.js';
import type { KeyPath, Settings } from '../../input/settings.js';
import { DEFAULT_ESTIMATORS } from './scenario.js';

/** A new value for one setting. Null removes the setting. */
export interface Change extends Settings {
  /** Such as `tagging.tag_loss`, `estimators.chapman.detection`, `estimators.*.detection` or `fishing[2].catch_t`. */
  readonly key: string;
}

type Mapping = Readonly<Record<string, unknown>>;

const EVERY_ITEM = '*';

export function overlay(settings: Settings, changes: readonly Change[]): Settings {
  return changes.reduce(withChange, settings);
}

/** Settings less one of their top-level keys. */
export function without(settings: Settings, key: string): Settings {
  if (!isMapping(settings.value) || !(key in settings.value)) return settings;
  return { ...settings, value: Object.fromEntries(Object.entries(settings.value).filter(([name]) => name !== key)) };
}

/** The steps of a key. A number is an index into a list, from 0. */
export function stepsOf(key: string): (string | number)[] {
  const parts = key.replace(/\[(\d+)\]/g, '.[$1]').split('.');
  return parts.map((part) => (/^\[\d+\]$/.test(part) ? Number(part.slice(1, -1)) - 1 : part.trim()));
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function withChange(settings: Settings, change: Change): Settings {
  const steps = stepsOf(change.key);
  /** The paths that the change wrote, and those that it had to make on the way. */
  const [written, made]: KeyPath[][] = [[], []];
  const complain = (message: string, remedy: string): never => {
    throw new InputError({ ...change.placeOf([]), message, remedy });
  };

  const changed = (node: unknown, path: KeyPath): unknown => {
    if (path.length === steps.length) {
      written.push(path);
      return change.value;
    }
    const step = steps[path.length];
    const parent = steps.slice(0, path.length).join('.');
    const container = spelledOut(node, path);
    if (Array.isArray(container)) {
      const chosen = itemsAt(container, step);
      if (chosen.length === 0) complain(...noSuchItem(container, step, parent));
      const items = container.map((item, index) => (chosen.includes(index) ? changed(item, [...path, index]) : item));
      return items.filter((item) => item !== null);
    }
    if (typeof step === 'number' || step === EVERY_ITEM) complain(`${parent} is not a list`, 'Name one of its keys');
    if (container === undefined || container === null) made.push(path);
    else if (!isMapping(container)) complain(`${parent} is a single value in the scenario`, `Set ${parent} as a whole`);
    const entries = new Map(Object.entries(container ?? {}));
    const key = String(step);
    const value = changed(entries.get(key), [...path, key]);
    if (value !== null) entries.set(key, value);
    else if (!entries.delete(key)) complain(`the scenario has no ${change.key} to remove`, 'Give the value to use');
    return Object.fromEntries(entries);
  };

  return {
    value: changed(settings.value, []),
    placeOf(path) {
      const leadsTo = (start: KeyPath): boolean => start.every((step, depth) => step === path[depth]);
      const own = written.find(leadsTo);
      if (own) return change.placeOf(path.slice(own.length));
      return made.some(leadsTo) ? change.placeOf([]) : settings.placeOf(path);
    },
  };
}

/** The estimators that a scenario has by default, and one given by its name alone, can take options too. */
function spelledOut(node: unknown, path: KeyPath): unknown {
  if (path[0] !== 'estimators') return node;
  if (path.length === 2 && typeof node === 'string') return { method: node };
  if (path.length > 1 || node !== undefined) return node;
  return DEFAULT_ESTIMATORS;
}

function nameOf(item: unknown): string {
  return String(isMapping(item) ? (item.label ?? item.name ?? item.method ?? '') : item);
}

function itemsAt(list: readonly unknown[], step: string | number): number[] {
  return list.flatMap((item, index) => (step === EVERY_ITEM || step === index || step === nameOf(item) ? [index] : []));
}

function noSuchItem(list: readonly unknown[], step: string | number, parent: string): [string, string] {
  if (typeof step === 'number') return [`${parent} has no item ${step + 1}`, `Count from 1 to ${list.length}`];
  const names = list.map(nameOf).filter(Boolean);
  const byName = names.length > 0 ? suggest(step, names) : `Count from ${parent}[1]`;
  return [`nothing in ${parent} is called "${step}"`, `${byName}; ${parent}.* means all of them`];
}

// The terms of an objective, gathered into the few components that a reader can take in.
import type { ModelResults } from '../../../assess/analyse.js';
import type { Model } from '../../../estimate/integrated/model.js';
import { sum } from '../../../statistics/vectors.js';

type Term = ReturnType<Model['terms']>[number];

export interface Component {
  readonly name: string;
  readonly value: number;
  readonly terms: readonly Term[];
}

export function cohortNames({ model }: ModelResults): string[] {
  return model.description.tagging?.cohorts.map(({ name }) => name) ?? [];
}

/** Each series alone; then all the tagged cohorts, the priors with their Jacobians, and the penalties. */
export function componentsOf(terms: readonly Term[], cohorts: readonly string[]): Component[] {
  const groups: [string, (term: Term) => boolean][] = [
    ['all tags', ({ name }) => cohorts.includes(name)],
    ['priors', ({ kind }) => kind === 'prior' || kind === 'jacobian'],
    ['penalties', ({ kind }) => kind === 'penalty'],
  ];
  const series = terms.filter((term) => !groups.some(([, holds]) => holds(term)));
  return [
    ...series.map((term) => ({ name: term.name, terms: [term] })),
    ...groups.map(([name, holds]) => ({ name, terms: terms.filter(holds) })),
  ]
    .filter((component) => component.terms.length > 0)
    .map((component) => ({ ...component, value: sum(component.terms.map(({ value }) => value)) }));
}

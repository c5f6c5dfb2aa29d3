import { type Vector, concat } from '../../../inference/tape/vector.js';
import type { AdditionalPrior, Penalty, Prior } from '../description.js';

export type TermKind = 'observation' | 'prior' | 'penalty' | 'jacobian';

/** A part of the objective. Parts with one name are reported as one term. */
export interface Term {
  readonly name: string;
  readonly kind: TermKind;
  /** Whether it is a log-uniform prior, which says nothing of where a value lies and yet rises with it. */
  readonly isLogUniform?: boolean;
  readonly value: Vector;
}

/** Minus the log density, without its constant, of each value that has a prior other than a uniform one. */
export function priorTerms(subjects: readonly { name: string; value: Vector; prior: Prior }[]): Term[] {
  const alike = new Map<string, (typeof subjects)[number][]>();
  for (const subject of subjects.filter(({ prior }) => prior.type !== 'uniform')) {
    const key = JSON.stringify(subject.prior);
    alike.set(key, [...(alike.get(key) ?? []), subject]);
  }
  return [...alike.values()].flatMap((group) => {
    const values = priorOf(concat(group.map(({ value }) => value)), group[0].prior);
    const isLogUniform = group[0].prior.type === 'log_uniform';
    return group.map(({ name }, index): Term => ({
      name: `prior.${name}`,
      kind: 'prior',
      isLogUniform,
      value: values.at(index),
    }));
  });
}

function priorOf(x: Vector, prior: Prior): Vector {
  if (prior.type === 'normal') return x.minus(prior.mean).over(prior.sd).squared().times(0.5);
  if (prior.type === 'students_t') {
    const { mean, scale, df } = prior;
    return x
      .minus(mean)
      .over(scale)
      .squared()
      .over(df)
      .plus(1)
      .log()
      .times((df + 1) / 2)
      .plus(Math.log(scale));
  }
  if (prior.type === 'beta') {
    const [first, second] = prior.shapes;
    return x
      .minus(prior.lower)
      .weightedLog(1 - first)
      .plus(x.from(prior.upper).weightedLog(1 - second));
  }
  const logs = x.log();
  if (prior.type !== 'lognormal') return logs;
  const { mean, sigma } = prior;
  return logs.plus(
    logs
      .minus(Math.log(mean) - sigma ** 2 / 2)
      .squared()
      .times(0.5 / sigma ** 2),
  );
}

/** `values` are those of the prior, end to end. */
export function additionalTerm(prior: AdditionalPrior, values: Vector): Term {
  if (prior.form === 'prior') {
    const isLogUniform = prior.prior.type === 'log_uniform';
    return { name: `prior.${prior.name}`, kind: 'prior', isLogUniform, value: priorOf(values, prior.prior).sum() };
  }
  const term = (gaps: Vector): Term => ({
    name: `penalty.${prior.name}`,
    kind: 'penalty',
    value: gaps.squared().sum().times(prior.multiplier),
  });
  if (prior.form === 'smoothing') {
    let gaps = prior.logScale ? values.log() : values;
    for (let order = 0; order < prior.order; order++) gaps = gaps.slice(1).minus(gaps.slice(0, gaps.length - 1));
    return term(gaps);
  }
  const mean = (prior.form === 'mean_of_logs' ? values.log() : values).sum().over(values.length);
  return term((prior.form === 'log_of_mean' ? mean.log() : mean).minus(prior.target));
}

/** For achieving only a share of what was wanted. */
export function shortfallTerm({ name, multiplier, logScale }: Penalty, wanted: Vector, achievedShare: Vector): Term {
  const gap = logScale ? achievedShare.log() : achievedShare.from(1).times(wanted);
  return { name: `penalty.${name}`, kind: 'penalty', value: gap.squared().times(multiplier) };
}

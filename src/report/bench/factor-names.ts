// A study's factors and levels in words.
import type { Factor, ScenarioOutcome, StudyResults } from '../../study/score/results.js';
import type { Rows } from './marks.js';

const DOTTED_KEY = /^[a-z_]+(\[\d+\])?(\.[^.]+)+$/;

/** Those that are named by a setting, such as `movement.distance_multiplier`, get the fewest words that tell them apart. */
export function inWords(factors: readonly Factor[]): Factor[] {
  const short = factors.map(({ name }) => wordsOf(name));
  return factors.map((factor, index) => {
    const isShared = short.filter((name) => name === short[index]).length > 1;
    return { ...factor, name: isShared ? wordsOf(factor.name, Infinity) : short[index] };
  });
}

/** A last step of one word, such as `cv` or `total`, says too little without the step before it. */
function wordsOf(name: string, steps?: number): string {
  if (!DOTTED_KEY.test(name)) return name;
  const all = name.split('.');
  const isAssumed = all[0] === 'estimators' && all.length > 2;
  const own = isAssumed ? all.slice(2) : all;
  const words = own.slice(-(steps ?? (own[own.length - 1].includes('_') ? 1 : 2))).join(' ');
  const whose = all[1] === '*' ? 'estimators’' : `${all[1]}’s`;
  return `${isAssumed ? `${whose} ` : ''}${words.replaceAll('_', ' ')}`;
}

/** Such as "closure: none", for each factor that has more than one level. */
export function namedLevels(factors: readonly Factor[], { levels }: ScenarioOutcome, except?: Factor): string[] {
  return factors.flatMap((factor, index) =>
    factor.levels.length > 1 && factor !== except ? `${factor.name}: ${levels[index]}` : [],
  );
}

/** A row for each scenario, with a column for each factor. */
export function scenarioRows({ factors, scenarios }: Pick<StudyResults, 'factors' | 'scenarios'>): Rows {
  return { heads: factors.map(({ name }) => name), cells: scenarios.map(({ levels }) => levels) };
}

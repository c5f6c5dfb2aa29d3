import type { Description, Moment, Ogive, Recruitment } from '../../estimate/integrated/description.js';
import { sum } from '../../statistics/vectors.js';
import type { Block } from '../syntax/block.js';
import { addressIn, stemOf } from './addresses.js';
import { soleProcess } from './frame.js';
import type { Translation } from './translation.js';

/** The strengths as a file gives them: by year of recruitment, or in older files by year of spawning. */
interface Strengths {
  readonly stem: string;
  readonly indices: readonly string[];
  readonly values: readonly number[];
  /** From an index to the year of recruitment. */
  readonly offset: number;
}

export function readRecruitment(
  translation: Translation,
): Pick<Description, 'recruitment' | 'meanPenalties'> & { shares: number[] } {
  const { estimates, partition, ages, config, years } = translation;
  const block = soleProcess(translation, 'recruitment_beverton_holt');
  block.demand('age', ages[0]);
  const shares = block.numbers('proportions', { min: 0, max: 1 }, partition.untagged.length);
  if (Math.abs(sum(shares) - 1) > 1e-4)
    block.refuse('proportions', `these add up to ${sum(shares)}`, 'Make them add up to 1');
  const lagYears = block.number('ssb_offset', { min: 1, max: 100, whole: true }, ages[0]);
  const given = strengthsOf(translation, block, lagYears);
  const { stem, indices, offset } = given;

  const values = indices.map((index, at) => estimates.element(stem, given.values[at], { min: 0 }, index, indices));
  const standardising = ['standardise_years', 'standardise_ycs_years'].find((key) => block.has(key));
  const shift = standardising === 'standardise_ycs_years' ? lagYears : 0;
  const range = { min: years[0] - shift, max: years[years.length - 1] - shift, whole: true };
  const simplex = readSimplex(translation, given, values);
  const recruitment: Recruitment = {
    b0: estimates.scalar(block, 'b0', { above: 0 }),
    steepness: estimates.scalar(block, 'steepness', { min: 0.2, max: 1 }, 1),
    lagYears,
    strengths: Object.fromEntries(indices.map((index, at) => [Number(index) + offset, values[at]])),
    standardisedYears: standardising
      ? [...new Set(block.numbers(standardising, range))].map((year) => year + shift)
      : [],
    simplex,
  };
  const meanPenalties = config.attemptEach(config.all('additional_prior', 'vector_average'), (prior) => {
    prior.choice('method', ['k']);
    if (simplex)
      prior.refuse(undefined, 'a penalty on the mean of a simplex is not supported', 'Remove it: the mean is always 1');
    const chosen = indicesIn(prior, 'parameter', given).map((at) => values[at]);
    return {
      name: prior.label,
      values: chosen,
      target: prior.number('k'),
      multiplier: prior.number('multiplier', { min: 0 }, 1),
    };
  });
  return { recruitment, meanPenalties, shares };
}

export function readSpawning(translation: Translation): { moment: Moment; maturity: Ogive[] } {
  const { config, categories, calendar, partition, selectivities } = translation;
  const block = config.namedBy(soleProcess(translation, 'recruitment_beverton_holt'), 'ssb', 'derived_quantity');
  block.choice('time_step_proportion_method', ['weighted_sum']);
  const groups = categories.groupsOf(block, 'categories');
  partition.coverage(groups.flat(), block.placeOf('categories'));
  const maturity = selectivities
    .labelsOf(block, 'selectivities', groups)
    .map((label) => selectivities.curve(label, block.placeOf('selectivities')));
  return { moment: calendar.momentOf(block), maturity };
}

function strengthsOf({ years }: Translation, block: Block, lagYears: number): Strengths {
  const isOld = block.has('ycs_values');
  if (isOld && block.has('recruitment_multipliers'))
    block.refuse('ycs_values', 'recruitment_multipliers give the strengths already', 'Keep one of the two');
  const [key, offset] = isOld ? ['ycs_values', lagYears] : ['recruitment_multipliers', 0];
  const indices = years.map((year) => String(year - offset));
  if (isOld && block.has('ycs_years') && String(block.words('ycs_years')) !== String(indices)) {
    block.refuse(
      'ycs_years',
      "these are not the years in which the model's recruits were spawned",
      `Write ${indices[0]}:${indices.at(-1)}`,
    );
  }
  return { stem: stemOf(block, key), indices, values: block.numbers(key, { min: 0 }, years.length), offset };
}

/** The positions of the strengths that an address picks. */
function indicesIn(block: Block, key: string, { stem, indices }: Strengths): number[] {
  const address = addressIn(block, key);
  const picked = (address.indices ?? indices).map((index) => indices.indexOf(index));
  if (address.stem === stem && !picked.includes(-1) && new Set(picked).size === picked.length) return picked;
  return block.refuse(
    key,
    `a ${block.type} is supported only for year-class strengths`,
    `Write ${stem}{${indices[0]}:${indices.at(-1)}}, or some of those years`,
  );
}

function readSimplex(
  { config, estimates }: Translation,
  given: Strengths,
  values: readonly unknown[],
): Recruitment['simplex'] {
  const [block, second] = config.all('parameter_transformation', 'simplex');
  if (!block) return undefined;
  second?.refuse(undefined, 'only one simplex is supported', 'Join them into one');
  if (block.flag('sum_to_one', true))
    block.refuse(
      'sum_to_one',
      'strengths that add up to 1 are not supported',
      'Set it to false, so that they average 1',
    );
  const picked = indicesIn(block, 'parameters', given);
  if (picked.length < 2 || picked.some((at) => typeof values[at] !== 'number' || given.values[at] <= 0)) {
    block.refuse(
      'parameters',
      'a simplex needs two or more positive strengths that nothing else estimates',
      'Check the years and their values',
    );
  }
  const pieces = picked.map((at) => given.values[at]);
  // The inverse of the model's stick-breaking.
  const starts = pieces
    .slice(0, -1)
    .map((piece, index) => Math.log((piece / sum(pieces.slice(index + 1))) * (pieces.length - 1 - index)));
  const years = picked.map((at) => Number(given.indices[at]) + given.offset);
  return { years, ...estimates.simplex(block, starts, block.flag('prior_applies_to_restored_parameters', false)) };
}

import type { Moment, Ogive, Recruitment, Value } from '../../estimate/integrated/description.js';
import { strengthName } from '../../estimate/integrated/model/recruitment.js';
import { mean, sum } from '../../statistics/vectors.js';
import type { Block } from '../syntax/block.js';
import { addressIn, stemOf } from './addresses.js';
import { soleProcess } from './frame.js';
import type { Translation } from './translation.js';

/** The strengths as a file gives them: by year of recruitment, or in older files by year of spawning. */
interface Strengths {
  readonly key: string;
  readonly stem: string;
  readonly indices: readonly string[];
  readonly starts: readonly number[];
  readonly values: readonly Value[];
}

export function readRecruitment(translation: Translation): Recruitment {
  const { estimates, ages, config, years } = translation;
  const block = soleProcess(translation, 'recruitment');
  config.attempt(() => block.demand('age', ages[0]));
  const isRicker = block.type === 'recruitment_ricker';
  const sizedByR0 = block.has('r0');
  if (sizedByR0 && block.has('b0')) block.refuse('r0', 'b0 gives the size of the stock already', 'Keep one of the two');
  const lagYears = lagOf(translation, block);
  const given = strengthsOf(translation, block, lagYears);
  const { key, stem, indices, values } = given;

  const standardising = ['standardise_years', 'standardise_ycs_years'].find((each) => block.has(each));
  const shift = standardising === 'standardise_ycs_years' ? lagYears : 0;
  const range = { min: years[0] - shift, max: years[years.length - 1] - shift, whole: true };
  const simplex = readSimplex(translation, given);
  if (
    !standardising &&
    (values.some((value) => typeof value === 'string') || (!simplex && Math.abs(mean(given.starts) - 1) > 1e-9))
  ) {
    config.warn(
      block.placeOf(key),
      'no years are given to standardise, so none is; some versions of Casal2 then standardise them all',
      'If yours does, list them all in standardise_years',
    );
  }
  years.forEach((year, at) => {
    if (simplex?.years.includes(year)) estimates.name(stem, indices[at], strengthName(year, false));
    estimates.name(stemOf(block, `standardised_${key}`), indices[at], strengthName(year, true));
  });
  return {
    b0: estimates.scalar(block, sizedByR0 ? 'r0' : 'b0', { above: 0 }),
    sizedByR0,
    steepness: estimates.scalar(block, 'steepness', isRicker ? { min: 0.2 } : { min: 0.2, max: 1 }, 1),
    isRicker,
    lagYears,
    strengths: Object.fromEntries(years.map((year, at) => [year, values[at]])),
    standardisedYears: standardising
      ? [...new Set(block.numbers(standardising, range))].map((year) => year + shift)
      : [],
    simplex,
  };
}

export function readSpawning(translation: Translation): { moment: Moment; maturity: Ogive[] } {
  const { categories, calendar, partition, selectivities } = translation;
  const block = spawningBlock(translation);
  const groups = categories.groupsOf(block, 'categories');
  partition.coverage(groups.flat(), block.placeOf('categories'), { oneSex: true });
  const maturity = selectivities
    .labelsOf(block, 'selectivities', groups)
    .map((label) => selectivities.curve(label, block.placeOf('selectivities')));
  return { moment: calendar.momentOf(block), maturity };
}

function spawningBlock(translation: Translation): Block {
  return translation.config.namedBy(soleProcess(translation, 'recruitment'), 'ssb', 'derived_quantity');
}

function lagOf(translation: Translation, block: Block): number {
  const { calendar, ages, config } = translation;
  const step = config.attempt(() => calendar.momentOf(spawningBlock(translation)).step);
  const lag = block.number(
    'ssb_offset',
    { min: 0, max: 100, whole: true },
    step === undefined ? ages[0] : calendar.lagOf(ages[0], step),
  );
  if (step !== undefined && lag < Number(calendar.precedes('recruitment', step)))
    block.unsupported(
      'ssb_offset',
      'recruits that arrive before their parents spawn are not supported',
      'give an ssb_offset of 1',
    );
  return lag;
}

function strengthsOf({ years, estimates }: Translation, block: Block, lagYears: number): Strengths {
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
  const starts = block.numbers(key, { min: 0 }, years.length);
  return { key, stem: stemOf(block, key), indices, starts, values: estimates.vector(block, key, { min: 0 }, indices) };
}

function readSimplex(
  { config, estimates, years }: Translation,
  { stem, indices, starts, values }: Strengths,
): Recruitment['simplex'] {
  const [block, second] = config.all('parameter_transformation', 'simplex');
  if (!block) return undefined;
  second?.unsupported(undefined, 'only one simplex is supported', 'join them into one');
  if (block.flag('sum_to_one', true))
    block.unsupported(
      'sum_to_one',
      'strengths that add up to 1 are not supported',
      'set it to false, so that they average 1',
    );
  const address = addressIn(block, 'parameters');
  const picked = (address.indices ?? indices).map((index) => indices.indexOf(index));
  if (address.stem !== stem)
    block.unsupported('parameters', 'a simplex is supported only for year-class strengths', 'remove the block');
  if (
    picked.length < 2 ||
    new Set(picked).size < picked.length ||
    picked.some((at) => typeof values[at] !== 'number' || starts[at] <= 0)
  ) {
    block.refuse(
      'parameters',
      'a simplex needs two or more positive strengths that nothing else estimates',
      `Check their values, and that the years are among ${indices[0]}:${indices.at(-1)}`,
    );
  }
  const pieces = picked.map((at) => starts[at]);
  // The inverse of the model's stick-breaking.
  const coordinates = pieces
    .slice(0, -1)
    .map((piece, index) => Math.log((piece / sum(pieces.slice(index + 1))) * (pieces.length - 1 - index)));
  return {
    years: picked.map((at) => years[at]),
    ...estimates.simplex(block, coordinates, block.flag('prior_applies_to_restored_parameters', false)),
  };
}

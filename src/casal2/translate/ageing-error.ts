import type { Series } from '../../estimate/integrated/description.js';
import { InputError } from '../../input/errors.js';
import { yearsIn } from '../../input/fields.js';
import { sum } from '../../statistics/vectors.js';
import { type Block, expand, numberIn } from '../syntax/block.js';
import type { Translation } from './translation.js';

type AgeingError = Pick<Series, 'ageingCv' | 'ageingExactBelow' | 'ageingMatrix'>;

/** That of the block which an observation names, if it names one. */
export function ageingErrorOf({ config, ages: range }: Translation, observation: Block): AgeingError {
  const block = observation.has('ageing_error') ? config.namedBy(observation, 'ageing_error') : undefined;
  if (!block || block.type === 'none') return { ageingCv: 0 };
  const ages = yearsIn(range);
  if (block.type === 'data') return { ageingMatrix: readMatrix(block, ages.length) };
  const exactBelow = block.number('k', { min: 0, whole: true }, 0);
  if (block.type === 'normal')
    return { ageingCv: block.number('cv', { min: 0, max: 10 }), ageingExactBelow: exactBelow };

  const younger = block.number('p1', { min: 0, max: 1 });
  const older = block.number('p2', { min: 0, max: 1 - younger + 1e-12 });
  const rowOf = (age: number): number[] => {
    const chances = ages.map((read) =>
      age < exactBelow ? 0 : read === age - 1 ? younger : read === age + 1 ? older : 0,
    );
    return chances.with(age - ages[0], 1 - sum(chances));
  };
  return { ageingMatrix: ages.map(rowOf) };
}

/** A row for each true age, and a column for each age read. */
function readMatrix(block: Block, ages: number): number[][] {
  const rows = block.table('data').map(({ words, place }) => {
    const row = expand(words, place).map((word) => numberIn(word, { min: 0, max: 1 }, place));
    if (row.length === ages) return row;
    throw new InputError({
      ...place,
      message: `the row has ${row.length} values`,
      remedy: `Give ${ages}, one for each of the model's ages`,
    });
  });
  return rows.length === ages
    ? rows
    : block.refuse('data', `there are ${rows.length} rows`, `Give ${ages}, one for each of the model's ages`);
}

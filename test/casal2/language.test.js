import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitModel, startingPoint } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { SMALL, edited, readText } from '../support/casal2.js';
import { damaged, resultOrRefusal } from '../support/damage.js';

const lineOf = (text, piece) => text.slice(0, text.indexOf(piece)).split('\n').length;
const problemsOf = (text, others) =>
  readText(text, others).then(
    () => [],
    ({ problems }) => problems,
  );
const estimate = (parameter, rest = 'lower_bound 0.01\nupper_bound 9\ntype uniform') =>
  `@estimate\nparameter ${parameter}\n${rest}\n@report all`;

async function objectiveOf(text, others) {
  const model = new Model(await readText(text, others));
  return model.objective.value(startingPoint(model));
}

describe('the translation', () => {
  test('has the data, biology and parameters of the file', async () => {
    const { description, observations, ignored } = await readText(SMALL);
    expect(observations).toMatchObject({ catchTonnes: [0, 300, 400, 350], releases: [0, 1000, 0, 0] });
    expect(observations.recaptures[1]).toEqual([0, 0, 52, 0]);
    expect(description.sexes[1]).toMatchObject({ weight: { a_t: 1e-8 }, maturity: { byAge: [0, 0.5, 1, 1] } });
    expect(description.steps).toMatchObject([
      { mortalityShare: 0.4, tagLossShare: 0.5, maxHarvestRate: 0.9 },
      { mortalityShare: 0.6 },
    ]);
    expect(description.parameters).toMatchObject([
      { name: 'process[recruit].b0', start: 5000, prior: { type: 'log_uniform' } },
      { start: 2 },
    ]);
    expect(ignored).toMatchObject([{ field: '@report all', file: 'config.csl2', line: lineOf(SMALL, '@report') }]);
    expect(fitModel(new Model({ description, observations })).status).toBe('ok');
  });

  test('has an SSB of B0 until fishing starts, midway through a step of growth and mortality', async () => {
    const model = new Model(await readText(edited({ 'cv_first 0.15': 'cv_first 0.15\ntime_step_proportions 0 0.5' })));
    expect(model.quantities([{ quantity: 'ssb', year: 2001 }])(startingPoint(model))[0]).toBeCloseTo(5000, 8);
  });

  test.each(
    Object.entries({
      comments: { 'min_age 1': '/* a\n@model # */ min_age /* b */ 1 # c /*' },
      'case and spacing': {
        '@model': '  @MODEL',
        'max_age 4': 'Max_Age\t4',
        'type ageing': 'type Ageing',
        'years 2003:2004': 'years 2003 : 2004',
      },
      'lists written out': {
        'm,f.none,2002': 'm.none m.2002 f.none f.2002',
        'tag=none': 'm.none f.none',
        'growth*4': 'growth growth*3',
        '2003:2004': '2003,2004',
      },
      'a selectivity for each category': { 'selectivities mature': 'selectivities mature*4' },
      'ageing at the start of the year': {
        'processes recruit': 'processes grow_older recruit',
        'shed grow_older': 'shed',
      },
      'proportions in place of numbers': {
        'table numbers\n2002 100 600 300': 'n 1000\ntable proportions\n2002 0.1 0.6 0.3',
      },
      'strengths by year of spawning': { recruitment_multipliers: 'ycs_years 2000:2003\nycs_values' },
      'strengths that are standardised': { '1 0.5 1.5 1': '1 2 6 1\nstandardise_years 2002 2003' },
      'counts scaled to proportions': {
        '0.04 0.08 0.38 0.06 0.09 0.35\nend_table': '4 8 38 6 9 35\nend_table\nsum_to_one true',
      },
      'a process error on the sample size': { '2003 200\nend_table': '2003 400\nend_table\nprocess_errors 400' },
      'weights in tonnes': { 'units kgs\na 1e-5': 'units tonnes\na 1e-8' },
      'M estimated for one category and tied to the rest': {
        '@report all': estimate(
          'process[die].m{m.none}',
          'same process[die].m{m.2002,f.none,f.2002}\nlower_bound 0.1\nupper_bound 1\ntype uniform',
        ),
      },
      'estimated strengths': { '@report all': estimate('process[recruit].recruitment_multipliers{2002:2003}') },
      'a simplex': {
        '@report all':
          '@parameter_transformation s\ntype simplex\nsum_to_one false\nparameters process[recruit].recruitment_multipliers{2002:2004}\n' +
          estimate('parameter_transformation[s].simplex', 'lower_bound -9\nupper_bound 9\ntype uniform'),
      },
      'spaced repeats': { 'growth*4': 'growth * 4', '1 0.5 1.5 1': '1 *1 0.5* 1 1.5 1 * 1' },
      'a table closed by the next block': { '2003 200\nend_table': '2003 200' },
      'defaults written out': { 'ato95 1': 'ato95 1\nlength_based F\nintervals 5\nbeta 0', 'c 1': 'a 0\nb 0' },
      'blocks declared in line': {
        'relative_m_by_age one': 'relative_m_by_age [type=constant; c=1]',
        'selectivities mature': 'selectivities ripe=[type=all_values; v=0 0.5 1*2]',
      },
      'the sexes in the other order': {
        'sex=m+ sex=f+': 'sex=f+ sex=m+',
        '0.04 0.08 0.38 0.06 0.09 0.35': '0.06 0.09 0.35 0.04 0.08 0.38',
      },
      'M as a curve': { 'm 0.3\nrelative_m_by_age one': 'm 1\nrelative_m_by_age [type=all_values; v=0.3*4]' },
      'Schnute growth that is the same curve': {
        'von_bertalanffy\nlinf 110\nk 0.4\nt0 0': `schnute\ny1 ${110 * (1 - Math.exp(-0.4))}\ny2 ${110 * (1 - Math.exp(-1.2))}\ntau1 1\ntau2 3\na 0.4\nb 1`,
      },
      'a table of the same lengths': {
        'von_bertalanffy\nlinf 110\nk 0.4\nt0 0': `data\ntime_step_measurements_were_made summer\ntable data\nyear 1 2 3 4\n2002 ${[1, 2, 3, 4].map((age) => 110 * (1 - Math.exp(-0.4 * age))).join(' ')}\nend_table`,
        'processes die shed grow_older': 'processes die shed\n@time_step end\nprocesses grow_older',
        'summer winter': 'summer winter end',
      },
      'an ageing error that spares every age': {
        'min_age 1\nmax_age 3': 'min_age 1\nmax_age 3\nageing_error [type=normal; cv=0.3; k=5]',
      },
      'a likelihood named by a block': {
        'likelihood multinomial': 'likelihood counts',
        '@report all': '@likelihood counts\ntype multinomial\n@report all',
      },
      'an unused block of any type': { '@report all': '@selectivity spare\ntype increasing\n@report all' },
    }),
  )('is the same with %s', async (_, changes) => {
    expect(await objectiveOf(edited(changes))).toBeCloseTo(await objectiveOf(SMALL), 8);
  });

  test('is the same in included files, as Windows saves them', async () => {
    const [head, tail] = SMALL.split(/(?=@observation ages)/);
    const utf16 = Uint8Array.from(Buffer.from(`\ufeff${tail.replaceAll('\n', '\r\n')}`, 'utf16le'));
    const others = { 'parts/a b.csl2': `${head}!include "parts/c.csl2"`, 'parts/c.csl2': utf16 };
    expect(await objectiveOf('\ufeff!include "parts\\a b.csl2" # first', others)).toBe(await objectiveOf(SMALL));
  });
});

describe('refusals', () => {
  test('come all at once, in order, each with its name and line', async () => {
    const text = edited({
      'steepness 0.8': 'steepnes 0.8',
      'type logistic': 'type logistic_producing',
      'cv_first 0.15': 'cv_first 0.15\ndistribution gamma',
      'likelihood multinomial': 'likelihood dirichlet',
      '@report all': '@age_weight_curve drift\ntype linear\n@report all',
    });
    const problems = await problemsOf(text);
    expect(problems.map(({ file, line, field }) => [file, line, field])).toEqual(
      [
        ['steepnes', '@process recruit steepnes'],
        ['type logistic_producing', '@selectivity hooked type'],
        ['distribution', '@age_length growth distribution'],
        ['likelihood dirichlet', '@observation ages likelihood'],
        ['@age_weight_curve', '@age_weight_curve drift'],
      ].map(([piece, field]) => ['config.csl2', lineOf(text, piece), field]),
    );
    expect(problems[0].remedy).toContain('"steepness"');
  });

  test('are not hidden by one that stops the translation, and warn that their remedies change the model', async () => {
    const problems = await problemsOf(
      edited({
        'max_age 4': 'max_age 4\nage_plus false',
        'proportions 0.5 0.5': 'proportions 0.25\ncategories *',
        'categories tag=none\n': '',
        'm 0.3': 'm 0.3\nbiomass false',
        'likelihood binomial': 'likelihood normal',
      }),
    );
    expect(problems.map(({ field }) => field.split(' ').at(-1))).toEqual([
      'age_plus',
      'categories',
      'biomass',
      'likelihood',
    ]);
    for (const { remedy } of problems) expect(remedy).toContain('changes the results');
  });

  test.each([
    [{ 'b0 5000': 'b0 5,000' }, 'there are 2 values'],
    [{ '2003 400': '2003 -400' }, 'too small'],
    [{ '2003 400': '2002 400' }, 'second row'],
    [{ '2003 0 12 40': '2003 0 12' }, 'the row has 2 values'],
    [{ '2003 0 12 40': '2003 0 12 99999' }, 'more recaptures than'],
    [{ 'min_age 1': '/* min_age 1' }, 'never ends'],
    [{ 'min_age 1': '!include config.csl2' }, 'includes itself'],
    [{ 'min_age 1': '!include absent.csl2' }, 'cannot be included'],
    [{ 'growth*4': 'growth*999999999' }, 'past the limit'],
    [{ 'm,f.none,2002': '1:900.1:900.1:900' }, 'past the limit'],
    [{ 'max_age 4': 'max_age 4000' }, 'too large'],
    [{ 'ssb ssb': 'ssb sbb' }, 'no @derived_quantity sbb'],
    [{ 'line * hooked': 'line tag=none hooked' }, 'leaving out m.2002'],
    [{ 'm 0.3': 'm 0.3 0.4 0.3 0.3' }, 'do not all have the same'],
    [{ 'tag_loss_rate 0.05': 'tag_loss_rate 0.05\nselectivities mature' }, 'differs by age'],
    [{ 'shed grow_older': 'shed grow_older recruit' }, 'more than once a year'],
    [{ 'sex=m+ sex=f+': 'tag=none+ tag=2002+' }, 'cannot be observed apart'],
    [{ 'lower_bound 500': 'lower_bound 6000' }, 'outside its bounds'],
    [{ '@report all': estimate('process[shed].tag_loss_rate') }, 'not something in the model that can be estimated'],
    [{ '@report all': estimate('process[recruit].recruitment_multipliers{2004:2005}') }, '{2005} is not something'],
    [{ '@report all': estimate('selectivity[hooked].a50') }, 'estimated twice'],
    [
      { '@report all': '@parameter_transformation l\ntype log\nparameters selectivity[hooked].a50\n@report all' },
      'no @estimate',
    ],
  ])('%j', async (changes, message) => {
    expect(await problemsOf(edited(changes))).toMatchObject([
      { file: 'config.csl2', line: expect.any(Number), message: expect.stringContaining(message) },
    ]);
  });
});

describe('damaged files', () => {
  const lines = SMALL.split('\n');
  const words = [...new Set(SMALL.split(/\s+/)), '0', '-1', '1e15', '+', '*+', '=', 'constructor', '__proto__'];
  const reworded = fc
    .array(fc.tuple(fc.noBias(fc.nat(lines.length - 1)), fc.nat(5), fc.noBias(fc.constantFrom(...words))), {
      minLength: 1,
      maxLength: 2,
    })
    .map((edits) =>
      edits
        .reduce(
          (all, [line, place, word]) =>
            all.with(line, place === 5 ? '' : all[line].split(' ').toSpliced(Math.max(1, place), 1, word).join(' ')),
          lines,
        )
        .join('\n'),
    );

  test.each([
    ['bytes', damaged(SMALL)],
    ['words', reworded],
  ])('with other %s, they give a model that runs or a located message', async (_, texts) => {
    const property = fc.asyncProperty(texts, async (text) => {
      const read = await resultOrRefusal(() => readText(text));
      if (read) expect(fitModel(new Model(read)).status).toEqual(expect.any(String));
    });
    await fc.assert(property, { numRuns: 300 });
  });
});

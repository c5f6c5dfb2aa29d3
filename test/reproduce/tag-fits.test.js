import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disk } from '../../src/node/disk.js';
import { reproducePaper } from '../../src/reproduce/reproduce.js';
import { b0UpTo, loadTagFits } from '../../src/reproduce/tag-fits.js';
import { reproductionText } from '../../src/reproduce/terminal.js';
import { sum, tabulate } from '../../src/statistics/vectors.js';
import { ROOT } from '../support/cli.js';
import { filesOf } from '../support/files.js';

const inputsOf = (paper) => ({ files: disk, path: (name) => join(ROOT, 'scenarios', paper, name) });

test.each([
  ['ross-sea', 3, 7, 3],
  ['heard-island', 2, 2, 2],
  ['subarea-48.4', 2, 6, 4],
])(
  '%s: the tables add up to their printed totals, and every fit converges and claims no agreement',
  async (paper, totals, fits, ownRuns) => {
    const result = await reproducePaper(paper, inputsOf(paper));
    const { rows, inputChecks, variants } = result;
    const counts = inputChecks.filter(({ row }) => /^(fish|catch) /.test(row));
    expect(counts.map(({ published, computed }) => Math.round(computed) - published)).toEqual(Array(totals).fill(0));
    expect(variants.map(({ base, computed }) => computed > 0 && computed !== base)).toEqual(Array(ownRuns).fill(true));
    expect(reproductionText([result])).not.toMatch(/.{101}/);
    const fitted = rows.filter(({ row }) => /B0|SSB|equilibrium/.test(row));
    expect(fitted.map(({ verdict }) => verdict)).toEqual(Array(fits).fill('inputs_unpublished'));
    expect(fitted.filter(({ computed, note }) => !(computed > 0) || !note)).toEqual([]);
  },
  60_000,
);

test('the catches of Heard Island add up to the yearly totals of Table 1', async () => {
  const { fisheries, years } = (await loadTagFits(inputsOf('heard-island'), 'integrated.yaml')).observations;
  const commercial = fisheries.filter(({ name }) => name !== 'surveys');
  expect(years.map((_, year) => sum(commercial.map(({ catchTonnes }) => catchTonnes[year])))).toEqual([
    3000, 8930, 7751, 3845, 4709, 4924, 6201, 4115, 3291, 2935, 2486, 854,
  ]);
});

/** −ln L of the Subarea 48.4 recaptures, written out plainly from the settings of patagonian.yaml. */
function plainObjective({ years, catchTonnes, releases, recaptures }, b0) {
  const [M, half] = [0.13, Math.exp(-0.13 * (0.4167 + 0.3333 / 2))];
  const byAge = (make) => tabulate(50, (index) => make(index + 1));
  const logistic = (a50, ato95) => byAge((age) => 1 / (1 + 19 ** ((a50 - age) / ato95)));
  const [selected, mature] = [logistic(13.6, 4.8), logistic(12, 9.9)];
  const length = (age) => 202 * (1 - Math.exp(-0.054 * (age + 0.4167)));
  const weight = byAge((age) => 4.091e-9 * length(age) ** 3.196 * 1.01 ** ((3.196 * 2.196) / 2));
  const total = (numbers, ...factors) => sum(numbers.map((n, a) => factors.reduce((all, each) => all * each[a], n)));
  const older = (numbers, recruits) => [recruits, ...numbers.slice(0, -2), numbers[48] + numbers[49]];
  const spawning = (numbers, left) => {
    const ends = numbers.map((n, a) => (n * Math.exp(-M * 0.4167) * (1 + Math.exp(-M * 0.3333) * left[a])) / 2);
    return total(ends, mature, weight);
  };
  const perRecruit = byAge((age) => Math.exp(-M * (age - 1)) / (age === 50 ? 1 - Math.exp(-M) : 1));
  const r0 =
    b0 /
    spawning(
      perRecruit,
      byAge(() => 1),
    );

  let [fish, cohorts, objective] = [perRecruit.map((n) => n * r0), [], 0];
  years.forEach((_, year) => {
    const rate = catchTonnes[year] / (half * total(fish, selected, weight));
    const left = selected.map((share) => 1 - rate * share);
    for (const { released, tags } of cohorts) {
      if (year - released > 4 || catchTonnes[year] === 0) continue;
      const expected = half * rate * total(tags, selected) * Math.exp(-0.0064 * (year - released - 0.3333 / 2));
      objective += expected - recaptures[released][year] * Math.log(expected);
    }
    const survive = (numbers) => numbers.map((n, a) => n * left[a] * Math.exp(-M));
    cohorts = cohorts.map(({ released, tags }) => ({ released, tags: older(survive(tags), 0) }));
    const alive = 0.9 * (releases[year] - recaptures[year][year]) * Math.exp(-M * 0.25);
    const tagged = fish.map((n, a) => (alive * n * selected[a]) / total(fish, selected));
    if (alive > 0) cohorts.push({ released: year, tags: older(tagged, 0) });
    const status = spawning(fish, left) / b0;
    fish = older(survive(fish), (r0 * status) / (1 - (2.75 / 3) * (1 - status)));
  });
  return objective;
}

test('the Subarea 48.4 fit is where a plain model, written apart from it, has its least objective', async () => {
  const fits = await loadTagFits(inputsOf('subarea-48.4'), 'patagonian.yaml');
  const { estimate } = fits.fit('base').of('b0');
  // The plain model leaves out the fish that tagging kills and the growth that it delays, each under 0.5% of the stock.
  const [below, at, above] = [0.98, 1, 1.02].map((scale) => plainObjective(fits.observations, scale * estimate));
  expect(at).toBeLessThan(Math.min(below, above));
});

test('a fit that stops at a year is the fit to tables that end there', async () => {
  const inputs = inputsOf('ross-sea');
  const text = (name) => readFileSync(inputs.path(name), 'utf8');
  const shortened = (name) => [name, text(name).replace(/^(\d{4},)?201[23],.*\n/gm, '')];
  const files = filesOf({
    ...Object.fromEntries(['catch.csv', 'releases.csv', 'recaptures.csv'].map(shortened)),
    'a.yaml': text('integrated.yaml').replace('[1995, 2013]', '[1995, 2011]'),
  });
  const short = (await loadTagFits({ files, path: (name) => name }, 'a.yaml')).fit('base').of('b0');
  const stopped = b0UpTo((await loadTagFits(inputs, 'integrated.yaml')).first, 2011);
  expect(stopped / short.estimate).toBeCloseTo(1, 3);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { runAssessment } from '../../src/assess/assessment.js';
import { assumptionSettings, assumptionsOf, assumptionsSchema } from '../../src/assess/assumptions.js';
import { loadAssessment } from '../../src/assess/load.js';
import { observationFiles } from '../../src/report/simulate/observation-files.js';
import { shares, sum, tabulate } from '../../src/statistics/vectors.js';
import { PERFECT_TAGS } from '../../src/tags/rates.js';
import { dataWith } from '../support/assessment.js';
import { damaged, resultOrRefusal } from '../support/damage.js';
import { filesOf } from '../support/files.js';

/** Whole numbers, full doubles, and the three decimals that could pass for thousands. */
const amount = fc.oneof(
  fc.nat(5000),
  fc.double({ min: 1e-12, max: 1e7, noNaN: true }),
  fc.nat(1e6).map((thousandths) => thousandths / 1000),
);
const NAMES = ['longline', '=pots', 'trawl, "deep"', '7', 'Île; sud'];

/** Observations that could have happened, with each optional part present or not. */
function observationsFrom(draw, { complete = false } = {}) {
  const upTo = (min, max) => draw(fc.integer, { min, max });
  const flip = () => draw(fc.boolean);
  const value = () => draw(() => amount);
  const maybe = (key, make) => (complete || flip() ? { [key]: make() } : {});
  const years = tabulate(upTo(complete ? 3 : 1, 4), (index) => 1998 + index);
  const lengthBins = { edgesCm: [30, 40.125, 77.5], plusGroup: flip() };
  const byLength = () => tabulate(lengthBins.plusGroup ? 3 : 2, value);
  const byBox = (make) => years.map(() => tabulate(3, make));
  const atLength = years.map((_, i) => years.map((_, j) => (j >= i && flip() ? byLength() : undefined)));
  const recaptures = atLength.map((row, i) => row.map((counts, j) => (j >= i ? sum(counts ?? []) + value() : 0)));
  const parts = NAMES.slice(upTo(0, 4)).map((name) => ({ name, catchTonnes: years.map(() => 1 + value()) }));
  const series = (kind, make) =>
    tabulate(upTo(complete ? 1 : 0, 2), (index) => {
      const sampled = years.filter((_, at) => at === 0 || flip());
      return { name: `${kind} ${index}`, source: NAMES[upTo(0, 4)], years: sampled, ...make(sampled) };
    });
  const composition = (sampled) => {
    const [bySex, atAge] = [flip(), flip()];
    const size = (bySex ? 2 : 1) * (atAge ? 4 : byLength().length);
    return {
      classes: atAge ? { minAge: 2, maxAge: 5, plusGroup: flip() } : 'length',
      bySex,
      proportions: sampled.map(() => shares(tabulate(size, value))),
      sampleSizes: sampled.map(value),
    };
  };
  const fish = () => ({ sex: upTo(0, 1), age: upTo(1, 50), lengthCm: value() });
  const releases = recaptures.map((row) => sum(row) + value());
  // With a plus group no length is outside the bins, so any fish that they lacked would count as unmeasured.
  const below = () => releases.map((tags) => [value() + (lengthBins.plusGroup ? tags : 0), value(), value()]);
  return {
    years,
    // Added up in another order than the table's, as a simulator may.
    catchTonnes: years.map((_, at) => sum(parts.map(({ catchTonnes }) => catchTonnes[at]).reverse())),
    releases,
    recaptures,
    lengthBins,
    ...maybe('catchNumbers', () => years.map(value)),
    ...maybe('fisheries', () => parts),
    ...maybe('boxes', () => ({
      releases: byBox(value),
      catchTonnes: byBox(value),
      ...maybe('catchNumbers', () => byBox(value)),
      cpue: byBox(() => (flip() ? value() : NaN)),
    })),
    ...maybe('tagLengths', () => ({
      releases: [{}, ...parts.map(({ name }) => ({ fishery: name }))]
        .filter(flip)
        .map((group) => ({ ...group, counts: years.map(byLength), below: below() })),
      scanned: years.map(byLength),
      recaptures: atLength,
    })),
    ...maybe('compositions', () => series('composition', composition)),
    ...maybe('indices', () =>
      series('index', (sampled) => ({
        measure: flip() ? 'biomass' : 'numbers',
        values: sampled.map(() => (flip() ? value() : NaN)),
        cvs: sampled.map(value),
      })),
    ),
    ...maybe('abundancesAtLength', () =>
      series('abundance', (sampled) => ({ numbers: sampled.map(byLength), cvs: sampled.map(byLength) })),
    ),
    ...maybe('ageLengthSamples', () =>
      series('otoliths', (sampled) => ({ fish: sampled.map(() => tabulate(upTo(0, 3), fish)) })),
    ),
  };
}

test('observations written to files are read back to the last bit', async () => {
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.gen()), async (draw) => {
      const observations = observationsFrom(draw);
      const { data, files } = observationFiles(observations);
      const read = await dataWith(data, files);
      expect(read.observations).toStrictEqual(observations);
      expect(read.warnings.filter(({ message }) => !message.endsWith('a length outside the bins'))).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test('assumptions written as YAML are read back', () => {
  const sex = (name, linf_cm) => ({
    name,
    growth: { linf_cm, k: 0.066, t0: -0.21, cv: 0.1 },
    weight: { a_t: 2.5e-8, b: 2.8 },
    maturity: { curve: 'logistic', a50: 10, ato95: 3 },
  });
  const stock = {
    maxAge: 35,
    sexes: [sex('male', 170), sex('female', 180)],
    mortalityBeforeFishing: 0.5,
    steepness: 0.75,
    recruitmentSigma: 0.6,
    recruitmentYears: [1995, 2008],
    standardisedRecruitment: true,
    ageingCv: 0.1,
    minTaggingAge: 10,
    growthDelayYears: 0.25,
    fisheries: [{ name: 'longline', curves: ['logistic'], detection: 0.9 }],
    surveys: [{ name: 'trawl', curves: ['knife_edge', 'logistic'] }],
  };
  const limited = { ...PERFECT_TAGS, natural_mortality: 0.13, double_tagged: true, max_years_at_liberty: 6 };
  for (const assumptions of [{ tags: PERFECT_TAGS }, { tags: limited, stock }]) {
    const written = stringify(assumptionSettings(assumptions));
    expect(assumptionsOf(assumptionsSchema.parse(parse(written)))).toEqual(assumptions);
  }
});

test('damage to the YAML file or to any table gives estimates or a located message', async () => {
  const [draw] = fc.sample(fc.gen(), 1);
  const { data, files } = observationFiles(observationsFrom(draw, { complete: true }));
  const inline = 'estimators:\n  - &a { method: chapman, tag_loss: 0.1 }\n  - { <<: *a, label: b }\n  - petersen\n';
  const sound = { ...files, 'a.yaml': stringify({ data }) + inline };
  const damageTo = (name) => damaged(sound[name]).map((bytes) => ({ ...sound, [name]: bytes }));
  await fc.assert(
    fc.asyncProperty(fc.oneof(damageTo('a.yaml'), fc.oneof(...Object.keys(files).map(damageTo))), async (contents) => {
      const rows = await resultOrRefusal(async () => runAssessment(await loadAssessment(filesOf(contents), 'a.yaml')));
      for (const { status, estimate } of rows ?? []) expect(status !== 'ok' || estimate >= 0).toBe(true);
    }),
    { numRuns: 150 },
  );
});

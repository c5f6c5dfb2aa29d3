// Tables that could be read as something else. The right values are those of the clean tables, or FSA's where named.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assess } from '../../src/node/assess.js';
import { disk } from '../../src/node/disk.js';
import { prepareAges } from '../../src/prepare/tables/ages.js';
import { prepareMortality } from '../../src/prepare/tables/biology.js';
import { Session } from '../../src/prepare/tables/session.js';
import { loadScenario } from '../../src/scenario/load.js';
import { sum } from '../../src/statistics/vectors.js';
import { ROOT, isobath } from '../support/cli.js';

const at = (path) => join(ROOT, 'test/input/faults', path);
const last = ({ estimates }, quantity = 'vulnerable_biomass') =>
  estimates.findLast((row) => row.quantity === quantity).estimate;

async function mortality(path, options = {}) {
  const session = new Session(disk);
  const { values } = await prepareMortality(session, at(path), options);
  session.finish();
  return { estimate: values.find(({ name }) => name === 'chapman_robson').estimate, warnings: session.warnings };
}

describe('assess', () => {
  test.each([
    ['counts-read-as-fish/a.yaml', { columns: { tags: 'recapturas' } }, 1251, /^$/],
    ['assess-pools-species/assess.yaml', { taxon: 'toa' }, 2010, /2 row\(s\) of taxa other than TOA/],
    ['subtotal-rows/a.yaml', {}, 2084, /catch.csv:4: 6 row\(s\) of totals are left out/],
    ['tags-per-fish/a.yaml', {}, 856, /releases.csv:1: tags: each row names one fish/],
    ['ambiguous-links-counted-twice/assess.yaml', {}, 2010, /recaptures.csv:5: .*counted once/],
    ['haul-rows-refused/assess.yaml', {}, 2010, /^$/],
  ])('%s', async (path, options, tonnes, warning) => {
    const results = await assess(at(path), options);
    expect(last(results)).toBeCloseTo(tonnes, 0);
    expect(results.warnings.join('\n')).toMatch(warning);
  });

  test.each([
    ['counts-read-as-fish/a.yaml', {}, /"recapturas" looks like counts.*--column tags=recapturas/],
    ['assess-pools-species/assess.yaml', {}, /several taxa: TOA, GRV, TOP.*--taxon/],
    ['assess-pools-species/assess.yaml', { taxon: 'ANI' }, /no record is of ANI/],
    ['subtotal-rows/a.yaml', { taxon: 'TOA' }, /no table has a taxon column/],
    ['subtotal-rows/a.yaml', { columns: { tags: 'marcas' } }, /no table has the heading "marcas"/],
    ['subtotal-rows/a.yaml', { taxa: 'TOA' }, /taxa/],
  ])('%s with %j is refused', async (path, options, message) => {
    await expect(assess(at(path), options)).rejects.toThrow(message);
  });

  test('a catch in numbers alone gives an estimate in numbers', async () => {
    const results = await assess(at('numbers-only-refused/assess.yaml'));
    expect(last(results, 'vulnerable_numbers')).toBeCloseTo((201 * 84) / 5 - 1, 6);
  });

  test('a zero in an index is named by its year', async () => {
    expect((await assess(at('zero-index-dropped/assess.yaml'))).warnings.join()).toMatch(/index.csv:7: .*in 2016/);
  });

  test('the command takes the flags', () => {
    const run = isobath(['assess', at('assess-pools-species/assess.yaml'), '--taxon', 'TOA', '--json']);
    expect(last(JSON.parse(run.stdout))).toBeCloseTo(2010, 6);
  });
});

describe('prepare', () => {
  test("counts weight the catch curve, as in FSA's Chapman–Robson", async () => {
    const { estimate, warnings } = await mortality('mortality-counts-ignored/ages.csv', { fromAge: 3 });
    expect(estimate).toBeCloseTo(0.6763, 4);
    expect(warnings).toEqual([expect.stringContaining('not used: "lake"')]);
  });

  test('catch rates do not pass for fish', async () => {
    expect((await mortality('mortality-scale-dependent/rates.csv')).warnings.join()).toMatch(/not whole numbers/);
  });

  test('an unknown count column is named', async () => {
    await expect(mortality('misleading-remedies/catch-curve.csv')).rejects.toThrow('--column fish=catch');
  });

  test("CCAMLR's count of fish caught scales each haul", async () => {
    const [lengths, aged] = ['lengths', 'aged'].map((name) => at(`ages-real-count-column-ignored/${name}.csv`));
    const { tables } = await prepareAges(new Session(disk), lengths, { aged });
    expect(tables.ages.map(({ proportion }) => proportion)).toEqual([expect.closeTo(0.1, 9), expect.closeTo(0.9, 9)]);
  });
});

describe('scenarios', () => {
  test('ditto marks swallow no row', async () => {
    const { scenario } = await loadScenario(disk, at('ditto-marks/scenario.yaml'));
    expect(sum(scenario.fisheries[0].effort.at(-1))).toBe(1120);
  });

  test.each(['check', 'bench', 'calibrate', 'design'])('%s refuses a flag that applies to nothing', (command) => {
    const { status, stderr } = isobath([command, at('ditto-marks/scenario.yaml'), '--column', 'box=caja']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('--column: no table has the heading "caja"')]);
  });
});

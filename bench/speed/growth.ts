// How time grows with ten times the tags, and ten times the boxes.
import { chainOf } from '../../src/habitat/network.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { batchRunner } from '../../src/study/run/executor.js';
import { jobOf } from '../../src/study/run/job.js';
import { type AssessedScenario, loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { type Measurement, secondsPerCall } from './measurement.js';

const STATIC = packageFile('scenarios/south-georgia-static.yaml');
const TIMES = 10;

export async function measure(): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  for (const [name, file] of [
    ['static', STATIC],
    ['default', packageFile('scenarios/south-georgia.yaml')],
  ]) {
    const { scenario } = await loadAssessedScenario(disk, file);
    const base = await secondsEach(scenario);
    measurements.push(
      {
        name: `${name}: ten times the tags`,
        value: (await secondsEach(withMoreTags(scenario))) / base,
        unit: '× the time',
      },
      {
        name: `${name}: ten times the boxes`,
        value: (await secondsEach(withMoreBoxes(scenario))) / base,
        unit: '× the time',
      },
    );
  }
  return measurements;
}

async function secondsEach(scenario: AssessedScenario): Promise<number> {
  const run = await batchRunner(jobOf(scenario), wasm);
  const batch = scenario.population.model === 'static' ? 20 : 1;
  let first = 1;
  return secondsPerCall(() => run((first += batch), batch), 0.7, 3) / batch;
}

function withMoreTags({ tagging, ...scenario }: AssessedScenario): AssessedScenario {
  const more = (values: readonly number[]): number[] => values.map((value) => value * TIMES);
  const { table, total, perTonne } = tagging.releases;
  const releases = { ...tagging.releases, table: table.map(more), total: more(total), perTonne: more(perTonne) };
  return { ...scenario, tagging: { ...tagging, releases } };
}

/** The boxes laid end to end ten times over, in a ring, sharing the same effort and tags. */
function withMoreBoxes({
  boxes,
  network,
  movement,
  fisheries,
  tagging,
  ...scenario
}: AssessedScenario): AssessedScenario {
  const [[rule], { population }] = [movement.rules, scenario];
  if (rule.model !== 'lognormal') throw new Error('This measures lognormal movement.');
  const repeated = <Item>(items: readonly Item[]): Item[] => tabulate(TIMES, () => items).flat();
  const thinned = (values: readonly number[]): number[] => repeated(values.map((value) => value / TIMES));
  const { table, fixedShares, open } = tagging.releases;
  return {
    ...scenario,
    boxes: repeated(boxes),
    network: chainOf(repeated(network.widthsKm), [[0, TIMES * boxes.length - 1]]),
    population:
      population.model === 'static' ? population : { ...population, settlement: thinned(population.settlement) },
    movement: { ...movement, rules: [{ ...rule, meanlogs: repeated(rule.meanlogs), cvs: repeated(rule.cvs) }] },
    fisheries: fisheries.map((fishery) => ({ ...fishery, effort: fishery.effort.map(thinned) })),
    tagging: {
      ...tagging,
      releases: {
        ...tagging.releases,
        table: table.map(thinned),
        fixedShares: thinned(fixedShares),
        open: repeated(open),
      },
    },
  };
}

import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { SOUTH_GEORGIA_RULE, meanlogAtDensity } from '../../src/habitat/distance.js';
import { lognormalMovement, movementOverYears } from '../../src/habitat/movement.js';
import { distancesOf } from '../../src/habitat/movement-rule.js';
import { chainOf } from '../../src/habitat/network.js';
import { disk, packageFile } from '../../src/node/disk.js';
import { loadScenario } from '../../src/scenario/load.js';
import { staticCatch } from '../../src/scenario/static-fishing.js';
import { unfishedMovement } from '../../src/scenario/unfished.js';
import { seededRandom } from '../../src/simulate/reference/noise.js';
import { swim } from '../../src/simulate/reference/swim.js';
import { dot, expectedScatter, mean, sum, variance, zeros } from '../../src/statistics/vectors.js';
import { expectToFit } from '../support/statistics.js';

function walkedCounts(network, start, distance, fish) {
  const [random, counts] = [seededRandom('walk', start), zeros(network.widthsKm.length)];
  for (let one = 0; one < fish; one++) counts[swim(network, start, distance, random)]++;
  return counts;
}

/** For whole-km widths: every path followed exactly, with nothing merged, until under 1e-5 of the fish swim on. */
function exactRow({ widthsKm, neighbours }, start, { meanlog, sdlog }) {
  const within = (km) => normalCdf(Math.log(km + widthsKm[start] / 2), meanlog, sdlog);
  const row = zeros(widthsKm.length);
  const arrivals = [];
  const arrive = (km, from, choices, chance) => {
    const links = (arrivals[km] ??= new Map());
    for (const to of choices) links.set(from * 1000 + to, (links.get(from * 1000 + to) ?? 0) + chance / choices.length);
  };
  row[start] = within(0);
  arrive(0, start, neighbours[start], 1);
  const cache = [];
  const cached = (km) => (cache[km] ??= within(km));
  for (let km = 0; cached(km) < 1 - 1e-5; km++) {
    for (const [link, chance] of arrivals[km] ?? []) {
      const [from, box] = [Math.floor(link / 1000), link % 1000];
      const onward = neighbours[box].filter((next) => next !== from);
      row[box] += chance * (cached(km + widthsKm[box]) - cached(km));
      arrive(km + widthsKm[box], box, onward.length > 0 ? onward : [from], chance);
    }
    arrivals[km] = undefined;
  }
  return row;
}

const largestGap = (a, b) => Math.max(...a.map((value, index) => Math.abs(value - b[index])));

describe('South Georgia, against values computed separately from Agnew et al. (2006)', () => {
  let scenario, matrix, distances, fish;
  beforeAll(async () => {
    ({ scenario } = await loadScenario(disk, packageFile('scenarios/south-georgia.yaml')));
    [matrix] = unfishedMovement(scenario);
    distances = distancesOf(scenario.movement.rules[0]);
    fish = scenario.boxes.map((box) => box.fish);
  });

  test('population and 2004 catch', () => {
    const caught = staticCatch(scenario.boxes, scenario.fisheries[0].effort[0]);
    expect(sum(fish)).toBeCloseTo(5_619_124, 0);
    expect(sum(caught)).toBeCloseTo(667_220, 0);
    expect(
      dot(
        caught,
        scenario.boxes.map((box) => box.meanWeightTonnes),
      ),
    ).toBeCloseTo(4463, 0);
  });

  test('equation 1 gives the printed movement rates', () => {
    const ruled = fish.map((number, box) =>
      meanlogAtDensity(SOUTH_GEORGIA_RULE, number / scenario.network.widthsKm[box]),
    );
    expect(largestGap(ruled, scenario.movement.rules[0].meanlogs)).toBeLessThan(0.01);
  });

  test.each([
    [1, 1, 0.3629],
    [1, 2, 0.1195],
    [1, 18, 0.1204],
    [18, 18, 0.3934],
    [18, 1, 0.085],
    [20, 20, 0.7994],
  ])('from box %i to %i', (from, to, chance) => expect(Math.abs(matrix[from - 1][to - 1] - chance)).toBeLessThan(1e-4));

  test('the mean chance of staying', () => {
    expect(mean(matrix.map((row, box) => row[box]))).toBeCloseTo(0.4738, 4);
  });

  test('after 200 years, tags follow abundance', () => {
    const tags = expectedScatter(
      movementOverYears(matrix, 200),
      fish.map(() => 100),
    );
    const covariance = (dot(tags, fish) - 77 * mean(tags) * mean(fish)) / 76;
    expect(covariance / Math.sqrt(variance(tags) * variance(fish))).toBeCloseTo(0.897, 3);
  });

  test.each([2, 18, 43])('box %i is within 1e-4 of following every path', (box) => {
    expect(largestGap(matrix[box - 1], exactRow(scenario.network, box - 1, distances[box - 1]))).toBeLessThan(1e-4);
  });

  test.each([1, 23, 50])('box %i agrees with the fish-by-fish walk', (box) => {
    expectToFit(walkedCounts(scenario.network, box - 1, distances[box - 1], 100_000), matrix[box - 1]);
  });
});

describe('other networks', () => {
  const distance = { meanlog: 3, sdlog: 1.1 };
  const movementOn = (network) =>
    lognormalMovement(
      network,
      network.widthsKm.map(() => distance),
    );

  test('a lone box keeps its fish', () => {
    expect(movementOn(chainOf([10]))).toEqual([[1]]);
  });

  test.each([
    ['two boxes', chainOf([10.5, 31.2])],
    ['a ring', chainOf([10, 20.3, 7.7, 15], [[0, 3]])],
    [
      'junctions and dead ends',
      chainOf(
        [9.1, 14, 22.6, 5, 18, 11.3],
        [
          [1, 3],
          [1, 4],
        ],
      ),
    ],
  ])('%s agree with the fish-by-fish walk', (_, network) => {
    movementOn(network).forEach((row, start) => expectToFit(walkedCounts(network, start, distance, 30_000), row));
  });

  test('a fixed distance ends where it must: out to a dead end and back', () => {
    const [row] = lognormalMovement(chainOf([10, 10, 10]), Array(3).fill({ meanlog: Math.log(30), sdlog: 0 }));
    expect(row).toEqual([0, 1, 0]);
  });

  test('any network is within 1e-4 of following every path', () => {
    const widths = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 2, maxLength: 9 });
    const links = fc.array(fc.tuple(fc.nat(8), fc.nat(8)), { maxLength: 4 });
    fc.assert(
      fc.property(
        widths,
        links,
        fc.integer({ min: 0, max: 40 }),
        fc.integer({ min: 1, max: 12 }),
        (widthsKm, pairs, meanlog, sdlog) => {
          const network = chainOf(
            widthsKm,
            pairs.filter(([a, b]) => a !== b && Math.max(a, b) < widthsKm.length),
          );
          const law = { meanlog: meanlog / 10, sdlog: sdlog / 10 };
          const [row] = lognormalMovement(
            network,
            widthsKm.map(() => law),
          );
          expect(sum(row)).toBeCloseTo(1, 12);
          expect(largestGap(row, exactRow(network, 0, law))).toBeLessThan(1e-4);
        },
      ),
    );
  });
});

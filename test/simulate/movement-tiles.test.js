import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ageConditionsOf } from '../../src/simulate/conditions.js';
import { tiledMovement } from '../../src/simulate/movement-tiles.js';
import { planOf } from '../../src/simulate/plan.js';
import { reference } from '../../src/simulate/reference/backend.js';
import { SECOND_DRAW } from '../../src/simulate/streams.js';
import { rowOf } from '../../src/simulate/tally.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { shares, sum, tabulate } from '../../src/statistics/vectors.js';
import { AGES, changed, planFor } from '../support/small-scenarios.js';
import { chainOfBoxes, onChain } from '../support/webgpu.js';

/** A chain whose chances fall as a power of the distance, and that no fish leaves or enters at `barrier`. */
const longTailed = (boxes, power, barrier = 0) =>
  tabulate(boxes, (from) =>
    shares(
      tabulate(boxes, (to) =>
        from < barrier === to < barrier ? (1 + (to % 3)) / (1 + Math.abs(to - from)) ** power : 0,
      ),
    ),
  );
const work = ({ sources }) => sum(sources.map(({ length }) => length));

test('pooling changes no chance by more than 2e-5, loses no fish, and opens no closed way', () => {
  const chain = fc.tuple(fc.integer({ min: 1, max: 400 }), fc.double({ min: 0, max: 8, noNaN: true }), fc.nat(400));
  fc.assert(
    fc.property(chain, (shape) => {
      const exact = longTailed(...shape);
      const { matrix } = tiledMovement(exact, true);
      const isWrong = (chance, from, to) => Math.abs(chance - exact[from][to]) > (exact[from][to] && 2e-5);
      expect(matrix.some((row, from) => row.some((chance, to) => isWrong(chance, from, to)))).toBe(false);
      expect(Math.max(...matrix.map((row) => Math.abs(sum(row) - 1)))).toBeLessThan(1e-12);
    }),
    { numRuns: 12 },
  );
});

test('eight times the boxes take about eight times the work, not sixty-four', () => {
  const [some, many] = [100, 800].map((boxes) => work(tiledMovement(longTailed(boxes, 3), true)));
  expect(many / some).toBeLessThan(16);
});

test('the kernels move pooled fish as the whole matrix does, and keep an unfished stock at its equilibrium', async () => {
  const boxes = 280;
  const settings = changed(changed(AGES, onChain(100, 1)), {
    years: [2001, 2003],
    movement: { model: 'preference', distance_km: 15 },
  });
  const { scenario } = await planFor(settings, { 'boxes.csv': chainOfBoxes(boxes) });
  const releases = { ...scenario.tagging.releases, total: [0, 0, 0] };
  const plan = planOf({ ...scenario, tagging: { ...scenario.tagging, releases } });
  const { tileShares, tileSources } = plan.tiles;
  expect(tileShares.some((share) => share > 0)).toBe(true);
  expect(tileSources.length).toBeLessThan(boxes ** 2 / 32);
  const conditions = ageConditionsOf(plan.scenario)();
  const [fast, plain] = [wasm, reference].map((backend) => backend.ageModel(plan)(1, conditions).vulnerableByBox);
  fast.forEach((tonnes, at) => expect(tonnes / plain[at]).toBeCloseTo(1, 4));

  const unfished = { ...plan, kernel: { ...plan.kernel, catchTarget: new Float64Array(3) } };
  const { vulnerableByBox } = wasm.ageModel(unfished)(1, conditions);
  rowOf(vulnerableByBox, boxes, 2).forEach((tonnes, box) => expect(tonnes / vulnerableByBox[box]).toBeCloseTo(1, 10));
});

// The discrepancy of the lattice (w, a·w mod n) is at most (1 + Σ terms of the continued fraction of a / n) / n.
test("a word's second draw is independent of its first to about 1e-8", () => {
  let [terms, larger, smaller] = [0, 2 ** 32, SECOND_DRAW];
  for (; smaller > 0; [larger, smaller] = [smaller, larger % smaller]) terms += Math.floor(larger / smaller);
  expect(larger).toBe(1);
  expect((1 + terms) / 2 ** 32).toBeLessThan(1.2e-8);
});

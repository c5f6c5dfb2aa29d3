import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { catchLimit, equilibriumHarvest, judge, underCatch } from '../../src/manage/decision-rule.js';
import { drawFutures } from '../../src/manage/futures.js';
import { ruleFields } from '../../src/manage/options.js';
import { mean, tabulate } from '../../src/statistics/vectors.js';

const ruleOf = (options) => z.object(ruleFields).parse(options);
const CERTAIN = { recruitment_sigma: 0, simulations: 1 };
const [B0, SURVIVAL] = [1000, 0.9];

/**
 * Every fish weighs a tonne, spawns and is selected, and recruitment is steady. Then B′ = s(B − C) + (1 − s)B0, so
 * that t years on, B = B0 − C·s(1 − sᵗ)/(1 − s).
 */
function pool({ fisheries = [1], maxHarvestRate = 1, selectivity = [1, 1, 1], ...changes } = {}) {
  const ones = [1, 1, 1];
  const fishing = fisheries.map((catchShare) => ({ catchShare, selectivity, tonnesPerFish: ones, maxHarvestRate }));
  const steps = [
    { naturalMortality: [0, 0, 0], fisheries: fishing },
    { naturalMortality: ones.map(() => -Math.log(SURVIVAL)), fisheries: [] },
  ];
  return {
    cycle: { recruitShares: [1], steepness: 1, steps, spawning: { step: 0, proportion: 0, tonnesPerFish: ones } },
    b0: B0,
    numbers: [0, 90, 810],
    pendingSsb: [B0],
    ...changes,
  };
}
const limitOf = (stocks, rule) => catchLimit(drawFutures(stocks, rule), rule);
const catchThatLeaves = (status) => ((1 - status) * B0 * (1 - SURVIVAL)) / (SURVIVAL * (1 - SURVIVAL ** 34));

describe('with no chance in it', () => {
  test('the catch limit is the closed form, however the fisheries share it', () => {
    fc.assert(
      fc.property(fc.double({ min: 0, max: 1, noNaN: true }), (share) => {
        const limit = limitOf([pool({ fisheries: [share, 1 - share] })], ruleOf(CERTAIN));
        expect(limit).toBeCloseTo(catchThatLeaves(0.5), 2);
      }),
    );
  });

  test('the depletion part binds where it is the stricter', () => {
    const rule = ruleOf({ ...CERTAIN, target_status: 0.1, limit_status: 0.3 });
    const futures = drawFutures([pool()], rule);
    const limit = catchLimit(futures, rule);
    expect(limit).toBeCloseTo(catchThatLeaves(0.3), 2);
    expect(judge(underCatch(futures, limit), rule)).toMatchObject({ binding: 'depletion', risk: 0 });
  });

  test('the equilibrium rate u solves (1 − s) / (1 − s(1 − u)) = φ, with φ from the Beverton–Holt curve', () => {
    const steepness = 0.75;
    const share = (0.5 * (5 * steepness - 1) + 1 - steepness) / (4 * steepness);
    const expected = 1 - (1 - (1 - SURVIVAL) / share) / SURVIVAL;
    const stock = pool({ cycle: { ...pool({ fisheries: [0.3, 0.7] }).cycle, steepness } });
    const { rate, yieldTonnes } = equilibriumHarvest([stock], ruleOf(CERTAIN));
    expect(rate).toBeCloseTo(expected, 5);
    expect(yieldTonnes).toBeCloseTo(expected * 0.5 * B0, 2);
  });

  test('fishing comes halfway through the mortality of its step, and SSB is interpolated across the step', () => {
    const [fishing, dying] = pool().cycle.steps;
    const spawning = { ...pool().cycle.spawning, proportion: 0.5 };
    const stock = pool({
      b0: 950,
      pendingSsb: [950],
      cycle: { ...pool().cycle, steps: [{ ...dying, fisheries: fishing.fisheries }], spawning },
    });
    const [{ status }] = underCatch(drawFutures([stock], ruleOf(CERTAIN)), 100);
    expect(status[0] * 950).toBeCloseTo((1000 + 900 - 100 * Math.sqrt(SURVIVAL)) / 2, 8);
  });

  test('no more is taken than the largest harvest rate allows', () => {
    const [{ catchTonnes }] = underCatch(drawFutures([pool({ maxHarvestRate: 0.6 })], ruleOf(CERTAIN)), 5000);
    expect(catchTonnes.slice(0, 2).map(Math.round)).toEqual([600, 276]);
  });

  test('the limit is 0 for a depleted stock, and infinite where the fishery cannot reach the spawners', () => {
    expect(limitOf([pool({ numbers: [0, 10, 10] })], ruleOf(CERTAIN))).toBe(0);
    expect(limitOf([pool({ selectivity: [1, 0, 0], maxHarvestRate: 0.3 })], ruleOf(CERTAIN))).toBe(Infinity);
  });

  test('over a posterior, the rule is met by the median draw', () => {
    const scaled = (size) => pool({ b0: size * B0, numbers: [0, 90 * size, 810 * size], pendingSsb: [size * B0] });
    const limit = limitOf([1.1, 0.9, 5].map(scaled), ruleOf({ ...CERTAIN, simulations: 3 }));
    expect(limit).toBeCloseTo(1.1 * catchThatLeaves(0.5), 2);
  });
});

describe('with random recruitment', () => {
  test('final SSB has the mean and variance of a sum of lognormals', () => {
    const rule = ruleOf({ simulations: 4000 });
    const finals = underCatch(drawFutures([pool()], rule), 0).map(({ status }) => status.at(-1));
    const variance = (Math.expm1(0.36) * (1 - SURVIVAL) ** 2 * (1 - SURVIVAL ** 70)) / (1 - SURVIVAL ** 2);
    expect(Math.abs(mean(finals) - 1)).toBeLessThan(4 * Math.sqrt(variance / 4000));
    // The excess kurtosis of this sum is about 1, so the variance has a relative error of √(3/n).
    expect(Math.abs(mean(finals.map((x) => (x - 1) ** 2)) / variance - 1)).toBeLessThan(4 * Math.sqrt(3 / 4000));
  });

  test('the limit meets the rule, and a slightly larger catch does not', () => {
    const rule = ruleOf({ simulations: 200, recruitment_sigma: 1.2 });
    const futures = drawFutures([pool()], rule);
    const limit = catchLimit(futures, rule);
    const [at, above] = [limit, limit + 0.01].map((tonnes) => judge(underCatch(futures, tonnes), rule));
    expect([at.risk, above.risk]).toEqual([0.1, 0.105]);
    expect(at.medianFinalStatus).toBeGreaterThan(0.5);
  });

  test('resampling draws only past strengths, also for year classes that were assumed', () => {
    const rule = ruleOf({ simulations: 50, recruitment: 'resampled' });
    const futures = drawFutures([pool({ strengths: [0.5, 2], assumedYearClasses: 5 })], rule);
    expect(new Set(futures.flatMap(({ strengths }) => strengths))).toEqual(new Set([0.5, 2]));
    expect(new Set(futures.map(({ stock }) => String(stock.numbers)))).toEqual(new Set(['0,45,810', '0,180,810']));
  });

  test('every stock meets the same future', () => {
    const rule = ruleOf({ simulations: 5 });
    const [first, second] = tabulate(2, (assumedYearClasses) => drawFutures([pool({ assumedYearClasses })], rule));
    expect(first.map(({ strengths }) => strengths)).toEqual(second.map(({ strengths }) => strengths));
  });
});

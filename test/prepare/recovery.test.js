// Each analysis on simulated records: unbiased where it should be, and with errors that match its scatter.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chainOf } from '../../src/habitat/network.js';
import { greatCircleKm, overlap, rectangleFinder } from '../../src/prepare/geography.js';
import * as prepare from '../../src/prepare/index.js';
import { bothTagsLost } from '../../src/prepare/tag-loss.js';
import { categorical } from '../../src/random/categorical.js';
import { lognormalMultiplier, normal } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { shares, sum, tabulate } from '../../src/statistics/vectors.js';
import { Z, expectMean } from '../support/statistics.js';

/** Over repeated samples, (estimate − truth) / se has mean 0 and mean square 1. */
function expectToRecover(truths, fit, samples = 80) {
  const fits = tabulate(samples, (sample) => fit(randomAt(1, sample, 0)));
  for (const [name, truth] of Object.entries(truths)) {
    const scores = fits.map((figures) => (figures[name].estimate - truth) / figures[name].se);
    expectMean(scores, 0, name);
    expect(Math.abs(sum(scores.map((score) => score ** 2)) / samples - 1), name).toBeLessThan(
      Z * Math.sqrt(2 / samples),
    );
  }
}

describe('boxes', () => {
  test('pooled CPUE and mean weight', () => {
    expectToRecover({ cpue_t_per_1000_hooks: 0.25, mean_weight_t: 0.007 }, (random) => {
      const hauls = tabulate(300, () => {
        const hooks = 2000 + 8000 * random();
        const catch_fish = ((0.25 * hooks) / 7) * lognormalMultiplier(random, 0.4);
        return { box: 'a', year: 2004, hooks, catch_fish, catch_kg: 7 * catch_fish * lognormalMultiplier(random, 0.1) };
      });
      return prepare.summariseBoxes(['a'], hauls).boxes[0];
    });
  });

  test('a position is in just one of two boxes that meet, even at 180°', () => {
    const [west, east] = [
      { west: 179, east: 180 },
      { west: -180, east: -179 },
    ].map((edges) => ({ ...edges, south: -72, north: -71 }));
    expect([overlap(west, east), overlap(west, { ...east, west: 179.5 })]).toEqual([false, true]);
    fc.assert(
      fc.property(fc.integer({ min: 1790, max: 1809 }), fc.constantFrom(0, -360), (tenths, turn) => {
        const position = { latitude: -71.5, longitude: tenths / 10 + turn };
        const found = [west, east].map((rectangle) => rectangleFinder([{ rectangle }])(position) !== undefined);
        expect(found).toEqual([tenths < 1800, tenths >= 1800]);
      }),
    );
  });

  test('a quarter of a great circle is πR/2', () => {
    expect(greatCircleKm({ latitude: -45, longitude: 170 }, { latitude: 0, longitude: -100 })).toBeCloseTo(
      (Math.PI / 2) * 6371,
      8,
    );
  });
});

describe('movement', () => {
  test('the lognormal of km a year', () => {
    expectToRecover({ move_meanlog: 2.304, sdlog: 1.51, move_cv: 1.51 / 2.304 }, (random) =>
      prepare.fitMovement(
        tabulate(600, (index) => ({
          years_at_liberty: 1 + (index % 3),
          distance_km: (1 + (index % 3)) * Math.exp(2.304 + 1.51 * normal(random)),
        })),
      ),
    );
  });

  test('the correction undoes a fleet that fishes mostly where it tagged, and fish that turn back', () => {
    // A ring of 400 km, with positions counted from the centre of the box where tags are released.
    const harvestRates = tabulate(20, (box) => (box < 2 || box === 19 ? 0.5 : 0.05));
    const random = randomAt(1, 1, 0);
    const recaptures = [];
    while (recaptures.length < 3000) {
      for (let years = 1, km = 0; years <= 2; years++) {
        km = (((km + Math.sign(random() - 0.5) * Math.exp(3 + normal(random))) % 400) + 400) % 400;
        if (random() >= harvestRates[Math.round(km / 20) % 20]) continue;
        recaptures.push({ years_at_liberty: years, distance_km: Math.min(km, 400 - km) });
        break;
      }
    }
    const fleet = {
      network: chainOf(Array(20).fill(20), [[0, 19]]),
      releases: tabulate(20, (box) => Number(box === 0)),
      harvestRates,
    };
    const [apparent, corrected] = [prepare.fitMovement(recaptures), prepare.fitMovement(recaptures, fleet)];
    const errors = ({ estimate, se }, truth) => Math.abs(estimate - truth) / se;
    expect(errors(apparent.move_meanlog, 3)).toBeGreaterThan(4 * Z);
    expect(errors(corrected.move_meanlog, 3)).toBeLessThan(Z);
    expect(errors(corrected.sdlog, 1)).toBeLessThan(Z);
    expect(corrected.move_meanlog.se).toBeLessThan(0.1);
  });
});

describe('tag loss', () => {
  const recaptured = (random, initial, rate) =>
    tabulate(3000, (index) => {
      const years_at_liberty = (index % 12) / 2 + 0.25;
      const kept = () => Number(random() > initial && -Math.log(random()) / rate > years_at_liberty);
      return { years_at_liberty, tags_remaining: kept() + kept() };
    }).filter(({ tags_remaining }) => tags_remaining > 0);

  test('Candy and Constable (2008): both tags lost at α₀ = −2.4526', () => {
    expect([1, 2, 3].map((years) => bothTagsLost(0, Math.exp(-2.4526), years).toFixed(4))).toEqual([
      '0.0068',
      '0.0250',
      '0.0518',
    ]);
  });

  test('initial and ongoing loss', () => {
    expectToRecover({ initial_tag_loss: 0.033, tag_loss: 0.062 }, (random) =>
      prepare.fitTagLoss(recaptured(random, 0.033, 0.062)),
    );
  });

  test('ongoing loss alone', () => {
    expectToRecover({ alpha_0: -2.4526 }, (random) =>
      prepare.fitTagLoss(recaptured(random, 0, Math.exp(-2.4526)), { initialLoss: false }),
    );
  });

  test('detection by two methods, one of which is sometimes off', () => {
    expectToRecover({ visual: 0.7, electronic: 0.6, either: 0.88, detection: 0.75 * 0.88 + 0.25 * 0.7 }, (random) => {
      const counts = { both: 0, visual_only: 0, electronic_only: 0, without_detector: 0, missed: 0 };
      for (let tag = 0; tag < 2000; tag++) {
        const [isOn, seen, read] = [random() < 0.75, random() < 0.7, random() < 0.6];
        const whenOn = seen ? (read ? 'both' : 'visual_only') : read ? 'electronic_only' : 'missed';
        counts[isOn ? whenOn : seen ? 'without_detector' : 'missed']++;
      }
      return prepare.estimateDetection(counts);
    });
  });

  test('dispersion, where tags come in threes', () => {
    const fit = (random) =>
      prepare.estimateDispersion(
        tabulate(300, (haul) => ({
          scanned: 300,
          group: String(haul % 2),
          recaptures: 3 * sum(tabulate(100, () => Number(random() < 0.3 + 0.2 * (haul % 2)))),
        })),
      );
    expectToRecover({ pearson: 3, deviance: 3 }, fit, 40);
  });
});

describe('mortality', () => {
  test.each([
    [37, '0.11', '0.14'],
    [36, '0.12', '0.14'],
  ])('Mormede et al. (2014), Table A1: oldest 1%% from age %i', (age, hoenig, punt) => {
    const fit = prepare.estimateMortality([
      { age: 16, fish: 900 },
      { age: 30, fish: 90 },
      { age, fish: 7 },
      { age: 45, fish: 3 },
    ]);
    expect([fit.oldest_age, fit.hoenig.estimate.toFixed(2), fit.punt.estimate.toFixed(2)]).toEqual([age, hoenig, punt]);
  });

  test('Chapman–Robson', () => {
    expectToRecover({ chapman_robson: 0.15 }, (random) =>
      prepare.estimateMortality(
        [{ age: 9, fish: 50 }, ...tabulate(1000, () => ({ age: 16 + Math.floor(-Math.log(random()) / 0.15) }))],
        16,
      ),
    );
  });
});

test('growth and weight', () => {
  expectToRecover({ linf_cm: 169.07, k: 0.093, t0: -0.256, cv: 0.102, b: 2.965, a_t: 1.387e-8 }, (random) => {
    const fish = tabulate(2000, (index) => {
      const age = 2 + (index % 30);
      const length_cm = 169.07 * (1 - Math.exp(-0.093 * (age + 0.256))) * (1 + 0.102 * normal(random));
      return { age, length_cm, weight_kg: 1.387e-5 * length_cm ** 2.965 * lognormalMultiplier(random, 0.1) };
    });
    return { ...prepare.fitGrowth(fish), ...prepare.fitWeight(fish) };
  });
});

describe('ages', () => {
  const [YOUNG, OLD] = [
    [6, 3, 1],
    [1, 3, 6],
  ].map(shares);
  const fishFrom = (random, ages) => {
    const age = 5 + categorical(random, ages);
    return { age, length_cm: 12 * age + 25 * random() };
  };

  test('lengths are scaled to the catches of their hauls, and the key need not be a random sample', () => {
    const truth = YOUNG.map((share, at) => 0.75 * share + 0.25 * OLD[at]);
    expectToRecover(Object.fromEntries(truth.entries()), (random) => {
      const measured = tabulate(100, (haul) => {
        const isYoung = random() < 0.5;
        return tabulate(10, () => ({
          ...fishFrom(random, isYoung ? YOUNG : OLD),
          haul: String(haul),
          catch_fish: isYoung ? 300 : 100,
        }));
      }).flat();
      const aged = tabulate(900, () => fishFrom(random, truth)).filter(
        ({ length_cm }) => length_cm >= 90 || random() < 0.3,
      );
      return prepare.scaleAges(measured, aged).ages.map(({ proportion }) => proportion);
    });
  });

  test('where length tells age exactly, the effective sample size is the number measured', () => {
    const fish = [
      [55, 4, 100],
      [65, 5, 250],
      [75, 6, 50],
    ].map(([length_cm, age, count]) => ({ length_cm, age, fish: count }));
    const { sample_size, ages, borrowed } = prepare.scaleAges([...fish, { length_cm: 95, fish: 100 }], fish);
    expect(sample_size).toBeCloseTo(500, 9);
    expect(ages.map(({ proportion }) => proportion.estimate)).toEqual([0.2, 0.5, 0.3]);
    expect(borrowed).toEqual([{ length_cm: 90, fish: 100 }]);
  });
});

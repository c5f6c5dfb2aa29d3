// Simulates the made-up records in scenarios/sample-records/, whose README gives the values used here.
import { writeFileSync } from 'node:fs';
import * as d3 from 'd3';

const source = d3.randomLcg(0.5);
const [normal, poisson, binomial] = [d3.randomNormal, d3.randomPoisson, d3.randomBinomial].map((make) =>
  make.source(source),
);
const noise = (sd) => Math.exp(normal(-(sd ** 2) / 2, sd)());
const between = (low, high) => low + (high - low) * source();
const chance = (probability) => Number(source() < probability);
const rows = (count, make) => d3.range(count).map(make);
const drawn = (weights) => d3.bisect(d3.cumsum(weights), source() * d3.sum(weights));

function write(name, records, columns) {
  const text = `# Made up: simulated records of no real fishery. See README.md.\n${d3.csvFormat(records, columns)}\n`;
  writeFileSync(new URL(`../scenarios/sample-records/${name}.csv`, import.meta.url), text);
}

const YEARS = [2001, 2002, 2003, 2004];
const BOXES = rows(12, (box) => ({ box: box + 1, west: 10 + box / 2, density: 1 + 0.4 * Math.sin(box / 2) }));
const WIDTH_KM = 36;
const HOOK_SHARES = BOXES.map(({ density }) => density ** 2);
const place = ({ west }) => ({
  latitude: between(-50.45, -50.05).toFixed(2),
  longitude: between(west + 0.02, west + 0.48).toFixed(2),
  depth_m: Math.round(between(500, 1500)),
});

write(
  'outlines',
  BOXES.map(({ box, west }) => ({
    box,
    area_km2: 900,
    width_km: WIDTH_KM,
    south: -50.5,
    north: -50,
    west,
    east: west + 0.5,
  })),
);
write('areas', [
  { area: 'west', size: 5400 },
  { area: 'east', size: 5400 },
]);
const hauls = rows(400, (haul) => {
  const [year, box, vessel] = [Math.floor(haul / 100), BOXES[drawn(HOOK_SHARES)], drawn([1, 1, 1])];
  const hooks = 100 * Math.round(between(60, 100));
  const fish = poisson(0.03 * hooks * box.density * 0.9 ** year * [0.8, 1, 1.2][vessel] * noise(0.3))();
  return {
    year: YEARS[year],
    month: 5 + drawn([1, 1, 1]),
    vessel: 'ABC'[vessel],
    area: box.box <= 6 ? 'west' : 'east',
    ...place(box),
    hooks,
    catch_kg: Math.round(9 * fish * noise(0.1)),
    catch_fish: fish,
    scanned: fish,
    recaptures: binomial(fish, 0.01)(),
    tags: Math.round(fish / 30),
  };
});
const [WHERE, CATCH] = [
  ['year', 'latitude', 'longitude'],
  ['hooks', 'catch_kg', 'catch_fish'],
];
write('hauls', hauls, [...WHERE, ...CATCH]);
write('hauls-by-depth', hauls, [...WHERE, 'depth_m', ...CATCH]);
write('tags', hauls, [...WHERE, 'tags']);
write('logbook', hauls, ['year', 'month', 'vessel', 'area', 'hooks', 'catch_kg']);
write('scanned', hauls, ['year', 'scanned', 'recaptures']);

/** A fish that swims either way each year, turns back at the ends, and is caught more often where the hooks are. */
function recapture() {
  const length = BOXES.length * WIDTH_KM;
  for (;;) {
    const [start, years] = [(drawn(HOOK_SHARES) + source()) * WIDTH_KM, 1 + drawn([3, 2, 1])];
    let km = start;
    for (let year = 0; year < years; year++) {
      km = Math.abs(km + (chance(0.5) ? 1 : -1) * Math.exp(normal(2.5, 1)())) % (2 * length);
      km = Math.min(km, 2 * length - km);
    }
    if (chance(HOOK_SHARES[Math.floor(km / WIDTH_KM)] / d3.max(HOOK_SHARES)))
      return { distance_km: Math.abs(km - start).toFixed(2), years_at_liberty: years };
  }
}
write('recaptures', rows(200, recapture));

write(
  'double-tagged',
  rows(400, () => {
    const days = Math.round(between(30, 2200));
    const kept = 0.95 * Math.exp((-0.06 * days) / 365.25);
    return { days_at_liberty: days, tags_remaining: chance(kept) + chance(kept) };
  }).filter(({ tags_remaining }) => tags_remaining > 0),
);
write(
  'found',
  rows(200, () => ({ visual: chance(0.9), electronic: chance(0.8) })).filter(
    ({ visual, electronic }) => visual || electronic,
  ),
);

const CAUGHT_AT_AGE = rows(60, (age) => Math.exp(-0.15 * age) / (1 + 19 ** ((7 - age) / 3)));
function fish() {
  const age = drawn(CAUGHT_AT_AGE);
  const length = 160 * (1 - Math.exp(-0.08 * (age + 0.5))) * normal(1, 0.1)();
  return { age, length_cm: Math.round(length), weight_kg: (1e-5 * length ** 3 * noise(0.1)).toFixed(2) };
}
const sampled = rows(600, fish);
write('fish', sampled);
write('fish-ages', sampled, ['age']);
write(
  'lengths',
  rows(400, (row) => ({ year: 2004, haul: 1 + Math.floor(row / 20), length_cm: fish().length_cm })),
);
write(
  'otoliths',
  rows(200, fish).map(({ age, length_cm }) => ({ year: 2004, length_cm, age })),
);

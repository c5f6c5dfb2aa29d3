// What the spatial correction will make of a fishery, on average.
import { biomassShares } from '../../estimate/overlap/density.js';
import type { Geography } from '../../estimate/overlap/options.js';
import { Matrix } from '../../inference/tape/matrix.js';
import { type Vector, constant } from '../../inference/tape/vector.js';
import type { ByBox, ByYear } from '../../observations/observations.js';
import type { Scenario } from '../../scenario/scenario.js';
import { expectedScatter, shares, tabulate } from '../../statistics/vectors.js';
import { type TagYear, traceToRelease } from '../../tags/cohort.js';
import { NEXT_TO_NOTHING, type Season, type Unit } from './seasons.js';
import type { Counting } from './tag-chances.js';

/** `typical` are seasons like these that depend on no parameter. They tell how far CPUE will mislead. */
export function expectedOverlap(
  scenario: Scenario,
  geography: Geography,
  seasons: readonly Season[],
  typical: readonly Season[],
  unit: Unit,
): Counting['overlap'] {
  const movement = Matrix.ofRows(geography.movement);
  const mixing = geography.mixing && Matrix.ofRows(geography.mixing);
  const distortion = cpueDistortion(scenario, geography, typical);
  const harvest = seasons.map(({ caught, vulnerable }) => caught.tonnes.over(vulnerable.tonnes.plus(NEXT_TO_NOTHING)));
  const everywhere = constant(scenario.boxes.map(() => 1));

  const steps: TagYear<Vector> = {
    mixed: (worth) => mixing?.times(worth) ?? worth,
    moved: (worth) => movement.times(worth),
    uncaught: (worth, earlier) => worth.times(harvest[earlier].from(1)),
  };
  return (year, longest) => {
    const { declared, vulnerable } = seasons[year];
    const seen = declared.tonnes.over(vulnerable.tonnes.plus(NEXT_TO_NOTHING));
    const meanHarvest = declared[unit].sum().over(vulnerable[unit].sum()).plus(NEXT_TO_NOTHING);
    // The relative harvest rate that a tag will meet, and the chance that it lasts until then.
    const [met, left] = [seen.over(meanHarvest).times(constant(distortion[year])), everywhere].map((worth) =>
      traceToRelease(steps, worth, year),
    );
    return tabulate(longest, () => met.next().value.over(left.next().value.plus(NEXT_TO_NOTHING)));
  };
}

/** Each box's share of the biomass over the share that its CPUE suggests. Dividing by noisy CPUE adds its CV². */
function cpueDistortion(
  { boxes, sampling }: Scenario,
  geography: Geography,
  seasons: readonly Season[],
): ByYear<ByBox> {
  const biomass = seasons.map(({ vulnerable }) => vulnerable.tonnes.toArray());
  const catchTonnes = seasons.map(({ declared }) => declared.tonnes.toArray());
  const local = seasons.map(({ catchability, landed }) =>
    expectedScatter(catchability, shares(landed.map((tonnes) => tonnes.toArray()[0]))),
  );
  const cpue = biomass.map((byBox, year) =>
    byBox.map((tonnes, box) =>
      catchTonnes[year][box] > 0 ? local[year][box] * (tonnes / boxes[box].areaKm2) ** sampling.cpue.power : NaN,
    ),
  );
  const suggested = biomassShares({ cpue, catchTonnes }, geography);
  const fished = cpue.map((byBox) => byBox.some((value) => value > 0));
  return biomass.map((byBox, year) => {
    const averaged = fished.filter((isFished, other) => isFished && Math.abs(other - year) <= geography.smoothingYears);
    const noise = 1 + sampling.cpue.boxCv ** 2 / Math.max(1, averaged.length);
    return shares(byBox).map((share, box) => (noise * share) / (suggested?.[year][box] || Infinity));
  });
}

import { type Network, distancesFrom, linkKm, onwardFrom } from '../habitat/network.js';
import { categorical } from '../random/categorical.js';
import { normal } from '../random/normal.js';
import { type Random, randomAt } from '../random/philox.js';
import { groupBy } from '../statistics/groups.js';
import { shares, sum, tabulate } from '../statistics/vectors.js';
import { insufficient } from './estimation.js';

/** Both are above zero. */
export interface Displacement {
  readonly distance_km: number;
  readonly years_at_liberty: number;
}

/** Where tags were released and sought, by box. */
export interface Fleet {
  readonly network: Network;
  readonly releases: readonly number[];
  /** The share of a box's fish that are caught in a year. */
  readonly harvestRates: readonly number[];
}

/** The mean and standard deviation of log km a year. */
export type Moments = readonly [meanlog: number, sdlog: number];

const SIMULATED_FISH = 40_000;
/** A fish that draws more has long since lost its way, and would take long to follow. */
const LONGEST_KM = 50_000;

/** A point on the contour: `km` from the centre of one box toward that of the next. */
interface Place {
  from: number;
  to: number;
  km: number;
}

/**
 * The moments that recaptures would show. Fish swim along the contour without returning to a box's centre, and each
 * counts by its chance of being first caught after its years at liberty. Every call makes the same draws.
 */
export function recaptureSimulator(
  { network, releases, harvestRates }: Fleet,
  recaptures: readonly Displacement[],
): (truth: Moments) => Moments {
  if (releases.length < 2 || !(sum(releases) > 0 && sum(harvestRates) > 0)) {
    insufficient(
      'the correction needs two or more boxes, with releases and with fishing',
      'Use a scenario that has them',
    );
  }
  const between = releases.map((tags, box) => (tags > 0 ? distancesFrom(network, box) : []));
  const random = randomAt(0, 0, 0);
  const strata = [...groupBy(recaptures, ({ years_at_liberty }) => Math.max(1, Math.round(years_at_liberty)))].map(
    ([years, { length }]) => ({
      years,
      share: length / recaptures.length,
      starts: tabulate(Math.ceil((SIMULATED_FISH * length) / recaptures.length), () => categorical(random, releases)),
    }),
  );

  return ([meanlog, sdlog]) => {
    let [seen, first, second] = [0, 0, 0];
    for (const { years, share, starts } of strata) {
      const fish = starts.map((start, index) => {
        const [distances, turns] = [randomAt(0, index, 1, years), randomAt(0, index, 2, years)];
        const place = { from: start, to: pick(network.neighbours[start], turns), km: 0 };
        let [uncaught, chance] = [1, 0];
        for (let year = 0; year < years; year++) {
          if (distances() < 0.5 && year > 0) turnRound(network, place);
          swimOn(network, place, Math.min(LONGEST_KM, Math.exp(meanlog + sdlog * normal(distances))), turns);
          chance = uncaught * harvestRates[place.km < network.widthsKm[place.from] / 2 ? place.from : place.to];
          uncaught -= chance;
        }
        const km = Math.min(
          between[start][place.from] + place.km,
          between[start][place.to] + linkKm(network, place.from, place.to) - place.km,
        );
        return { chance, log: Math.log(km / years) };
      });
      shares(fish.map(({ chance }) => chance)).forEach((weight, index) => {
        seen += share * weight;
        first += share * weight * fish[index].log;
        second += share * weight * fish[index].log ** 2;
      });
    }
    if (!(seen > 0))
      insufficient('no simulated tag reaches a box that is fished', "Check the scenario's releases and effort");
    return [first / seen, Math.sqrt(second / seen - (first / seen) ** 2)];
  };
}

function pick(boxes: readonly number[], random: Random): number {
  return boxes.length === 1 ? boxes[0] : boxes[Math.floor(random() * boxes.length)];
}

function turnRound(network: Network, place: Place): void {
  Object.assign(place, { from: place.to, to: place.from, km: linkKm(network, place.from, place.to) - place.km });
}

function swimOn(network: Network, place: Place, km: number, random: Random): void {
  place.km += km;
  while (place.km > linkKm(network, place.from, place.to)) {
    place.km -= linkKm(network, place.from, place.to);
    [place.from, place.to] = [place.to, pick(onwardFrom(network, place.to, place.from), random)];
  }
}

// The ways in which one kind of fish may move, and the matrix that each comes to.
import { shares, tabulate, zeros } from '../statistics/vectors.js';
import { type Distance, distanceOf } from './distance.js';
import { type Movement, lognormalMovement } from './movement.js';
import { type DepthBands, type Network, distancesFrom } from './network.js';

export type MovementRule = { readonly model: 'matrix'; readonly matrix: Movement } | LognormalRule | PreferenceRule;

export interface LognormalRule {
  readonly model: 'lognormal';
  /** By box, in the unfished state. */
  readonly meanlogs: readonly number[];
  readonly cvs: readonly number[];
  readonly multiplier: number;
  readonly betweenBands?: BetweenBands;
}

/** A fish goes from box i to box j with chance in proportion to e^(−d_ij / distance) × attraction_j. */
export interface PreferenceRule {
  readonly model: 'preference';
  readonly distanceKm: number;
  /** By box: its area times each preference. */
  readonly attraction: readonly number[];
}

/** After moving along the contour, a fish keeps its band or, with this chance, chooses one afresh by its attraction. */
export interface BetweenBands {
  readonly chance: number;
  readonly attraction: readonly number[];
}

/** Scenarios of one study often move alike, and a lognormal matrix takes far longer than a replicate. */
const recent = new Map<string, Movement>();
const MOST_ENTRIES_KEPT = 4_000_000;

export function matrixOf(network: Network, rule: MovementRule): Movement {
  if (rule.model === 'matrix') return rule.matrix;
  if (rule.model === 'preference') return preferenceMovement(network, rule);
  const [{ bands }, distances] = [network, distancesOf(rule)];
  if (!bands) return rememberedLognormal(network, distances);
  const byBand = bands.names.map((_, band) =>
    rememberedLognormal(
      bands.contour,
      bands.contour.widthsKm.map(
        (_, section) => distances[boxAt(bands, section, band) ?? bands.sectionOf.indexOf(section)],
      ),
    ),
  );
  return withBands(bands, (box) => byBand[bands.bandOf[box]][bands.sectionOf[box]], rule.betweenBands);
}

export function distancesOf({ meanlogs, cvs, multiplier }: LognormalRule): Distance[] {
  return meanlogs.map((meanlog, box) => distanceOf(meanlog, cvs[box], multiplier));
}

/** The rule with every distance multiplied. A matrix has none. */
export function scaledRule(rule: MovementRule, factor: number): MovementRule | undefined {
  if (rule.model === 'matrix') return undefined;
  return rule.model === 'lognormal'
    ? { ...rule, multiplier: rule.multiplier * factor }
    : { ...rule, distanceKm: rule.distanceKm * factor };
}

export function boxAt({ sectionOf, bandOf }: DepthBands, section: number, band: number): number | undefined {
  for (let box = sectionOf.indexOf(section); sectionOf[box] === section; box++) if (bandOf[box] === band) return box;
  return undefined;
}

/** Movement along the contour, by the chances that `sectionsFrom` gives for a box, and then between bands. */
export function withBands(
  bands: DepthBands,
  sectionsFrom: (box: number) => readonly number[],
  between?: BetweenBands,
): Movement {
  const { sectionOf, bandOf, contour } = bands;
  const choices = contour.widthsKm.map((_, section) => {
    const boxes = sectionOf.flatMap((each, box) => (each === section ? [box] : []));
    const weights = boxes.map((box) => between?.attraction[box] ?? 1);
    return { boxes, chances: shares(weights.some((weight) => weight > 0) ? weights : boxes.map(() => 1)) };
  });
  return sectionOf.map((_, from) => {
    const row = zeros(sectionOf.length);
    sectionsFrom(from).forEach((arriving, section) => {
      // A fish whose band is missing from the section has to choose.
      const same = boxAt(bands, section, bandOf[from]);
      const choosing = same === undefined ? 1 : (between?.chance ?? 0);
      if (same !== undefined) row[same] += arriving * (1 - choosing);
      choices[section].boxes.forEach((box, at) => (row[box] += arriving * choosing * choices[section].chances[at]));
    });
    return row;
  });
}

/** The form of Mormede et al. (2014b). A fish with no attractive box in reach stays where it is. */
function preferenceMovement(network: Network, { distanceKm, attraction }: PreferenceRule): Movement {
  return attraction.map((_, from) => {
    const logs = distancesFrom(network, from).map((km, to) => Math.log(attraction[to]) - km / distanceKm);
    const most = Math.max(...logs);
    return most > -Infinity
      ? shares(logs.map((log) => Math.exp(log - most)))
      : tabulate(logs.length, (to) => Number(to === from));
  });
}

function rememberedLognormal({ widthsKm, neighbours }: Network, distances: readonly Distance[]): Movement {
  const key = JSON.stringify([widthsKm, neighbours, distances]);
  const matrix = recent.get(key) ?? lognormalMovement({ widthsKm, neighbours }, distances);
  recent.delete(key);
  for (const oldest of recent.keys()) {
    if (recent.size * matrix.length ** 2 < MOST_ENTRIES_KEPT) break;
    recent.delete(oldest);
  }
  recent.set(key, matrix);
  return matrix;
}

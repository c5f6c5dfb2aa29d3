// How far a fish must swim from one box to end in another. Geography alone: nothing here knows how fish move.
import { type Network, distancesFrom, hasDistances } from '../../habitat/network.js';
import type { ByBox } from '../../observations/observations.js';
import { mean, sumOver } from '../../statistics/vectors.js';

/** The boxes and how they lie. */
export interface Grounds extends Network {
  readonly areasKm2: ByBox;
}

/** A fish that swims between `nearKm` and `farKm` ends in this box, or in another that lies as far away. */
interface Span {
  readonly km: number;
  readonly nearKm: number;
  readonly farKm: number;
  /** This box's share of those fish. */
  readonly share: number;
}

export interface Reach {
  /** From each box to each. */
  readonly spans: readonly (readonly Span[])[];
  /** Each box's length of contour or, for cells, its extent. */
  readonly sizes: ByBox;
  readonly usualWidthKm: number;
  /** Each box's depth band, where there are any. */
  readonly bandOf?: readonly number[];
}

/** Stands for no distance, whose logarithm the kernel could not take. */
const NO_KM = 1e-9;

export function reachOf(grounds: Grounds): Reach {
  const { bands, areasKm2 } = grounds;
  const sectionOf = bands?.sectionOf ?? areasKm2.map((_, box) => box);
  const given = bands?.contour ?? grounds;
  // Boxes of unknown width are taken as squares.
  const network = hasDistances(given) ? given : { neighbours: given.neighbours, widthsKm: areasKm2.map(Math.sqrt) };
  const distances = network.neighbours.map((_, from) => distancesFrom(network, from));
  const widthsKm = distances.map((kms, box) => {
    const toNearest = Math.min(...kms.filter((km) => km > 0));
    return network.widthsKm[box] || (Number.isFinite(toNearest) ? toNearest : Math.sqrt(areasKm2[box]));
  });
  const spans = distances.map((kms, from) => spansFrom(from, kms, widthsKm));
  const sizes = sectionOf.map((section) => widthsKm[section] ** (grounds.layout === 'cells' ? 2 : 1));
  return {
    spans: sectionOf.map((from) => sectionOf.map((to) => spans[from][to])),
    sizes,
    usualWidthKm: mean(widthsKm),
    bandOf: bands?.bandOf,
  };
}

/** A box that cannot be reached has no share. */
function spansFrom(from: number, kms: ByBox, widthsKm: ByBox): Span[] {
  const edgeKm = widthsKm[from] / 2;
  const limits = kms.map((km, to) => {
    if (to === from || km === Infinity) return { km, nearKm: NO_KM, farKm: to === from ? edgeKm : NO_KM };
    const nearKm = Math.max(edgeKm, km - widthsKm[to] / 2);
    return { km, nearKm, farKm: nearKm + widthsKm[to] };
  });
  return limits.map(({ km, nearKm, farKm }) => {
    const covered = sumOver(limits, (other) =>
      Math.max(0, Math.min(farKm, other.farKm) - Math.max(nearKm, other.nearKm)),
    );
    return { km, nearKm, farKm, share: covered > 0 ? (farKm - nearKm) / covered : 0 };
  });
}

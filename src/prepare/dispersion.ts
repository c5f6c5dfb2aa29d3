import { groupBy } from '../statistics/groups.js';
import { sum, sumOver, variance } from '../statistics/vectors.js';
import { type Figure, insufficient } from './estimation.js';

export interface ScannedHaul {
  /** Above zero. */
  readonly scanned: number;
  /** Divided by the haul's chance of detection, if that varies. */
  readonly recaptures: number;
  /** Hauls of one group, such as a fishery in a season, share a rate of recapture. */
  readonly group?: string;
}

interface DispersionFit {
  readonly deviance: Figure;
  readonly pearson: Figure;
  readonly degrees_of_freedom: number;
}

/**
 * How much more recaptures vary among hauls than the binomial allows: the residual deviance over its degrees of freedom
 * (Candy and Constable 2008, Appendix 1). That is too low when hauls expect under about one tag; Pearson's is not.
 */
export function estimateDispersion(hauls: readonly ScannedHaul[]): DispersionFit {
  const groups = [...groupBy(hauls, ({ group }) => group).values()];
  const residuals = groups.flatMap((group) => {
    const rate = sumOver(group, ({ recaptures }) => recaptures) / sumOver(group, ({ scanned }) => scanned);
    // A group with no recaptures fits exactly whatever the dispersion, so it has nothing to say.
    return rate > 0 && rate < 1 ? [group.map((haul) => squaredResiduals(haul, rate))] : [];
  });
  const all = residuals.flat();
  const freedom = all.length - residuals.length;
  if (freedom < 1) insufficient('no group has two hauls and a recapture', 'Give more hauls, or fewer groups');
  const [deviance, pearson] = [0, 1].map((kind): Figure => {
    const squares = all.map((pair) => pair[kind]);
    return { estimate: sum(squares) / freedom, se: Math.sqrt(squares.length * variance(squares)) / freedom };
  });
  return { deviance, pearson, degrees_of_freedom: freedom };
}

function squaredResiduals({ scanned, recaptures }: ScannedHaul, rate: number): [deviance: number, pearson: number] {
  const term = (observed: number, expected: number): number =>
    observed > 0 ? observed * Math.log(observed / expected) : 0;
  const expected = scanned * rate;
  return [
    2 * (term(recaptures, expected) + term(scanned - recaptures, scanned - expected)),
    (recaptures - expected) ** 2 / (expected * (1 - rate)),
  ];
}

import { sum } from '../statistics/vectors.js';
import { type Figure, insufficient } from './estimation.js';

/** Recaptures, by how they were found. */
interface Detections {
  readonly both: number;
  readonly visual_only: number;
  readonly electronic_only: number;
  /** Seen while the detector was off. */
  readonly without_detector?: number;
}

type DetectionFit = Readonly<Record<'visual' | 'electronic' | 'either' | 'detection', Figure>>;

/**
 * Detection from two independent methods (Candy and Constable 2008, Appendix 1): the tags really caught are
 * (both + electronic only)(both + visual only) / both. `detection` allows for the times when the detector was off.
 */
export function estimateDetection({
  both,
  visual_only,
  electronic_only,
  without_detector = 0,
}: Detections): DetectionFit {
  if (!(both > 0)) insufficient('no tag was found by both methods', 'Give more recaptures: these set no rate');
  const counts = [both, visual_only, electronic_only, without_detector];
  const rates = ([b, v, e, off]: readonly number[]): number[] => {
    const [visual, electronic] = [b / (b + e), b / (b + v)];
    const either = 1 - (1 - visual) * (1 - electronic);
    return [visual, electronic, either, (b + v + e + off) / ((b + v + e) / either + off / visual)];
  };
  // The delta method, with each count Poisson. A method that has missed no tag yet is not thereby perfect, so the errors
  // are those of its having missed one.
  const typical = [both, visual_only || 1, electronic_only || 1, without_detector];
  const step = 1e-6 * both;
  const centre = rates(typical);
  const nudged = typical.map((_, which) => rates(typical.map((count, at) => (at === which ? count + step : count))));
  const [visual, electronic, either, detection] = rates(counts).map((estimate, rate) => ({
    estimate,
    se: Math.sqrt(sum(typical.map((count, at) => count * ((nudged[at][rate] - centre[rate]) / step) ** 2))),
  }));
  return { visual, electronic, either, detection };
}

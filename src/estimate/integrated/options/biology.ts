import type { GrowthOf } from '../../../biology/growth.js';
import { UnsuitableError } from '../../estimator.js';
import type { Sex, Value } from '../description.js';
import { type Request, refuseRepeats, required } from './request.js';
import type { Defaults, Given, OptionPath } from './values.js';

/** Starts are round figures for a large, slow fish, and never the operating model's own. */
const DEFAULTS = {
  natural_mortality: { start: 0.18, lower: 0.01, upper: 2 },
  linf_cm: { start: 160, lower: 1, upper: 2000 },
  k: { start: 0.09, lower: 0.001, upper: 3 },
  t0: { start: 0, lower: -10, upper: 0.9 },
  cv: { start: 0.15, lower: 0.01, upper: 1 },
} satisfies Record<string, Defaults>;

/** A sex's own option comes first, then that for both sexes, then the assumption. */
export function describeSexes(request: Request): Sex[] {
  const { options, assumptions } = request;
  const known = assumptions.stock?.sexes ?? [];
  refuseRepeats(options.sexes ?? [], 'sexes');
  const names = (options.sexes ?? assumptions.stock?.sexes)?.map(({ name }) => name) ?? ['both'];

  return names.map((name, index) => {
    const own = options.sexes?.[index];
    const assumed = known.find((sex) => sex.name === name) ?? known[index] ?? known[0];
    const valueOf = (
      path: string[],
      ofSex: Given | undefined,
      ofBoth: Given | undefined,
      otherwise?: number,
    ): Value => {
      const place: OptionPath = ofSex === undefined ? path : ['sexes', index, ...path];
      const parameter = ofSex === undefined ? path : path.toSpliced(1, 0, name);
      const defaults = DEFAULTS[path.at(-1) as keyof typeof DEFAULTS];
      return request.parameters.value(
        parameter.join('.'),
        required(ofSex ?? ofBoth ?? otherwise, place),
        defaults,
        place,
      );
    };
    const grows = (key: 'linf_cm' | 'k' | 't0' | 'cv'): Value =>
      valueOf(
        ['growth', key],
        own?.growth?.[key],
        options.growth?.[key],
        (assumed?.growth as Partial<Record<typeof key, number>> | undefined)?.[key],
      );

    const shaping = [own?.growth, options.growth, assumed?.growth].find(
      (each) => each && ['lengths_cm', 'linf_cm', 'k', 't0'].some((key) => key in each),
    );
    const lengths_cm = shaping && 'lengths_cm' in shaping ? shaping.lengths_cm : undefined;
    if (lengths_cm && shaping && ['linf_cm', 'k', 't0'].some((key) => key in shaping)) {
      throw new UnsuitableError(
        'growth is given both as lengths and as a curve',
        'Keep either lengths_cm, or linf_cm, k and t0',
        shaping === own?.growth ? ['sexes', index, 'growth'] : ['growth'],
      );
    }
    const growth: GrowthOf<Value> = lengths_cm
      ? { lengths_cm, cv: grows('cv') }
      : { linf_cm: grows('linf_cm'), k: grows('k'), t0: grows('t0'), cv: grows('cv') };
    const { curve, ...values } = required(own?.maturity ?? options.maturity ?? assumed?.maturity, ['maturity']);
    return {
      name,
      recruitShare: 1 / names.length,
      naturalMortality: valueOf(
        ['natural_mortality'],
        own?.natural_mortality,
        options.natural_mortality,
        assumptions.tags.natural_mortality || undefined,
      ),
      growth,
      weight: required(own?.weight ?? options.weight ?? assumed?.weight, ['weight']),
      maturity: { curve, values: values as Record<string, number> },
    };
  });
}

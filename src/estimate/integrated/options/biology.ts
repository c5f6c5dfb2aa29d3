import type { GrowthOf } from '../../../biology/growth.js';
import { UnsuitableError } from '../../estimator.js';
import type { Ogive, Sex, Value } from '../description.js';
import { describeCurve } from './curves.js';
import { type Request, refuseRepeats, required } from './request.js';
import type { CurveOption } from './schema.js';
import type { Defaults, Given, OptionPath } from './values.js';

/** Starts are round figures for a large, slow fish, and never the operating model's own. */
const DEFAULTS = {
  natural_mortality: { start: 0.18, lower: 0.01, upper: 2 },
  linf_cm: { start: 160, lower: 1, upper: 2000 },
  k: { start: 0.09, lower: 0.001, upper: 3 },
  t0: { start: 0, lower: -10, upper: 0.9 },
  y1_cm: { start: 25, lower: 0.1, upper: 2000 },
  y2_cm: { start: 120, lower: 1, upper: 2000 },
  a: { start: 0.09, lower: 0.001, upper: 3 },
  b: { start: 1, lower: 0.05, upper: 10 },
  cv: { start: 0.15, lower: 0.01, upper: 1 },
  cv_last: { start: 0.15, lower: 0.01, upper: 1 },
} satisfies Record<string, Defaults>;

const GROWTH_FORMS = [['linf_cm', 'k', 't0'], ['y1_cm', 'y2_cm', 'tau1', 'tau2', 'a', 'b'], ['lengths_cm']];

/** A sex's own option comes first, then that for both sexes, then the assumption. */
export function describeSexes(request: Request, oldestAge: number): Sex[] {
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
    const layers = [own?.growth, options.growth, assumed?.growth] as (Readonly<Record<string, unknown>> | undefined)[];
    const grows = (key: string): Value => {
      const [ofSex, ofBoth, otherwise] = layers.map((layer) => layer?.[key]);
      return valueOf(['growth', key], ofSex as Given, ofBoth as Given, otherwise as number);
    };
    const firstGiven = (key: string): unknown => layers.find((layer) => layer?.[key] !== undefined)?.[key];
    const shaping = layers.find((layer) => layer && GROWTH_FORMS.flat().some((key) => key in layer));
    const [form = GROWTH_FORMS[0], second] = GROWTH_FORMS.filter((keys) =>
      keys.some((key) => shaping && key in shaping),
    );
    if (second) {
      throw new UnsuitableError(
        `growth is given both ${shaping?.lengths_cm ? 'as lengths and as a curve' : 'as two curves'}`,
        `Keep either ${second.join(', ')}; or ${form.join(', ')}`,
        shaping === own?.growth ? ['sexes', index, 'growth'] : ['growth'],
      );
    }
    const growth = {
      ...Object.fromEntries(form.map((key) => [key, key === 'lengths_cm' ? shaping?.[key] : grows(key)])),
      cv: grows('cv'),
      ...(firstGiven('cv_last') !== undefined && { cv_last: grows('cv_last'), cv_by: firstGiven('cv_by') }),
    } as GrowthOf<Value>;
    if ('tau1' in growth && growth.tau1 >= growth.tau2)
      throw new UnsuitableError('tau2 is not above tau1', 'Give the younger age as tau1', ['growth']);
    const curveOf = (key: 'maturity' | 'mortality_by_age', curve: CurveOption): Ogive =>
      describeCurve(request, curve, {
        prefix: own?.[key] ? `${key}.${name}` : key,
        path: own?.[key] ? ['sexes', index, key] : [key],
        oldestAge,
      });
    const maturity = required(own?.maturity ?? options.maturity ?? assumed?.maturity, ['maturity']);
    const mortalityByAge = own?.mortality_by_age ?? options.mortality_by_age;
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
      maturity: curveOf('maturity', maturity),
      ...(mortalityByAge && { mortalityByAge: curveOf('mortality_by_age', mortalityByAge) }),
    };
  });
}

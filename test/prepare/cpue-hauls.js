import { normal } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { tabulate } from '../../src/statistics/vectors.js';

/** An unbalanced design, in which area A (the reference) has no hauls in 1998, nor area C in 2000. */
export function unbalancedHauls() {
  const random = randomAt(1, 1, 0);
  const pick = (levels) => levels[Math.floor(random() ** 2 * levels.length)];
  return tabulate(150, () => ({
    year: pick([1997, 1998, 1999, 2000]),
    vessel: pick(['Petrel', 'Albatross', 'Skua']),
    area: pick(['B', 'A', 'C']),
    cpue: Number(Math.exp(normal(random) - 1).toFixed(3)),
  })).filter(({ year, area }) => !['1998A', '2000C'].includes(year + area));
}

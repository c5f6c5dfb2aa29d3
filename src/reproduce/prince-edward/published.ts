// Table 5 of Brandão et al. (2002). Cells that could not be placed in a row with confidence are left out.

export interface PrintedCase {
  readonly title: string;
  /** The assessment file, and the label of the estimator in it. */
  readonly source: readonly [file: string, label: string];
  /** The unfished SSB and its 95% interval. */
  readonly k: number;
  readonly interval?: readonly [number, number];
  /** −ln L */
  readonly objective?: number;
  readonly vulnerableK?: number;
  readonly msy: number;
  /** Given once for each biology, since it depends on nothing else. */
  readonly msyLevel?: number;
  /** Shares of the unfished SSB and vulnerable biomass at the start of a year, with 400 t a year caught from 2002. */
  readonly ssb2002?: number;
  readonly vulnerable2002?: number;
  readonly vulnerable2010?: number;
  /** Why ours may differ, beyond what the figures themselves show. */
  readonly caveat?: string;
}

const BASE = { k: 15153, interval: [14002, 28382], objective: -4.015, vulnerableK: 18758, msy: 529 } as const;
const WHALES = {
  k: 26341,
  interval: [24180, 31825],
  objective: -5.948,
  vulnerableK: 32609,
  msy: 919,
  ssb2002: 0.043,
  vulnerable2002: 0.132,
  caveat:
    'The text says that total catches were doubled, but the printed K and −ln L follow from doubling only the legal ' +
    'ones. The printed depletions follow from neither.',
} as const;

// prettier-ignore
export const TABLE_5: readonly PrintedCase[] = [
  { title: 'base case', source: ['aspm', 'base'],
    ...BASE, msyLevel: 0.392, ssb2002: 0.01, vulnerable2002: 0.116 },
  { title: 'steepness 0.35', source: ['aspm', 'low_steepness'],
    k: BASE.k, msy: 261, msyLevel: 0.448 },
  { title: 'steepness 0.9', source: ['aspm', 'high_steepness'],
    k: BASE.k, msy: 792, msyLevel: 0.302 },
  { title: 'lower 2001 catch', source: ['lower-catch', 'lower_catch'],
    ...BASE, ssb2002: 0.012, vulnerable2002: 0.128 },
  { title: 'whales, as described', source: ['whales', 'whales'], ...WHALES },
  { title: 'whales, legal catch only', source: ['whales-legal', 'whales_legal'], ...WHALES },
  { title: 'double illegal catch', source: ['double-illegal', 'double_illegal'],
    k: 41642, interval: [38036, 49431], objective: -1.861, vulnerableK: 51552, msy: 1454,
    ssb2002: 0.001, vulnerable2002: 0.063 },
  { title: 'half illegal catch', source: ['half-illegal', 'half_illegal'],
    k: 14192, interval: [13193, 15245], objective: -5.509, vulnerableK: 17569, msy: 495,
    ssb2002: 0.003, vulnerable2002: 0.056 },
  { title: 'M 0.13', source: ['aspm', 'low_mortality'],
    k: 15973, interval: [15241, 25840], objective: -6.539, msy: 423, msyLevel: 0.382,
    ssb2002: 0.008, vulnerable2002: 0.074 },
  { title: 'M 0.2', source: ['aspm', 'high_mortality'],
    k: 15440, interval: [13667, 49330], objective: -1.946, vulnerableK: 20686, msy: 693, msyLevel: 0.403,
    ssb2002: 0.014, vulnerable2002: 0.166 },
  { title: 'CPUE trend raised', source: ['cpue-up', 'cpue_up'],
    k: 24297, interval: [20201, 34543], objective: -2.936, vulnerableK: 30079, msy: 848,
    ssb2002: 0.022, vulnerable2002: 0.108 },
  { title: 'CPUE trend lowered', source: ['cpue-down', 'cpue_down'],
    k: 17296, interval: [13543, 123045], objective: 1.201, vulnerableK: 21412, msy: 604,
    ssb2002: 0.006, vulnerable2002: 0.093 },
  { title: 'survey 1,200 t', source: ['aspm', 'survey_1200'],
    k: 23142, objective: -3.343, vulnerableK: 28649, msy: 808, ssb2002: 0.0003, vulnerable2002: 0.049 },
  { title: 'survey 2,500 t', source: ['aspm', 'survey_2500'],
    k: 24044, objective: -2.688, vulnerableK: 29765, msy: 839,
    ssb2002: 0.016, vulnerable2002: 0.096, vulnerable2010: 0.147 },
];

/** K with the biology of Division 58.5.2, whose maturity and selectivity the paper does not print. */
export const DIVISION_58_5_2_K = 24502;

/** The constant future catches of Figures 1 to 3, in tonnes. */
export const FUTURE_CATCHES = [0, 400, 800] as const;

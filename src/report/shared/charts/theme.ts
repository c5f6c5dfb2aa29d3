/** Okabe and Ito's (2008) colours, which stay distinct under the common kinds of colour blindness. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  purple: '#cc79a7',
  sky: '#56b4e9',
  vermilion: '#d55e00',
  yellow: '#f0e442',
  /** Text, observations and the truth. */
  ink: '#1b2430',
  /** Subtitles and reference lines. */
  muted: '#5b6675',
  /** Backgrounds of bands and empty boxes. */
  faint: '#dde2e8',
} as const;

export const FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif';

export const HALF_PAGE = { width: 480, height: 280 };
export const WHOLE_PAGE = { width: 960 };
export const BAND_OPACITY = 0.2;

const { blue, orange, green, purple, sky, vermilion, muted, yellow } = COLOURS;

/** For series with no colour of their own, in order. */
export const PALETTE: readonly string[] = [blue, orange, green, purple, sky, vermilion, muted, yellow];

const ESTIMATOR_COLOURS = new Map<string, string>([
  ['petersen', orange],
  ['chapman', blue],
  ['integrated', green],
  ['aspm', purple],
]);

/** A `color` scale for Plot. Each estimator has the same colour in every chart; other names take the colours left. */
export function colourScale(names: Iterable<string>): { type: 'categorical'; domain: string[]; range: string[] } {
  const domain = [...new Set(names)];
  const spare = PALETTE.filter((colour) => !domain.some((name) => ESTIMATOR_COLOURS.get(name) === colour));
  let used = 0;
  const range = domain.map((name) => ESTIMATOR_COLOURS.get(name) ?? spare[used++ % spare.length]);
  return { type: 'categorical', domain, range };
}

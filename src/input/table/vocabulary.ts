// What columns are called, in every command. A column of one of these names is found under any of its headings.

/** In order of preference. */
const TIME = ['year', 'season', 'season_ccamlr', 'date'];
const SETTING = ['datetime_set_start', 'date_catch'];
const COUNT = ['count', 'n', 'number', 'numbers', 'n_fish', 'number_of_fish', 'freq', 'frequency'];
const TAG_COUNT = ['n_tags', 'number_of_tags'];
const FISH_CAUGHT = ['catch_numbers', 'catch_fish', 'individualcount_caught', 'individual_caught_count', 'catch_n'];

/** Such as release_year, date_released and season_of_release. */
function timesOf(event: string, units = TIME): string[] {
  return units.flatMap((unit) =>
    [event, `${event}d`].flatMap((word) => [`${word}_${unit}`, `${unit}_${word}`, `${unit}_of_${word}`]),
  );
}

/** Other headings for each name, in order of preference. Those of CCAMLR's extracts are among them. */
export const VOCABULARY = {
  year: [...TIME, ...SETTING],
  date: SETTING,
  release_year: timesOf('release'),
  recapture_year: timesOf('recapture'),
  date_release: timesOf('release', TIME.toReversed()),
  date_recapture: timesOf('recapture', TIME.toReversed()),

  taxon: ['taxon_code', 'species', 'species_code', 'taxon_code_release', 'taxon_code_recapture'],
  vessel: ['vessel_name'],
  haul: ['haul_id', 'c2_id', 'obs_haul_id'],
  sex: ['sex_code'],
  length_cm: ['length_total_cm', 'total_length_cm'],
  weight_kg: ['greenweight_kg'],
  distance_km: ['distance'],

  catch_t: ['catch_tonnes', 'tonnes', 'catch_in_tonnes'],
  catch_kg: ['greenweight_caught_kg', 'kg'],
  catch_numbers: FISH_CAUGHT,
  catch_fish: FISH_CAUGHT,
  hooks: ['hook_set_count', 'hooks_set'],
  value: ['index', 'cpue'],

  fish: COUNT,
  tags: [...TAG_COUNT, ...COUNT, 'fish'],
  releases: [
    ...['released', 'tagged', 'tags_released', 'number_of_releases', 'number_released'],
    'individualcount_released_withtags',
  ],
  recaptures: ['recaptured', 'tags_recaptured', 'number_of_recaptures', 'number_recaptured'],

  tag_id: ['tag', 'tag_number', 'tag_no', 'tag_code', 'tag_code_1', 'tag_serial_number1', 'fish_id', 'id'],
  release_id: ['obs_haul_tag_release_id', 'release_number', 'release_no'],
  recapture_id: ['obs_haul_tag_recapture_id', 'recapture_number', 'recapture_no'],
  link_id: ['obs_haul_tag_link_id', 'taglink_id', 'link_number', 'link_no'],
} as const satisfies Record<string, readonly string[]>;

/** A column that a table lacks is worked out from `name`, of which `per` make one of its own units. */
export const OTHER_UNITS: ReadonlyMap<string, { readonly name: string; readonly per: number }> = new Map([
  ['catch_t', { name: 'catch_kg', per: 1000 }],
  ['catch_kg', { name: 'catch_t', per: 0.001 }],
  ['thousand_hooks', { name: 'hooks', per: 1000 }],
]);

/** Columns that say when a row's amounts belong. */
export const TIMES = ['year', 'release_year', 'recapture_year', 'date', 'date_release', 'date_recapture'];
/** Columns that name one part of a total. */
export const PARTS = ['fishery', 'box', 'vessel', 'sex', 'taxon', 'haul', 'area'];
/** Columns that put fish in classes. */
export const CLASSES = ['length_cm', 'age'];
/** Columns that add up over rows. */
export const AMOUNTS = [
  ...['catch_t', 'catch_kg', 'catch_numbers', 'catch_fish', 'thousand_hooks', 'hooks'],
  ...['tags', 'fish', 'scanned', 'recaptures', 'proportion', 'weight', 'area_km2', 'size'],
];

/** `name` itself, and then its other headings. */
export function headingsFor(name: string): string[] {
  return [name, ...(Object.hasOwn(VOCABULARY, name) ? VOCABULARY[name as keyof typeof VOCABULARY] : [])];
}

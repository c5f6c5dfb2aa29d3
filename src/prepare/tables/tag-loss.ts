import { InputError } from '../../input/errors.js';
import { alias, count, integer, number, optional, text, withGaps } from '../../input/table.js';
import { estimateDetection } from '../detection.js';
import { type ScannedHaul, estimateDispersion } from '../dispersion.js';
import { type DoubleTagged, fitTagLoss } from '../tag-loss.js';
import { liberty, season, yearsAtLiberty } from './columns.js';
import { type Prepared, type Session, rounded, valuesOf } from './session.js';

interface TagLossFlags {
  readonly initialLoss: boolean;
  readonly detection?: string;
  readonly dispersion?: string;
}

interface Part {
  readonly values: Prepared['values'];
  readonly tagging?: object;
}

const YES = /^(1|y|yes|t|true)$/i;
const NO = /^(0|n|no|f|false)$/i;

export async function prepareTagLoss(
  session: Session,
  file: string | undefined,
  options: TagLossFlags,
): Promise<Prepared> {
  const parts: Part[] = [];
  if (file !== undefined) parts.push(await shedding(session, file, options.initialLoss));
  if (options.detection !== undefined) parts.push(await detection(session, options.detection));
  if (options.dispersion !== undefined) parts.push(await dispersion(session, options.dispersion));
  if (parts.length === 0) {
    throw new InputError({
      message: 'there is no table',
      remedy: 'Give one of double-tagged fish, or --detection or --dispersion',
    });
  }
  const tagging = Object.assign({}, ...parts.map((part) => part.tagging));
  return {
    values: parts.flatMap(({ values }) => values),
    settings: Object.keys(tagging).length > 0 ? { tagging } : undefined,
  };
}

async function shedding(session: Session, file: string, initialLoss: boolean): Promise<Part> {
  const table = await session.readFish(
    file,
    {
      ...liberty,
      tags_remaining: withGaps(integer({ min: 1, max: 2 })),
      tags_attached: optional(integer({ min: 1 })),
    },
    'recapture',
  );
  const fish = session.keepEachFish(table, (row): DoubleTagged | string => {
    const years_at_liberty = yearsAtLiberty(row);
    if ((row.tags_attached ?? 2) !== 2) return 'not released with two tags';
    if (years_at_liberty === undefined) return 'with no time at liberty';
    if (years_at_liberty < 0)
      table.refuse(row, 'date_recapture', 'this is before the release', 'Correct one of the two');
    if (years_at_liberty === 0 && !initialLoss) return 'with no time in which to lose a tag';
    return row.tags_remaining === undefined
      ? 'with no count of tags'
      : { years_at_liberty, tags_remaining: row.tags_remaining };
  });
  const { both_lost, ...fit } = session.about({ file }, () => fitTagLoss(fish, { initialLoss }));
  if (!fit.converged) session.warnings.push('the fit of tag loss did not converge: do not use it');
  return {
    values: valuesOf(
      {
        recaptures: fish.length,
        ...fit,
        ...Object.fromEntries(both_lost.map((figure, at) => [`both_lost_by_year_${at + 1}`, figure])),
      },
      'loss',
    ),
    tagging: fit.converged
      ? { double_tagged: true, initial_tag_loss: rounded(fit.initial_tag_loss), tag_loss: rounded(fit.tag_loss) }
      : {},
  };
}

async function detection(session: Session, file: string): Promise<Part> {
  const table = await session.readFish(file, { visual: withGaps(text()), electronic: withGaps(text()) }, 'recapture');
  const found = session.keepEachFish(table, (row) => {
    const [visual, electronic] = (['visual', 'electronic'] as const).map((method) => {
      const written = row[method];
      if (written === undefined || YES.test(written) || NO.test(written))
        return written === undefined ? undefined : YES.test(written);
      return table.refuse(
        row,
        method,
        `"${written}" is neither yes nor no`,
        'Write 1 or 0, or leave electronic empty where the detector was off',
      );
    });
    if (visual === undefined) return 'with no visual result';
    if (!visual && !electronic) return 'found by neither method';
    return {
      way:
        electronic === undefined
          ? 'without_detector'
          : !visual
            ? 'electronic_only'
            : electronic
              ? 'both'
              : 'visual_only',
    } as const;
  });
  const counts = { both: 0, visual_only: 0, electronic_only: 0, without_detector: 0 };
  for (const { way } of found) counts[way]++;
  const fit = session.about({ file }, () => estimateDetection(counts));
  return { values: valuesOf(fit, 'detection'), tagging: { detection: rounded(fit.detection) } };
}

async function dispersion(session: Session, file: string): Promise<Part> {
  const table = await session.read(file, {
    scanned: withGaps(count()),
    recaptures: withGaps(alias(count(), 'tags')),
    detection: optional(number({ above: 0, max: 1 })),
    fishery: optional(text()),
    year: season,
  });
  const hauls = session.keep(table, (row): ScannedHaul | string => {
    if (row.scanned === undefined || row.recaptures === undefined) return 'with no count of fish or of tags';
    if (row.recaptures > row.scanned)
      table.refuse(row, 'recaptures', 'this is more than the fish scanned', 'Correct one of the two');
    const recaptures = Math.min(row.scanned, row.recaptures / (row.detection ?? 1));
    return row.scanned > 0
      ? { scanned: row.scanned, recaptures, group: `${row.year?.year} ${row.fishery?.toLowerCase()}` }
      : 'with no fish scanned';
  });
  return {
    values: valuesOf(
      session.about({ file }, () => estimateDispersion(hauls)),
      'dispersion',
    ),
  };
}

/** The fields of a path: its chance, the km swum so far, and the chance that a fish on it swims at least that far. */
export const CHANCE = 0;
export const KM = 1;
export const REACHING = 2;
export const PATH_FIELDS = 3;

/** The paths that are about to enter a box, by the link that they come by. */
export class Frontier {
  /** The links that have paths. */
  readonly links: number[] = [];
  /** For each link, its paths' fields one after another, up to `ends`. The arrays are used again and again. */
  readonly paths: number[][];
  readonly ends: Int32Array;

  constructor(linkCount: number) {
    this.paths = Array.from({ length: linkCount }, () => []);
    this.ends = new Int32Array(linkCount);
  }

  clear(): void {
    for (const link of this.links) this.ends[link] = 0;
    this.links.length = 0;
  }

  /** Adds a path, or merges it into one within `toleranceKm` of its length, keeping their means. */
  add(link: number, chance: number, km: number, reaching: number, toleranceKm: number): void {
    const paths = this.paths[link];
    const end = this.ends[link];
    for (let path = 0; path < end; path += PATH_FIELDS) {
      if (Math.abs(paths[path + KM] - km) > toleranceKm) continue;
      const weight = chance / (paths[path + CHANCE] += chance);
      paths[path + KM] += weight * (km - paths[path + KM]);
      paths[path + REACHING] += weight * (reaching - paths[path + REACHING]);
      return;
    }
    if (end === 0) this.links.push(link);
    paths[end + CHANCE] = chance;
    paths[end + KM] = km;
    paths[end + REACHING] = reaching;
    this.ends[link] = end + PATH_FIELDS;
  }
}

// scripts/build-page.js writes these into the page.

/** The bundle of src/web/worker. */
declare const WORKER_CODE: string;

declare const PRESETS: {
  readonly groups: readonly {
    readonly label: string;
    readonly scenarios: readonly { readonly label: string; readonly path: string }[];
  }[];
  /** Text by path. */
  readonly files: Readonly<Record<string, string>>;
};

/** One JSON document on stdout. Missing and infinite numbers become null. */
export function printJson(document: unknown): void {
  console.log(JSON.stringify(document, (_, value: unknown) => value ?? null, 2));
}

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

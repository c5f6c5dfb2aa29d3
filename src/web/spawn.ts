/** The page carries its workers' code as text, since a page opened from a disk may not load a worker from a file. */
export function spawn(code: string, name: 'coordinator' | 'runner'): Worker {
  const address = addresses.get(code) ?? URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  addresses.set(code, address);
  return new Worker(address, { name });
}

const addresses = new Map<string, string>();

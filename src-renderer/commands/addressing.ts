import type { Catalog } from '#shared/catalog/types';

/** The line as it goes to `node`. Undefined for a line that cannot be addressed. */
export function addressedLine({ addressing }: Catalog, line: string, node: string): string | undefined {
  const at = addressing ? line.search(new RegExp(addressing.at)) : -1;
  if (!addressing || at < 0) return undefined;
  return line.slice(0, at) + addressing.text.split('NODE').join(node) + line.slice(at);
}

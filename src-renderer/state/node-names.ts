import { useCallback } from 'react';
import { useSite } from './connection';

export type NameOf = (node: string | null | undefined) => string;

/** A node's name, or its id where it has none. The function changes only when a name does. */
export function useNodeNames(): NameOf {
  const names = useSite(({ nodes }) => Object.fromEntries(nodes.map(({ id, name }) => [id, name ?? id])));
  return useCallback((node) => (node ? (Object.hasOwn(names, node) && names[node]) || node : ''), [names]);
}

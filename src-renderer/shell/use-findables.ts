import { useEffect, useState } from 'react';
import { type Findable, finders, type Scope } from '../feature';

interface Findables {
  entries: Findable[];
  /** Some have still to come. */
  waiting: boolean;
  failed: boolean;
}

/** What the features can find, each as it arrives: a device that is busy holds up none of the others. */
export function useFindables(scope: Scope | null, wanted: boolean): Findables {
  const [state, setState] = useState({ entries: [] as Findable[], due: finders().length, failed: false });
  useEffect(() => {
    if (!wanted) return;
    const leaving = new AbortController();
    const add = (found: Findable[] | null): void => {
      if (leaving.signal.aborted) return;
      setState(({ entries, due, failed }) => ({
        entries: [...entries, ...(found ?? [])],
        due: due - 1,
        failed: failed || !found,
      }));
    };
    for (const find of finders()) find(scope, leaving.signal).then(add, () => add(null));
    return () => leaving.abort();
  }, [scope, wanted]);
  return { entries: state.entries, waiting: state.due > 0, failed: state.failed };
}

import type { ReactNode } from 'react';
import type { Part } from '../feature';
import { useScope } from '../state/connection';
import { Boundary } from './states';

export function useShown<P extends Part>(parts: readonly P[]): P[] {
  return useScope((scope) => parts.filter((part) => part.shown?.(scope) ?? true));
}

/** What the features put in one place. */
export function Parts({ parts }: { parts: readonly Part[] }): ReactNode {
  return useShown(parts).map(({ name, view: View }) => (
    <Boundary key={name} quiet>
      <View />
    </Boundary>
  ));
}

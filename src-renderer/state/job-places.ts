import { useLayoutEffect } from 'react';
import { create } from 'zustand';
import type { PanelName } from '#shared/model/site';
import { useConnectionId } from './connection';

/** The panels that are showing their own jobs now. */
export const useJobPlaces = create<{ connection: string; panel: PanelName }[]>(() => []);

export function useJobPlace(panel: PanelName): void {
  const connection = useConnectionId();
  useLayoutEffect(() => {
    const place = { connection, panel };
    useJobPlaces.setState((places) => [...places, place], true);
    return () => useJobPlaces.setState((places) => places.filter((other) => other !== place), true);
  }, [connection, panel]);
}

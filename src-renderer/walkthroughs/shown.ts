import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';

/** By connection: whether the column is open. Closing it stops nothing. */
export const useShown = create<Record<string, boolean>>()(
  persist(() => ({}), { name: 'walkthroughs', storage: createJSONStorage(() => sessionStorage) }),
);

export function showWalkthroughs(connection: string, shown: boolean): void {
  useShown.setState({ [connection]: shown });
}

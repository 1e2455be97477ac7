import type { z } from 'zod';
import { create } from 'zustand';
import { preferencesApi } from '#shared/api/console';
import { attempt } from '../ui/toast';
import { api } from './api';

type Json = z.core.util.JSONType;

const usePreferences = create<Record<string, unknown>>(() => ({}));

export async function loadPreferences(): Promise<void> {
  usePreferences.setState(await api(preferencesApi.read, {}));
}

export interface Preference<T> {
  get(): T;
  set(value: T): void;
  /** A hook. */
  use(): T;
}

/** A choice that outlives the window. A stored value that does not fit `schema` counts as `initial`. */
export function preference<T>(key: string, schema: z.ZodType<T>, initial: T): Preference<T> {
  let checked: { stored: unknown; value: T } = { stored: undefined, value: initial };
  const read = ({ [key]: stored }: Record<string, unknown>): T => {
    if (stored !== checked.stored) checked = { stored, value: schema.safeParse(stored).data ?? initial };
    return checked.value;
  };
  return {
    get: () => read(usePreferences.getState()),
    use: function usePreference() {
      return usePreferences(read);
    },
    set(value) {
      usePreferences.setState({ [key]: value });
      void attempt(() => api(preferencesApi.write, { key, value: value as Json }));
    },
  };
}

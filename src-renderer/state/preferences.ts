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
  /** Starts from what is stored now, which another copy of Craftport may have added to. */
  change(edit: (value: T) => T): void;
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
  const write = (value: T): Promise<void> => {
    usePreferences.setState({ [key]: value });
    return api(preferencesApi.write, { key, value: value as Json });
  };
  let changing: Promise<unknown> = Promise.resolve();
  return {
    get: () => read(usePreferences.getState()),
    use: function usePreference() {
      return usePreferences(read);
    },
    set: (value) => void attempt(() => write(value)),
    change(edit) {
      changing = changing.then(() => attempt(async () => write(edit(read(await api(preferencesApi.read, {}))))));
    },
  };
}

import { create } from 'zustand';
import { macrosApi } from '#shared/api/terminal';
import type { Macro } from '#shared/macros';
import { api } from '../state/api';

export const useMacros = create<readonly Macro[]>(() => []);

export async function loadMacros(): Promise<void> {
  useMacros.setState(await api(macrosApi.list, {}), true);
}

export async function saveMacros(macros: Macro[]): Promise<void> {
  // Read again after a refusal too, since the macro that is in the way may be another copy's.
  await api(macrosApi.save, { macros, was: [...useMacros.getState()] }).finally(loadMacros);
}

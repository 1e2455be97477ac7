import { type ScreenContent, settingsApi } from '#shared/api/settings';
import type { Param } from '#shared/catalog/types';
import { checkValue, describeValue } from '#shared/catalog/values';
import type { Setting, SettingReading } from '#shared/model/settings';
import { api } from '../state/api';
import { useConnectionId, useSite } from '../state/connection';
import { useLoad } from '../state/load';
import { useDraft, withValue } from './pending';

/** One value of a setting, as its control needs it. */
export interface Slot {
  param: Param;
  value: string;
  disabled: boolean;
  onChange(value: string): void;
  /** For a value that has been edited: what the device has, in words. */
  was?: string | undefined;
  error?: string | undefined;
  /** For a value that is never shown. */
  placeholder?: string | undefined;
}

export interface Editor {
  slotOf(setting: Setting, param: Param): Slot;
  /** Set where the setting could not be read. */
  failureOf(setting: Setting): Extract<SettingReading, { problem: unknown }> | undefined;
  /** The rules between settings that the edits break, by id. */
  conflicts: Record<string, string>;
}

/** Lays the pending changes over what was read. */
export function useEditor({ readings }: ScreenContent, node: string | undefined): Editor {
  const connection = useConnectionId();
  const disabled = useSite(({ account }) => account?.readOnly === true);
  const [draft, update] = useDraft();
  const own = draft.edits.filter((edit) => edit.node === node && edit.id in readings);
  const edits = Object.fromEntries(own.map(({ id, values }) => [id, values]));
  const now = Object.fromEntries(
    Object.entries(readings).flatMap(([id, it]) => ('values' in it ? [[id, it.values]] : [])),
  );
  const conflicts = useLoad(
    async (signal) => (own.length > 0 ? api(settingsApi.conflicts, { connection, now, edits }, signal) : {}),
    JSON.stringify([now, edits]),
  );

  return {
    conflicts: conflicts.kind === 'ready' ? conflicts.value : {},
    failureOf({ id }) {
      const reading = readings[id];
      return reading && 'problem' in reading ? reading : undefined;
    },
    slotOf({ id, writeOnly }, param) {
      const held: string = now[id]?.[param.name] ?? '';
      const hidden = param.secret || writeOnly;
      const shown = hidden ? '' : held;
      const edited = draft.edits.find((edit) => edit.node === node && edit.id === id)?.values[param.name];
      const state = writeOnly ? 'Cannot be read' : held ? 'Set' : 'Not set';
      return {
        param,
        value: edited ?? shown,
        disabled,
        onChange: (value) =>
          update((old) => ({
            edits: withValue(old.edits, { node, id }, param.name, value === shown ? undefined : value),
          })),
        placeholder: hidden ? state : undefined,
        ...(edited !== undefined && {
          was: hidden ? 'hidden' : describeValue(param.type, held) || 'empty',
          error: checkValue(param, edited),
        }),
      };
    },
  };
}

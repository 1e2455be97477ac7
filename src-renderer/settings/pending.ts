// What has been edited and not yet sent. It may hold secrets, so it is kept in memory alone.
import { create } from 'zustand';
import type { Edit, Plan } from '#shared/model/settings';
import { useConnectionId } from '../state/connection';

export interface SettingsDraft {
  /** The node whose settings are shown. */
  node?: string | undefined;
  /** The id of a setting that the search has led to, until it has been shown. */
  sought?: string | undefined;
  edits: Edit[];
  /** The last plan that was sent, whole or in part. */
  applied?: Plan | undefined;
}

const EMPTY: SettingsDraft = { edits: [] };
const useDrafts = create<Record<string, SettingsDraft>>(() => ({}));

type Change = (draft: SettingsDraft) => Partial<SettingsDraft>;

export function updateDraft(connection: string, change: Change): void {
  useDrafts.setState(({ [connection]: old = EMPTY }) => ({ [connection]: { ...old, ...change(old) } }));
}

/** One connection's. It outlives the panel, so that a look at the alarms loses nothing. */
export function useDraft(): [SettingsDraft, (change: Change) => void] {
  const connection = useConnectionId();
  const draft = useDrafts((drafts) => drafts[connection] ?? EMPTY);
  return [draft, (change) => updateDraft(connection, change)];
}

/** `value` is undefined to go back to what the device has. */
export function withValue(edits: Edit[], { node, id }: Omit<Edit, 'values'>, name: string, value?: string): Edit[] {
  const old = edits.find((edit) => edit.node === node && edit.id === id);
  const { [name]: _replaced, ...others } = old?.values ?? {};
  const values = value === undefined ? others : { ...others, [name]: value };
  return [...edits.filter((edit) => edit !== old), ...(Object.keys(values).length > 0 ? [{ node, id, values }] : [])];
}

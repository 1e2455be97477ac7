import { useEffect, useMemo, useState } from 'react';
import { sheetApi } from '#shared/api/sheet';
import type { CellEdit, SiteSheet } from '#shared/model/sheet';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { follow } from '../state/follow';
import { attempt } from '../ui/toast';

const MOST_UNDONE = 200;
/** The levels change all the time, and need not be drawn as often. */
const REDRAW_MS = 250;

interface History {
  past: { edits: CellEdit[]; before: CellEdit[] }[];
  future: History['past'];
}

/** By connection, so that a look at another panel costs no undo. */
const histories = new Map<string, History>();

export interface Editor {
  sheet: SiteSheet | undefined;
  /** As one step to undo. With `inPlaceOf`, those edits are undone first if they were the last. */
  edit(edits: CellEdit[], inPlaceOf?: CellEdit[]): Promise<void>;
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
  /** What has been sent to a device is not taken back by an undo. */
  forgetHistory(): void;
}

function withEntered(sheet: SiteSheet, edits: readonly CellEdit[]): SiteSheet {
  const rows = sheet.rows.map((row) => {
    const cells = { ...row.cells };
    for (const { column, text } of edits.filter((edit) => edit.row === row.id)) {
      cells[column] = { ...cells[column], entered: text || undefined, mistake: undefined };
    }
    return { ...row, cells };
  });
  return { ...sheet, rows };
}

/** The connection's sheet. An edit shows at once, so that the next key acts on it. */
export function useSheet(): Editor {
  const connection = useConnectionId();
  const [stored, setStored] = useState<SiteSheet>();
  const [underWay, setUnderWay] = useState<CellEdit[][]>([]);
  const [history, setHistory] = useState(() => histories.get(connection) ?? { past: [], future: [] });
  const sheet = useMemo(() => stored && withEntered(stored, underWay.flat()), [stored, underWay]);

  useEffect(
    () =>
      follow({
        fetch: (since, signal) => api(sheetApi.watch, { connection, since }, signal),
        take: ({ changes }) => changes.sheet && setStored(changes.sheet),
        gapMs: REDRAW_MS,
      }),
    [connection],
  );

  const remember = (next: History): void => {
    histories.set(connection, next);
    setHistory(next);
  };

  const send = async (edits: CellEdit[]): Promise<void> => {
    setUnderWay((all) => [...all, edits]);
    await attempt(async () => setStored(await api(sheetApi.edit, { connection, edits })));
    setUnderWay((all) => all.filter((other) => other !== edits));
  };

  const { past, future } = history;
  const [last, next] = [past.at(-1), future.at(-1)];
  return {
    sheet,
    async edit(edits, inPlaceOf) {
      const undone = last && last.edits === inPlaceOf ? last.before : undefined;
      const { rows = [] } = (sheet && withEntered(sheet, undone ?? [])) ?? {};
      const before = edits.map((edit) => ({
        ...edit,
        text: rows.find(({ id }) => id === edit.row)?.cells[edit.column]?.entered ?? '',
      }));
      if (!undone && before.every(({ text }, at) => text === edits[at]?.text)) return;
      remember({ past: [...past.slice(-MOST_UNDONE, undone ? -1 : undefined), { edits, before }], future: [] });
      await send([...(undone ?? []), ...edits]);
    },
    undo:
      last &&
      (() => {
        remember({ past: past.slice(0, -1), future: [...future, last] });
        void send(last.before);
      }),
    redo:
      next &&
      (() => {
        remember({ past: [...past, next], future: future.slice(0, -1) });
        void send(next.edits);
      }),
    forgetHistory: () => remember({ past: [], future: [] }),
  };
}

import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useRef,
  useState,
} from 'react';
import { counted } from '#shared/format';
import { headingOf, type SiteSheet } from '#shared/model/sheet';
import { attempt, toast } from '../ui/toast';
import { CellContent, ClaimsMark, toneOf } from './cells';
import { GridHead } from './grid-head';
import {
  blockOf,
  cellAt,
  clamped,
  copied,
  editAt,
  filled,
  filledDown,
  includes,
  kindAt,
  LEADING,
  only,
  pasted,
  type Selection,
  type Spot,
  textAt,
  toggled,
} from './selection';
import type { Editor } from './use-sheet';

const FAR = 1000;
const MOVES: Record<string, [down: number, across: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -FAR],
  End: [0, FAR],
};
/** A block that starts with these is a table of its own, and is matched as a file is. */
const KEY_HEADING = /^(serial( ?(number|no\.?|nr\.?))?|s\/n|position|rack|rack:slot|slot)$/i;

interface GridProps {
  sheet: SiteSheet;
  editor: Editor;
  selection: Selection;
  locked: boolean;
  onSelect(selection: Selection): void;
  onTable(text: string): void;
}

/** Typing over a cell ends at any arrow. After Enter or F2, the arrows move within the text. */
interface Draft {
  text: string;
  over: boolean;
}

export function Grid({ sheet, editor, selection, locked, onSelect, onTable }: GridProps): ReactNode {
  const { at, end } = selection;
  const id = useId();
  const table = useRef<HTMLTableElement>(null);
  const [draft, setDraft] = useState<Draft>();
  /** The field loses the focus after a key has already ended it. */
  const typing = useRef(false);
  const idOf = ({ row, column }: Spot): string => `${id}-${row}-${column}`;
  const edit: Editor['edit'] = async (edits) => (locked ? undefined : editor.edit(edits));

  const cornerId = idOf(end);
  useEffect(
    () => void document.getElementById(cornerId)?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    [cornerId],
  );
  useEffect(() => table.current?.focus(), []);

  const move = (down: number, across: number, extend = false): void => {
    const from = extend ? end : at;
    const to = clamped(sheet, { row: from.row + down, column: from.column + across });
    onSelect(extend ? { at, end: to } : only(to));
  };

  const begin = (next: Draft): void => {
    if (kindAt(sheet, at) === 'task') return void edit(toggled(sheet, selection));
    if (locked || editAt(sheet, at, '').length === 0) return;
    typing.current = true;
    setDraft(next);
  };

  /** With no `where`, what was typed is dropped. */
  const finish = (where?: Selection): void => {
    if (!typing.current || !draft) return;
    typing.current = false;
    if (where && (draft.over || draft.text !== textAt(sheet, at))) void edit(filled(sheet, where, draft.text));
    setDraft(undefined);
  };

  const keyInField = (event: KeyboardEvent): void => {
    const { key, shiftKey, ctrlKey, metaKey } = event;
    const back = shiftKey ? -1 : 1;
    const isArrow = key === 'ArrowUp' || key === 'ArrowDown' || (draft?.over && key.startsWith('Arrow'));
    const [down = 0, across = 0] =
      key === 'Enter' ? [back, 0] : key === 'Tab' ? [0, back] : isArrow ? (MOVES[key] ?? []) : [];
    event.stopPropagation();
    if (event.nativeEvent.isComposing || (key !== 'Escape' && down === 0 && across === 0)) return;
    event.preventDefault();
    const everywhere = key === 'Enter' && (ctrlKey || metaKey);
    finish(key === 'Escape' ? undefined : everywhere ? selection : only(at));
    table.current?.focus();
    if (!everywhere) move(down, across);
  };

  const actOn = (event: KeyboardEvent): (() => unknown) | undefined => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    // AltGr, which types letters, counts as Ctrl and Alt on Windows.
    const command = (ctrlKey || metaKey) && !altKey;
    const [down, across] = MOVES[key] ?? [];
    const reach = command ? FAR : 1;
    if (down !== undefined && across !== undefined && !altKey)
      return () => move(down * reach, across * reach, shiftKey);
    if (command) {
      const [undo, redo] = locked ? [] : [editor.undo, editor.redo];
      const all = { at: { row: 0, column: 0 }, end: clamped(sheet, { row: FAR, column: FAR }) };
      const commands: Record<string, () => unknown> = {
        a: () => onSelect(all),
        d: () => edit(filledDown(sheet, selection)),
        y: () => redo?.(),
        z: () => (shiftKey ? redo : undo)?.(),
      };
      return commands[key.toLowerCase()];
    }
    if (key === 'Delete' || key === 'Backspace') return () => edit(filled(sheet, selection, ''));
    if (key === 'Enter' || key === 'F2') return () => begin({ text: textAt(sheet, at), over: false });
    if (key === ' ') return () => edit(toggled(sheet, selection));
    return key.length === 1 && altKey === ctrlKey ? () => begin({ text: key, over: true }) : undefined;
  };

  const onClipboard = useEffectEvent((event: ClipboardEvent) => {
    const { type, clipboardData } = event;
    if (document.activeElement !== table.current || !clipboardData) return;
    event.preventDefault();
    if (type !== 'paste') clipboardData.setData('text/plain', copied(sheet, selection));
    if (type === 'cut') void edit(filled(sheet, selection, ''));
    const text = type === 'paste' && !locked ? clipboardData.getData('text/plain') : '';
    if (!text) return;
    const block = blockOf(text);
    if (block.length > 1 && block[0]?.some((heading) => KEY_HEADING.test(heading))) return onTable(text);
    void attempt(async () => {
      const { edits, unused } = pasted(sheet, selection, block);
      if (unused > 0) toast(`${counted(unused, 'value')} fell outside the cells that can be filled in.`, 'warning');
      await edit(edits);
    });
  });

  // With nothing editable in focus, the browser gives these to the document.
  useEffect(() => {
    const leaving = new AbortController();
    for (const type of ['copy', 'cut', 'paste'] as const) {
      document.addEventListener(type, (event) => onClipboard(event), { signal: leaving.signal });
    }
    return () => leaving.abort();
  }, []);

  const propsOf = (spot: Spot) => {
    const isAt = spot.row === at.row && spot.column === at.column;
    return {
      id: idOf(spot),
      'aria-selected': includes(selection, spot),
      'aria-readonly': locked || editAt(sheet, spot, '').length === 0,
      'data-at': isAt || undefined,
      onMouseDown({ shiftKey, button }: MouseEvent) {
        if (button !== 0 || (isAt && draft)) return;
        finish(only(at));
        onSelect(shiftKey ? { at, end: spot } : only(spot));
      },
      onMouseEnter: ({ buttons }: MouseEvent) => buttons === 1 && !draft && onSelect({ at, end: spot }),
      // A click on a task that has been tried shows how it ended, and must not wipe that out.
      onClick: ({ shiftKey }: MouseEvent) =>
        !shiftKey && !cellAt(sheet, spot)?.result && edit(toggled(sheet, only(spot))),
      onDoubleClick: () =>
        !draft && kindAt(sheet, spot) !== 'task' && begin({ text: textAt(sheet, spot), over: false }),
    };
  };

  const field = (label: string): ReactNode => (
    <input
      // biome-ignore lint/a11y/noAutofocus: it opens because the person has begun to type
      autoFocus
      aria-label={label}
      value={draft?.text}
      maxLength={200}
      spellCheck={false}
      onChange={({ target }) => setDraft({ text: target.value, over: draft?.over ?? true })}
      onKeyDown={keyInField}
      onBlur={() => finish(only(at))}
    />
  );

  return (
    <div className="sheet-grid">
      <table
        ref={table}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: this is the pattern for an editable grid
        role="grid"
        aria-label="Sheet"
        aria-multiselectable
        aria-activedescendant={idOf(at)}
        tabIndex={0}
        onKeyDown={(event) => {
          const act = actOn(event);
          if (act) event.preventDefault();
          act?.();
        }}
      >
        <GridHead columns={sheet.columns} />
        <tbody>
          {sheet.rows.map((row, down) => (
            <tr key={row.id}>
              <th scope="row" {...propsOf({ row: down, column: 0 })}>
                {row.position}
              </th>
              <td className="sheet-serial" {...propsOf({ row: down, column: 1 })}>
                {row.id === row.serial && row.serial}
              </td>
              {sheet.columns.map((column, across) => {
                const [cell, props] = [row.cells[column.id], propsOf({ row: down, column: LEADING + across })];
                return (
                  <td
                    key={column.id}
                    {...props}
                    data-kind={cell ? column.kind : 'absent'}
                    data-numeric={column.unit ? true : undefined}
                    data-tone={cell && toneOf(cell)}
                  >
                    {cell && <CellContent cell={cell} column={column} />}
                    {draft && props['data-at'] && field(`${headingOf(column)} of ${row.title}`)}
                  </td>
                );
              })}
              <td {...propsOf({ row: down, column: LEADING + sheet.columns.length })}>
                <ClaimsMark row={row} outdated={sheet.claimsOutdated} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronUp } from 'lucide-react';
import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { type SortKey, sortedBy } from './sort';

export interface Column<Row> {
  id: string;
  label: string;
  /** In pixels, for a table that fills. Columns without one share the rest. */
  width?: number;
  numeric?: boolean | undefined;
  /** The label is only read out, as for a column of buttons. */
  unlabelled?: boolean;
  cell(row: Row): ReactNode;
  /** Makes the column sortable. */
  sortBy?(row: Row): SortKey;
}

interface DataTableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  keyOf(row: Row): string;
  empty: ReactNode;
  /** Takes the height that is left and draws only the rows in sight, one line each. For any number of rows. */
  fill?: boolean;
  /** Keeps the last row in sight, unless the person has scrolled up. */
  tail?: boolean;
  selected?: string | null | undefined;
  /** By a click or the arrow keys. */
  onSelect?(row: Row): void;
}

interface Sort {
  column: string;
  descending: boolean;
}

const ROW_HEIGHT = 28;
const OVERSCAN = 3;
/** In a narrow pane the table scrolls sideways rather than squeeze a column to nothing. */
const LEAST_WIDTH = 120;
const PAGE_ROWS = 10;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE_ROWS,
  PageUp: -PAGE_ROWS,
  End: Infinity,
  Home: -Infinity,
};

/** In pixels, with the heading. */
export function heightOfRows(rows: number): number {
  return (rows + 1) * ROW_HEIGHT;
}

function Heading<Row>(props: { column: Column<Row>; sort: Sort | null; onSort(sort: Sort | null): void }): ReactNode {
  const { id, label, width, numeric, unlabelled, sortBy } = props.column;
  const sort = props.sort?.column === id ? props.sort : null;
  const next = sort?.descending ? null : { column: id, descending: sort !== null };
  return (
    <th
      scope="col"
      style={{ width }}
      data-numeric={numeric || undefined}
      aria-sort={sort ? (sort.descending ? 'descending' : 'ascending') : undefined}
    >
      {sortBy ? (
        <button type="button" onClick={() => props.onSort(next)}>
          {label}
          {sort && (sort.descending ? <ChevronDown /> : <ChevronUp />)}
        </button>
      ) : (
        <span className={unlabelled ? 'unseen' : undefined}>{label}</span>
      )}
    </th>
  );
}

function Gap({ rows }: { rows: number }): ReactNode {
  return rows > 0 && <tbody aria-hidden className="table-gap" style={{ height: rows * ROW_HEIGHT }} />;
}

export function DataTable<Row>(props: DataTableProps<Row>): ReactNode {
  const { label, columns, keyOf, empty, fill = false, tail, selected, onSelect } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const atEnd = useRef(true);
  const [sort, setSort] = useState<Sort | null>(null);
  const sortBy = columns.find((column) => column.id === sort?.column)?.sortBy;
  const rows = useMemo(
    () => (sortBy ? sortedBy(props.rows, sortBy, sort?.descending) : props.rows),
    [props.rows, sortBy, sort],
  );

  const virtualizer = useVirtualizer({
    enabled: fill,
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: ROW_HEIGHT,
    overscan: OVERSCAN,
  });
  const inSight = virtualizer.getVirtualItems();
  const first = fill ? (inSight[0]?.index ?? 0) : 0;
  const places = Math.ceil((virtualizer.scrollRect?.height ?? 0) / ROW_HEIGHT) + 2 * OVERSCAN + 2;
  const shown = fill ? rows.slice(first, first + inSight.length) : rows;

  useLayoutEffect(() => {
    if (tail && atEnd.current && rows.length > 0) scroller.current?.scrollTo({ top: heightOfRows(rows.length) });
  }, [tail, rows]);

  // Also after a click, since a detail that opens below may cover the row.
  const reveal = useEffectEvent((key: string): void => {
    const at = rows.findIndex((row) => keyOf(row) === key);
    const box = scroller.current;
    if (!fill) document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: 'nearest' });
    else if (box && at >= 0) {
      box.scrollTop = Math.min(at * ROW_HEIGHT, Math.max(box.scrollTop, heightOfRows(at + 1) - box.clientHeight));
    }
  });
  useEffect(() => void (selected && reveal(selected)), [selected]);

  const move = (event: KeyboardEvent): void => {
    const step = MOVES[event.key];
    if (!step || event.target !== event.currentTarget) return;
    event.preventDefault();
    const from = rows.findIndex((row) => keyOf(row) === selected);
    const to = Math.min(rows.length - 1, Math.max(0, from < 0 && Math.abs(step) === 1 ? first : from + step));
    const row = rows[to];
    if (row !== undefined) onSelect?.(row);
  };

  const minWidth = fill ? columns.reduce((sum, { width = LEAST_WIDTH }) => sum + width, 0) : undefined;
  const active = shown.findIndex((row) => keyOf(row) === selected);
  const selectable = onSelect && {
    role: 'grid',
    onKeyDown: move,
    'aria-activedescendant': active < 0 ? undefined : `${id}-${first + active}`,
  };

  return (
    <div
      ref={scroller}
      className="table"
      data-fill={fill || undefined}
      onScroll={({ currentTarget: box }) => {
        atEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < ROW_HEIGHT;
      }}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it or move its selection */}
      <table aria-label={label} aria-rowcount={rows.length + 1} tabIndex={0} style={{ minWidth }} {...selectable}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map((column) => (
              <Heading key={column.id} column={column} sort={sort} onSort={setSort} />
            ))}
          </tr>
        </thead>
        <Gap rows={first} />
        <tbody>
          {shown.map((row, at) => (
            <tr
              // In a long list, a row that leaves the view lends its elements to one that enters.
              key={fill ? (first + at) % places : keyOf(row)}
              id={`${id}-${first + at}`}
              aria-rowindex={first + at + 2}
              aria-selected={onSelect && at === active}
              onClick={onSelect && (() => onSelect(row))}
            >
              {columns.map((column) => (
                <td key={column.id} data-numeric={column.numeric || undefined}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
        <Gap rows={rows.length - first - shown.length} />
      </table>
      {rows.length === 0 && <div className="table-empty">{empty}</div>}
    </div>
  );
}

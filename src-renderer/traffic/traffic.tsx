import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import type { Catalog } from '#shared/catalog/types';
import { choices } from '#shared/catalog/values';
import type { TrafficEntry } from '#shared/exchange';
import { formatCount, formatTime } from '#shared/format';
import { readReply, readReport } from '../commands/reading';
import { Phrases, ReplyView } from '../commands/reply-view';
import { useCatalog } from '../state/catalog';
import { useFeed } from '../state/feed';
import { Toned } from '../ui/badge';
import { Raw } from '../ui/card';
import { type Column, DataTable } from '../ui/data-table';
import { Detail } from '../ui/detail';
import { SearchInput, Select } from '../ui/fields';
import { Await } from '../ui/states';
import { holdsWords } from '../ui/words';
import { type Row, rowOf, SENDERS } from './rows';

const MOST_ROWS = 5000;

const KINDS = choices({
  '': 'Everything',
  typed: 'Typed by you',
  panel: 'Asked by panels',
  job: 'Sent by tasks',
  report: 'Sent unasked',
  failed: 'Failed',
});

function Reply({ row: { sender, reply, failed } }: { row: Row }): ReactNode {
  if (failed) return <Toned tone="bad">{reply}</Toned>;
  if (reply === '') return <span className="muted">Done, with no text</span>;
  return sender === 'note' ? reply : <code>{reply}</code>;
}

const COLUMNS: Column<Row>[] = [
  { id: 'time', label: 'Time', width: 80, cell: ({ entry }) => <span className="moment">{formatTime(entry.at)}</span> },
  {
    id: 'sender',
    label: 'From',
    width: 62,
    cell: ({ sender }) => <span className={sender === 'panel' ? 'muted' : undefined}>{SENDERS[sender]}</span>,
  },
  { id: 'command', label: 'Command', width: 164, cell: ({ command }) => <code>{command}</code> },
  { id: 'reply', label: 'Reply', cell: (row) => <Reply row={row} /> },
  {
    id: 'took',
    label: 'ms',
    width: 60,
    numeric: true,
    cell: ({ entry }) => entry.type === 'exchange' && formatCount(Math.round(entry.durationMs)),
  },
];

function Explained({ catalog, entry }: { catalog: Catalog; entry: TrafficEntry }): ReactNode {
  if (entry.type === 'note') return <p>{entry.text}</p>;
  const { about, phrases } =
    entry.type === 'report'
      ? readReport(catalog, entry.line, entry.data)
      : readReply(catalog, entry.command, entry.data);
  return (
    <>
      {about && <p className="muted">{about}</p>}
      {entry.type === 'exchange' && <ReplyView catalog={catalog} exchange={entry} />}
      {entry.type === 'report' && <Phrases phrases={phrases} />}
      {entry.type === 'report' && <Raw>{entry.line}</Raw>}
    </>
  );
}

/** Every exchange on the line, the panels' own too. */
export function Traffic(): ReactNode {
  const { items, dropped } = useFeed(connectionApi.traffic, MOST_ROWS);
  const catalog = useCatalog();
  const [typed, setTyped] = useState('');
  const query = useDeferredValue(typed);
  const [kind, setKind] = useState('');
  const [selected, select] = useState<Row>();
  const rows = useMemo(() => {
    const matches = holdsWords(query);
    return items
      .map((entry, at) => rowOf(entry, dropped + at))
      .filter(({ sender, failed }) => kind === '' || kind === sender || (kind === 'failed' && failed))
      .filter(({ command, reply }) => query === '' || matches(`${command} ${reply}`.toLowerCase()));
  }, [items, dropped, query, kind]);

  return (
    <>
      <search className="toolbar" aria-label="Filter the traffic">
        <SearchInput label="Search the traffic" value={typed} onChange={setTyped} />
        <Select aria-label="Show" choices={KINDS} value={kind} onChange={setKind} />
      </search>
      <DataTable<Row>
        fill
        tail={!selected}
        label="Traffic"
        columns={COLUMNS}
        rows={rows}
        keyOf={({ key }) => key}
        empty={items.length > 0 ? 'Nothing matches.' : 'No command has been sent yet.'}
        selected={selected?.key}
        onSelect={select}
      />
      {selected && (
        <Detail
          label="Exchange"
          title={<code className="clip">{selected.command || SENDERS[selected.sender]}</code>}
          onClose={() => select(undefined)}
        >
          <Await loaded={catalog}>{(value) => <Explained catalog={value} entry={selected.entry} />}</Await>
        </Detail>
      )}
    </>
  );
}

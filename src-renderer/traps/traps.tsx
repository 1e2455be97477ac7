import './traps.css';
import { type ReactNode, useEffect, useState } from 'react';
import { trapsApi } from '#shared/api/traps';
import { formatDuration, formatTime } from '#shared/format';
import { TRAPS_PANEL, type Trap, trapName } from '#shared/model/trap';
import { api } from '../state/api';
import { follow } from '../state/follow';
import { type Column, DataTable } from '../ui/data-table';
import { Detail } from '../ui/detail';
import { Facts } from '../ui/facts';
import { PanelJobs } from '../ui/panel';
import { ReceiverBar } from './receiver-bar';

const MOST_ROWS = 2000;
/** Bounds the window's share of a flood of the largest packets. */
const MOST_CHARACTERS = 4_000_000;
const SUMMARY_LENGTH = 200;

interface Row extends Trap {
  key: string;
  size: number;
}

const COLUMNS: Column<Row>[] = [
  { id: 'time', label: 'Time', width: 80, cell: ({ at }) => <span className="moment">{formatTime(at)}</span> },
  { id: 'from', label: 'From', width: 120, cell: ({ from }) => from },
  { id: 'trap', label: 'Trap', width: 210, cell: (trap) => trapName(trap) ?? <code>{trap.oid}</code> },
  {
    id: 'values',
    label: 'Values',
    cell: ({ values }) =>
      values
        .map(({ value }) => value)
        .join(', ')
        .slice(0, SUMMARY_LENGTH),
  },
];

function newest(rows: Row[]): Row[] {
  let size = 0;
  const tooOld = rows.findLastIndex((row, at) => {
    size += row.size;
    return size > MOST_CHARACTERS || rows.length - at > MOST_ROWS;
  });
  return rows.slice(tooOld + 1);
}

function useTraps(): Row[] {
  const [rows, setRows] = useState<Row[]>([]);
  useEffect(() => {
    let held: Row[] = [];
    return follow({
      fetch: (since, signal) => api(trapsApi.received, { since }, signal),
      take({ items, cursor }) {
        const first = cursor - items.length;
        const added = items.map((trap, at) => ({
          ...trap,
          key: String(first + at),
          size: JSON.stringify(trap).length,
        }));
        held = newest([...held, ...added]);
        setRows(held);
      },
    });
  }, []);
  return rows;
}

function TrapDetail({ trap, onClose }: { trap: Trap; onClose(): void }): ReactNode {
  const facts = [
    { id: 'kind', label: 'Sent as', text: `${trap.kind}, from ${trap.from}` },
    { id: 'uptime', label: 'Its agent has run for', text: formatDuration(trap.uptimeS * 1000) },
    ...trap.values.map(({ oid, value }, at) => ({ id: String(at), label: oid, text: String(value ?? 'No value') })),
  ];
  return (
    <Detail label="Trap" title={<span className="clip">{trapName(trap) ?? trap.oid}</span>} onClose={onClose}>
      <Facts facts={facts} />
    </Detail>
  );
}

function Traps(): ReactNode {
  const rows = useTraps();
  const [selected, select] = useState<Row>();
  return (
    <>
      <ReceiverBar />
      <DataTable<Row>
        fill
        tail={!selected}
        label="Traps"
        columns={COLUMNS}
        rows={rows}
        keyOf={({ key }) => key}
        empty="No trap has come. Craftport listens only once you press Listen, and only on that address."
        selected={selected?.key}
        onSelect={select}
      />
      {selected && <TrapDetail trap={selected} onClose={() => select(undefined)} />}
    </>
  );
}

export function TrapsPage(): ReactNode {
  return (
    <>
      <div className="toolbar">
        <h1>SNMP traps</h1>
      </div>
      <Traps />
    </>
  );
}

export function TrapsOfDevice(): ReactNode {
  return (
    <>
      <div className="trap-jobs stack">
        <PanelJobs panel={TRAPS_PANEL} />
      </div>
      <Traps />
    </>
  );
}

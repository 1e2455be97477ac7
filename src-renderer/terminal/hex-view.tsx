import { Eraser, Pause } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useEffect, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import { badInput } from '#shared/problem';
import { parseHex, stampOf } from '#shared/terminal';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { follow } from '../state/follow';
import { useTask } from '../state/load';
import { Button, IconButton } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';
import { TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { type HexRow, hexOf, lettersOf, withChunks } from './hex-dump';

const MOST_SENT_BYTES = 4096;

const COLUMNS: Column<HexRow>[] = [
  { id: 'time', label: 'Time', width: 96, cell: ({ at }) => <code className="muted">{stampOf(at)}</code> },
  { id: 'direction', label: 'Way', width: 40, cell: ({ direction }) => <code data-way={direction}>{direction}</code> },
  {
    id: 'hex',
    label: 'Bytes',
    width: 340,
    cell: ({ bytes, direction }) => <code data-way={direction}>{hexOf(bytes)}</code>,
  },
  { id: 'text', label: 'Text', cell: ({ bytes, direction }) => <code data-way={direction}>{lettersOf(bytes)}</code> },
];

function HexSender({ children }: { children: ReactNode }): ReactNode {
  const connection = useConnectionId();
  const [text, setText] = useState('');
  const sending = useTask(async () => {
    const bytes = parseHex(text);
    if (!bytes)
      throw badInput('Those are not bytes in hex, so nothing was sent.', 'Write two digits for each: 41 54 0D.');
    if (bytes.length > MOST_SENT_BYTES)
      throw badInput(`That is more than ${MOST_SENT_BYTES} bytes.`, 'Send them as a file.');
    await api(connectionApi.type, { connection, bytes });
  });
  const submitted = (event: SubmitEvent): void => {
    event.preventDefault();
    void sending.run();
  };
  return (
    <>
      <form className="toolbar" aria-label="Send hex" onSubmit={submitted}>
        <span className="grow">
          <TextInput
            className="mono"
            aria-label="Bytes to send"
            placeholder="Bytes to send: 41 54 0D"
            value={text}
            onChange={setText}
          />
        </span>
        <Button type="submit">Send bytes</Button>
        {children}
      </form>
      {sending.problem && <ProblemNotice problem={sending.problem} />}
    </>
  );
}

/** Every byte on the line, the panels' too, with secrets masked. */
export function HexView(): ReactNode {
  const connection = useConnectionId();
  const [rows, setRows] = useState<HexRow[]>([]);
  const [held, setHeld] = useState<HexRow[]>();
  useEffect(
    () =>
      follow({
        fetch: (since, signal) => api(connectionApi.wire, { connection, since }, signal),
        take: ({ items }) => setRows((before) => withChunks(before, items)),
      }),
    [connection],
  );
  const clear = (): void => {
    setRows([]);
    setHeld(undefined);
  };

  return (
    <div className="fill hex-view">
      <HexSender>
        <IconButton
          icon={Pause}
          label="Hold the view still"
          aria-pressed={Boolean(held)}
          onClick={() => setHeld(held ? undefined : rows)}
        />
        <IconButton icon={Eraser} label="Clear the view" onClick={clear} />
      </HexSender>
      <DataTable
        fill
        tail
        label="Bytes on the line"
        columns={COLUMNS}
        rows={held ?? rows}
        keyOf={({ number }) => String(number)}
        empty="No bytes yet."
      />
    </div>
  );
}

import './visits.css';
import { FolderOpen, History, NotebookPen, Play, Trash2 } from 'lucide-react';
import { type ReactNode, useDeferredValue, useEffect, useEffectEvent, useState } from 'react';
import { visitsApi } from '#shared/api/visits';
import { counted, formatDuration } from '#shared/format';
import { describeStrikes, siteOf, type Visit, type VisitList } from '#shared/model/visit';
import { api } from '../state/api';
import { useLoad } from '../state/load';
import { useView } from '../state/view';
import { Badge } from '../ui/badge';
import { Button, IconButton } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';
import { Detail } from '../ui/detail';
import { Checkbox, SearchInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { Await, Empty } from '../ui/states';
import { attempt, toast } from '../ui/toast';
import { addNote, importVisit, momentOf, removeNote, removeVisit } from './operations';
import { reloadReplay, showVisit, VISITS_PAGE } from './showing';
import { TaskButton, VisitButtons } from './visit-buttons';

const MOST_UNREADABLE_SHOWN = 3;

const lengthOf = ({ startedAt, endedAt }: Visit): number => endedAt - startedAt;

function Marks({ visit: { state, simulated, strikes } }: { visit: Visit }): ReactNode {
  return (
    <span className="row">
      {state === 'recording' && <Badge tone="good">Recording</Badge>}
      {state === 'cut-off' && (
        <Badge tone="warning" title="Craftport stopped before the connection was closed">
          Cut off
        </Badge>
      )}
      {simulated && <Badge tone="info">Simulated</Badge>}
      {strikes && <Badge title={describeStrikes(strikes)}>Text struck</Badge>}
    </span>
  );
}

function plain(label: string, width: number | undefined, of: (visit: Visit) => string | number | null): Column<Visit> {
  return { id: label, label, width, cell: of, sortBy: of };
}

const COLUMNS: Column<Visit>[] = [
  plain('Began', 140, ({ startedAt }) => momentOf(startedAt)),
  plain('Site', undefined, siteOf),
  plain('Serial number', 150, ({ identity }) => identity.serial),
  plain('Technician', 140, ({ technician }) => technician),
  { ...plain('Length', 100, lengthOf), numeric: true, cell: (visit) => formatDuration(lengthOf(visit)) },
  { ...plain('Alarms left', 100, ({ openAlarms }) => openAlarms), numeric: true },
  { ...plain('Changes', 84, ({ changes }) => changes), numeric: true },
  { ...plain('Notes', 70, ({ notes }) => notes.length), numeric: true },
  { id: 'marks', label: 'Remarks', unlabelled: true, width: 190, cell: (visit) => <Marks visit={visit} /> },
];

function VisitDetail({ visit, onChange, onClose }: { visit: Visit; onChange(): void; onClose(): void }): ReactNode {
  const { id, target, notes, state } = visit;
  const change = (work: () => Promise<void>) => () => attempt(() => work().then(onChange));
  const struck = (): void => {
    reloadReplay(id);
    onChange();
  };
  return (
    <Detail label="Visit" title={`${siteOf(visit)}, ${momentOf(visit.startedAt)}`} onClose={onClose}>
      <div className="row wrap">
        <Button variant="primary" icon={Play} onClick={() => showVisit(id)}>
          Replay
        </Button>
        <VisitButtons visit={id} onNamed={onChange} onStruck={struck} />
        <Button icon={NotebookPen} onClick={change(() => addNote(id))}>
          Add a note…
        </Button>
        <span className="grow" />
        <Button
          icon={Trash2}
          disabled={state === 'recording'}
          title={state === 'recording' ? 'Close its connection first' : undefined}
          onClick={change(() => removeVisit(visit))}
        >
          Delete…
        </Button>
      </div>
      <p className="muted">
        Over {target}. Kept in the folder <code>visits/{id}</code>.
      </p>
      <ul className="visit-notes" aria-label="Notes" hidden={notes.length === 0}>
        {notes.map((note) => (
          <li key={note.id}>
            <span className="muted nowrap">{momentOf(note.at)}</span>
            <span className="grow">{note.text}</span>
            <IconButton small icon={Trash2} label="Delete this note" onClick={change(() => removeNote(id, note))} />
          </li>
        ))}
      </ul>
    </Detail>
  );
}

function Unreadable({ unreadable, onChange }: Pick<VisitList, 'unreadable'> & { onChange(): void }): ReactNode {
  return (
    <div className="strips">
      {unreadable.slice(0, MOST_UNREADABLE_SHOWN).map(({ id, problem }) => (
        <ProblemNotice
          key={id}
          tone="warning"
          problem={problem}
          actions={
            <Button small onClick={() => attempt(() => removeVisit(id).then(onChange))}>
              Delete…
            </Button>
          }
        />
      ))}
    </div>
  );
}

export function VisitsPage(): ReactNode {
  const [typed, setTyped] = useState('');
  const query = useDeferredValue(typed);
  const [traffic, setTraffic] = useState(false);
  const [selected, select] = useState<string | null>(null);
  const inFront = useView(({ tab }) => tab?.kind === 'page' && tab.name === VISITS_PAGE);
  const list = useLoad((signal) => api(visitsApi.list, { query, traffic }, signal));
  // Reloading, unlike a new key, keeps the old rows on screen until the new ones are there.
  const reload = useEffectEvent((_search: string) => list.reload());
  useEffect(() => void (inFront && reload(`${traffic} ${query}`)), [inFront, query, traffic]);

  const open = async (): Promise<void> => {
    const added = await importVisit();
    if (!added) return;
    toast(`Added ${siteOf(added)}, ${momentOf(added.startedAt)}.`);
    setTyped('');
    select(added.id);
    list.reload();
  };
  const empty = query ? (
    <Empty title="No visit holds those words" />
  ) : (
    <Empty icon={History} title="No visit yet">
      <p>Every connection is recorded by itself, and will be listed here.</p>
    </Empty>
  );

  return (
    <>
      <div className="toolbar visits-head">
        <h1>Past visits</h1>
        <SearchInput label="Search by site, serial number, date, alarm or note" value={typed} onChange={setTyped} />
        <Checkbox label="Also search commands and replies" value={traffic} onChange={setTraffic} />
        <span className="grow" />
        <span className="muted" role="status">
          {list.kind === 'ready' && counted(list.value.visits.length, 'visit')}
        </span>
        <TaskButton icon={FolderOpen} run={open}>
          Open a zip…
        </TaskButton>
      </div>
      <Await loaded={list}>
        {({ visits, unreadable }) => {
          const visit = visits.find(({ id }) => id === selected);
          return (
            <>
              <Unreadable unreadable={unreadable} onChange={list.reload} />
              <DataTable
                fill
                label="Visits"
                columns={COLUMNS}
                rows={visits}
                keyOf={({ id }) => id}
                empty={empty}
                selected={selected}
                onSelect={({ id }) => select(id)}
              />
              {visit && <VisitDetail visit={visit} onChange={list.reload} onClose={() => select(null)} />}
            </>
          );
        }}
      </Await>
    </>
  );
}

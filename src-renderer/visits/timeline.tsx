import { type ReactNode, useMemo, useState } from 'react';
import { formatTime } from '#shared/format';
import { verdictOn } from '#shared/model/finding';
import { describeOutcome, OUTCOME_LABELS } from '#shared/model/outcome';
import { countBy, type Recording, SiteHistory } from '#shared/model/recording';
import { OUTCOME_WORDS } from '#shared/model/run';
import { describeChange } from '#shared/model/settings';
import type { SiteNode } from '#shared/model/site';
import type { VisitEvent } from '#shared/model/visit';
import { type Column, DataTable } from '../ui/data-table';

interface Happening {
  key: string;
  at: number;
  kind: string;
  text: string;
}

function wordsOf(event: VisitEvent, nodes: readonly SiteNode[]): [kind: string, text: string] {
  switch (event.type) {
    case 'arrival':
      return ['Alarms', `${event.alarms.length} open on arrival`];
    case 'raised':
    case 'cleared': {
      const { title, node } = event.alarm;
      const where = nodes.find(({ id }) => id === node)?.name ?? node;
      return [`Alarm ${event.type}`, where ? `${title}, ${where}` : title];
    }
    case 'command':
      return [event.typed ? 'Typed' : 'Sent', `${event.command}${event.refusal === null ? '' : ` (${event.refusal})`}`];
    case 'setting':
      return [
        'Setting',
        `${event.change.label}: ${event.change.fields.map(describeChange).join(', ')}. ${event.outcome}`,
      ];
    case 'read-back':
      return [OUTCOME_LABELS[event.outcome], `${event.command}: ${event.text}`];
    case 'job':
      return [
        event.ok ? 'Task done' : 'Task failed',
        `${event.title}. ${describeOutcome(event.outcome, event.message)}`,
      ];
    case 'check':
      return ['Site check', verdictOn(event.findings).text];
    case 'note':
      return ['Note', event.text];
    case 'gap':
      return ['Gap', event.text];
  }
}

function happeningsOf({ events, traffic, runs, frames }: Recording): Happening[] {
  const { nodes } = new SiteHistory(frames).at();
  const all: (readonly [at: number, kind: string, text: string])[] = [
    ...traffic.flatMap((entry) => (entry.type === 'note' ? [[entry.at, 'Connection', entry.text] as const] : [])),
    ...events.map((event) => [event.at, ...wordsOf(event, nodes)] as const),
    ...runs
      .flatMap(({ steps }) => steps)
      .flatMap(({ at, title, outcome }) =>
        at === null || outcome === 'not-needed' ? [] : [[at, 'Step', `${title}: ${OUTCOME_WORDS[outcome]}`] as const],
      ),
  ];
  return all
    .sort(([one], [other]) => one - other)
    .map(([at, kind, text], index) => ({ key: `${index}`, at, kind, text }));
}

const COLUMNS: Column<Happening>[] = [
  { id: 'time', label: 'Time', width: 80, cell: ({ at }) => <span className="moment">{formatTime(at)}</span> },
  { id: 'kind', label: 'What', width: 112, cell: ({ kind }) => kind },
  { id: 'text', label: 'Detail', cell: ({ text }) => <span title={text}>{text}</span> },
];

/** The panels are recorded twice a second, so they show the effect of something this much later. */
const SETTLE_MS = 500;

/** All that happened in the visit. Choosing a row moves the replay to it. */
export function Timeline(props: { recording: Recording; at: number; onChange(at: number): void }): ReactNode {
  const { recording, at, onChange } = props;
  const rows = useMemo(() => happeningsOf(recording), [recording]);
  // Several rows may share a moment, and the arrow keys must reach each.
  const [chosen, choose] = useState<{ key: string; at: number }>();
  const moveTo = (row: Happening): void => {
    const moment = Math.max(recording.startedAt, Math.min(recording.endedAt, row.at + SETTLE_MS));
    choose({ key: row.key, at: moment });
    onChange(moment);
  };
  return (
    <DataTable
      fill
      label="Timeline"
      columns={COLUMNS}
      rows={rows}
      keyOf={({ key }) => key}
      empty="Nothing happened."
      selected={chosen?.at === at ? chosen.key : rows[countBy(rows, at) - 1]?.key}
      onSelect={moveTo}
    />
  );
}

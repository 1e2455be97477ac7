import { type ReactNode, useMemo, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import { counted, formatCount, formatDuration, formatMoment } from '#shared/format';
import { type Alarm, SEVERITIES } from '#shared/model/site';
import { useSite, useStatus } from '../state/connection';
import { useFeed } from '../state/feed';
import { type NameOf, useNodeNames } from '../state/node-names';
import { Code, SeverityMark, Unknown } from '../ui/badge';
import { Raw } from '../ui/card';
import { type Column, DataTable } from '../ui/data-table';
import { Detail } from '../ui/detail';
import { Facts } from '../ui/facts';
import { Unread } from '../ui/panel';
import { ProgressBar } from '../ui/progress';
import { AlarmActions } from './alarm-actions';
import { AlarmStory } from './alarm-story';
import { type Episode, episodesOf, instantOf, isUncleared } from './episodes';
import { useFiltered } from './filter-bar';

const MOST_ENTRIES = 100_000;

function Outcome({ episode }: { episode: Episode }): ReactNode {
  if (isUncleared(episode)) return <strong>Not cleared</strong>;
  if (!episode.clear) return null;
  return episode.lastedMs === null ? 'Cleared' : formatDuration(episode.lastedMs);
}

const TIMES: Column<Episode> = {
  id: 'times',
  label: 'Times',
  width: 68,
  numeric: true,
  cell: ({ repeats }) => formatCount(repeats?.times ?? 1),
  sortBy: ({ repeats }) => repeats?.times ?? 1,
};

function columnsOf(nameOf: NameOf, counting: boolean): Column<Episode>[] {
  return [
    {
      id: 'time',
      label: counting ? 'Last time' : 'Time',
      width: 160,
      cell: ({ entry }) => (entry.time ? <span className="moment">{formatMoment(entry.time)}</span> : <Unknown />),
      sortBy: ({ entry }) => instantOf(entry),
    },
    {
      id: 'severity',
      label: 'Severity',
      width: 96,
      cell: ({ entry }) => <SeverityMark severity={entry.severity} />,
      sortBy: ({ entry }) => SEVERITIES.indexOf(entry.severity),
    },
    {
      id: 'node',
      label: 'Node',
      width: 124,
      cell: ({ entry }) => nameOf(entry.node),
      sortBy: ({ entry }) => nameOf(entry.node),
    },
    {
      id: 'alarm',
      label: 'Alarm',
      cell: ({ entry }) => (
        <span title={entry.text}>
          {entry.title} <Code>{entry.code}</Code>
        </span>
      ),
      sortBy: ({ entry }) => entry.title,
    },
    ...(counting ? [TIMES] : []),
    {
      id: 'lasted',
      label: 'Cleared after',
      width: 104,
      numeric: true,
      cell: (episode) => <Outcome episode={episode} />,
      sortBy: ({ lastedMs }) => lastedMs,
    },
  ];
}

function Entry({ alarm, verb }: { alarm: Alarm; verb: string }): ReactNode {
  const { time, event, raw } = alarm;
  return (
    <>
      <div className="row">
        <span className="grow">
          <strong>{verb}</strong> {time && formatMoment(time)}{' '}
          {event !== null && <span className="muted">· event {event}</span>}
        </span>
        <AlarmActions alarm={alarm} />
      </div>
      {raw && <Raw>{raw}</Raw>}
    </>
  );
}

function EpisodeDetail({
  episode: { entry, clear, repeats },
  onClose,
}: {
  episode: Episode;
  onClose(): void;
}): ReactNode {
  const nameOf = useNodeNames();
  const title = (
    <>
      <SeverityMark severity={entry.severity} /> {entry.title} <span className="muted">{nameOf(entry.node)}</span>
    </>
  );
  return (
    <Detail label="Log entry" title={title} onClose={onClose}>
      <AlarmStory alarm={entry} />
      {repeats && repeats.times > 1 && (
        <p>
          This is the last of {formatCount(repeats.times)}.{' '}
          {repeats.first.time && `The first was on ${formatMoment(repeats.first.time)}.`}
        </p>
      )}
      <Entry alarm={entry} verb={entry.severity === 'cleared' ? 'Cleared' : entry.condition ? 'Raised' : 'Logged'} />
      {clear && <Entry alarm={clear} verb="Cleared" />}
      {entry.details && <Facts facts={entry.details} />}
    </Detail>
  );
}

function LogStatus({ shown, all }: { shown: number; all: number }): ReactNode {
  const { read, total } = useSite(({ alarmLog }) => alarmLog ?? { read: 0, total: null });
  const paused = useStatus((status) => status.paused);
  return (
    <div className="list-foot">
      <span className="grow" role="status">
        {shown === all ? counted(all, 'row') : `${formatCount(shown)} of ${counted(all, 'row')}`}
      </span>
      {total !== null && read < total ? (
        <>
          {paused ? 'Paused at' : 'Reading:'} {formatCount(read)} of {counted(total, 'entry', 'entries')}
          <ProgressBar label="Reading the log" fraction={read / total} />
        </>
      ) : (
        read > 0 && `${counted(read, 'entry', 'entries')} read · times are the device's`
      )}
    </div>
  );
}

export function AlarmLog(): ReactNode {
  const { items } = useFeed(connectionApi.alarmLog, MOST_ENTRIES);
  const episodes = useMemo(() => episodesOf(items), [items]);
  const [shown, toolbar] = useFiltered(episodes, 'alarm log');
  const nameOf = useNodeNames();
  const counting = shown[0]?.repeats !== undefined;
  const columns = useMemo(() => columnsOf(nameOf, counting), [nameOf, counting]);
  const [selected, select] = useState<string | null>(null);
  const episode = useMemo(
    () => [shown, episodes].map((list) => list.find(({ entry }) => entry.key === selected)).find(Boolean),
    [shown, episodes, selected],
  );
  const none = useSite(({ alarmLog }) => alarmLog?.total === 0);
  const empty = none ? 'The log is empty.' : <Unread panel="alarms/log">The log is empty.</Unread>;

  return (
    <>
      {toolbar}
      <DataTable
        fill
        label="Alarm log"
        columns={columns}
        rows={shown}
        keyOf={({ entry }) => entry.key}
        empty={episodes.length > 0 ? 'No entry matches.' : empty}
        selected={selected}
        onSelect={({ entry }) => select(entry.key)}
      />
      {episode && <EpisodeDetail episode={episode} onClose={() => select(null)} />}
      <LogStatus shown={shown.length} all={episodes.length} />
    </>
  );
}

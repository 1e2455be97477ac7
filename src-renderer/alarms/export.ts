import { type CsvCell, csvOf } from '#shared/csv';
import { capitalised, formatMoment } from '#shared/format';
import type { NameOf } from '../state/node-names';
import type { Episode } from './episodes';

export function alarmsCsv(episodes: readonly Episode[], nameOf: NameOf): string {
  const columns: Record<string, (episode: Episode) => CsvCell> = {
    Time: ({ entry }) => entry.time && formatMoment(entry.time),
    Severity: ({ entry }) => capitalised(entry.severity),
    Node: ({ entry }) => nameOf(entry.node),
    'Node ID': ({ entry }) => entry.node,
    Alarm: ({ entry }) => entry.title,
    Code: ({ entry }) => entry.code,
    "Device's text": ({ entry }) => entry.text,
    Event: ({ entry }) => entry.event,
    Acknowledged: ({ entry }) => (entry.acknowledged === undefined ? null : entry.acknowledged ? 'Yes' : 'No'),
    Cleared: ({ clear }) => clear?.time && formatMoment(clear.time),
    'Clear event': ({ clear }) => clear?.event,
    'Lasted (s)': ({ lastedMs }) => (lastedMs === null ? null : lastedMs / 1000),
  };
  const cells = Object.values(columns);
  return csvOf(
    Object.keys(columns),
    episodes.map((episode) => cells.map((cell) => cell(episode))),
  );
}

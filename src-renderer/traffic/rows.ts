import type { Origin, TrafficEntry } from '#shared/exchange';

export type Sender = Origin | 'report' | 'note';

export const SENDERS: Record<Sender, string> = {
  typed: 'You',
  panel: 'Panel',
  job: 'Task',
  report: 'Device',
  note: 'Note',
};

export interface Row {
  key: string;
  entry: TrafficEntry;
  sender: Sender;
  command: string;
  reply: string;
  failed: boolean;
}

export function rowOf(entry: TrafficEntry, place: number): Row {
  const row = { key: String(place), entry, command: '', failed: false };
  if (entry.type === 'note') return { ...row, sender: 'note', reply: entry.text };
  if (entry.type === 'report') return { ...row, sender: 'report', reply: entry.line };
  const { origin, command, node, lines, error } = entry;
  return {
    ...row,
    sender: origin,
    command: node && !command.includes(node) ? `${command} → ${node}` : command,
    reply: error?.message ?? lines.join(' ↵ '),
    failed: error !== null,
  };
}

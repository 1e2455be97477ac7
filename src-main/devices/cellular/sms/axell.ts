// Alarms and heartbeats that Axell controllers have sent to this modem.
import { formatTime } from '#shared/format';
import type { Message } from '#shared/model/messages';
import type { Alarm, Table, TableRow } from '#shared/model/site';
import { guideTo } from '../../sms/alarm-guide';
import { type AlarmMessage, parseAxellMessage } from '../../sms/repeater-messages';

export interface RepeaterNews {
  /** Every raise and clear, oldest first. */
  log: Alarm[];
  /** Those that no later message has cleared. */
  open: Alarm[];
  heartbeats: Table[];
  /** Who sent each alarm, by its key. */
  senders: Map<string, string>;
}

const NUMBER = /^\+?\d+$/;

function alarmOf(sent: AlarmMessage, { party, text: raw }: Message, acknowledged: ReadonlyMap<string, number>): Alarm {
  const { repeaterId, number, time, code, hardware, position, text } = sent;
  const guide = guideTo(code, text);
  const cleared = sent.inError === false || sent.severity === 'cleared';
  const key = `sms/${repeaterId}/${number}/${time}`;
  const sentAt = acknowledged.get(key);
  const acknowledgement = sentAt === undefined ? [] : [`Sent at ${formatTime(sentAt)}`];
  return {
    key,
    node: repeaterId,
    event: number,
    code,
    severity: cleared ? 'cleared' : (sent.severity ?? 'indeterminate'),
    time,
    text,
    title: (cleared && guide.cleared) || guide.title,
    advice: guide.advice,
    ...(!guide.notice && { condition: [repeaterId, code, hardware, position].join('/') }),
    // Never true: nothing tells whether an acknowledgement has arrived.
    ...(sentAt === undefined && NUMBER.test(party ?? '') && { acknowledged: false }),
    details: [
      { id: 'sender', label: 'By SMS from', text: party },
      { id: 'hardware', label: 'Hardware', text: hardware },
      ...acknowledgement.map((text) => ({ id: 'acknowledgement', label: 'Acknowledgement', text })),
    ],
    ...(raw && { raw }),
  };
}

const HEARTBEAT_COLUMNS = Object.entries({ repeater: 'Repeater', time: 'Sent', sender: 'From', report: 'Report' });

/** `messages` come newest first. `acknowledged` has the time at which each acknowledgement left. */
export function repeaterNews(messages: readonly Message[], acknowledged: ReadonlyMap<string, number>): RepeaterNews {
  const alarms = new Map<string, Alarm>();
  const senders = new Map<string, string>();
  const rows: TableRow[] = [];
  for (const message of messages) {
    const sent = (message.state === 'new' || message.state === 'received') && parseAxellMessage(message.text ?? '');
    if (!sent) continue;
    if (sent.kind === 'alarm') {
      const alarm = alarmOf(sent, message, acknowledged);
      alarms.set(alarm.key, alarm);
      if (message.party) senders.set(alarm.key, message.party);
      continue;
    }
    const report =
      Object.entries(sent.values)
        .map(([key, value]) => `${key} ${value}`)
        .join(', ') || sent.report;
    rows.push({
      id: message.id,
      cells: { repeater: sent.repeaterId, time: sent.time?.replace('T', ' ') ?? null, sender: message.party, report },
    });
  }
  // The network may deliver a clear before its raise, so the sender's own order counts.
  const log = [...alarms.values()].sort(
    (a, b) => (a.time ?? '').localeCompare(b.time ?? '') || (a.event ?? 0) - (b.event ?? 0),
  );
  const latest = new Map(log.map((alarm) => [alarm.condition ?? alarm.key, alarm]));
  const columns = HEARTBEAT_COLUMNS.map(([id, label]) => ({ id, label }));
  return {
    log,
    senders,
    open: [...latest.values()].filter(({ severity }) => severity !== 'cleared'),
    heartbeats:
      rows.length > 0
        ? [{ id: 'smsHeartbeats', panel: 'alarms', title: 'Heartbeats by SMS', columns, rows, empty: '' }]
        : [],
  };
}

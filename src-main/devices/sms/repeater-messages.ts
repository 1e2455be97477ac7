// What an Axell controller sends to the element manager or by SMS: alarms (6.1) and heartbeats (chapter 16).

const SEVERITIES = new Map([
  ['CR', 'critical'],
  ['MA', 'major'],
  ['MI', 'minor'],
  ['WA', 'warning'],
  ['ID', 'indeterminate'],
  ['CL', 'cleared'],
] as const);

const HEADER = /^\s*(\w\w-\w\w-\w{4})\s+(\d{1,15})\s+(ALARM|STATE)\s+(\d{6})\s+(\d{6})(?:\s+(.*))?$/;
const ALARM = /^([a-z][a-z\d]{1,7})\s+(\w\w)\s+(CO|EN|QS|PR|EQ|-)\s+([01-])\s+([^\s"]+)\s+([^\s"]+)(?:\s+(.*))?$/i;

interface Header {
  repeaterId: string;
  number: number;
  /** On the controller's clock, with no zone. */
  time: string;
}

export interface AlarmMessage extends Header {
  kind: 'alarm';
  code: string;
  severity: NonNullable<ReturnType<typeof SEVERITIES.get>>;
  class: string | null;
  inError: boolean | null;
  hardware: string | null;
  position: string | null;
  text: string;
}

interface HeartbeatMessage extends Header {
  kind: 'heartbeat';
  /** Laid out by each model's own manual, unless it starts with `DYN`. */
  report: string;
  /** The keys of a dynamic heartbeat, such as `LOC` and `IP`. Empty for a model's own. */
  values: Record<string, string>;
}

const unlessDash = (word = '-'): string | null => (word === '-' ? null : word);

/** From `DDMMYY` and `HHMMSS`. The calendar starts in 1970. Undefined for a moment that does not exist. */
function momentOf(date: string, time: string): string | undefined {
  const century = Number(date.slice(4)) >= 70 ? 19 : 20;
  const moment = `${date}${time}`.replace(
    /(..)(..)(..)(..)(..)(..)/,
    (_, d, m, y, ...clock) => `${century}${y}-${m}-${d}T${clock.slice(0, 3).join(':')}`,
  );
  return new Date(`${moment}Z`).toJSON()?.startsWith(moment) ? moment : undefined;
}

function alarmIn(header: Header, body: string): AlarmMessage | null {
  const [, code, level, alarmClass, status, hardware, position, text = ''] = ALARM.exec(body) ?? [];
  const [, severity] = [...SEVERITIES].find(([letters]) => letters === level?.toUpperCase()) ?? [];
  if (!code || !severity) return null;
  return {
    ...header,
    kind: 'alarm',
    code,
    severity,
    class: unlessDash(alarmClass?.toUpperCase()),
    inError: status === '-' ? null : status === '1',
    hardware: unlessDash(hardware),
    position: unlessDash(position),
    text: text.replace(/^"(.*)"$|^-$/, '$1'),
  };
}

/** Null for any other text. */
export function parseAxellMessage(message: string): AlarmMessage | HeartbeatMessage | null {
  const [, repeaterId, number, kind, date = '', clock = '', body = ''] =
    HEADER.exec(message.replace(/[\r\n]+/g, ' ').trim()) ?? [];
  const time = momentOf(date, clock);
  if (!repeaterId || !time) return null;
  const header = { repeaterId, number: Number(number), time };
  if (kind === 'ALARM') return alarmIn(header, body);
  const pairs = /^DYN\b/.test(body) ? [...body.matchAll(/(\w+)=(\S*)/g)] : [];
  const values = Object.fromEntries(pairs.map(([, key, value]) => [key, value]));
  return { ...header, kind: 'heartbeat', report: body, values };
}

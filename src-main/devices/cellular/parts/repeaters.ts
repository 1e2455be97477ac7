// Axell controllers that are reached by SMS (their manual, chapter 15): their alarms, and commands to them.
import { integer, param, text } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import { formatDuration, formatTime } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import type { Message } from '#shared/model/messages';
import { Failure, outcomeOf } from '#shared/model/outcome';
import type { Action, Table, TableRow } from '#shared/model/site';
import {
  DEFAULT_REPLY_WAIT_S,
  MAX_REPLY_WAIT_S,
  REPEATERS_PANEL,
  SEND_COMMAND,
  type SmsReply,
} from '#shared/model/sms-control';
import { badInput, Fault, isRefusal, problemOf } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import type { ActionCall } from '../../device';
import { unverified, verified } from '../../kit/outcomes';
import type { View } from '../../kit/part';
import {
  acknowledgementOf,
  commandText,
  isAnswered,
  LAST_NUMBER,
  REPEATER_ID,
  replyIn,
  type SmsCommand,
} from '../../sms/repeater-commands';
import { parseAxellMessage } from '../../sms/repeater-messages';
import type { Modem, ModemPart } from '../modem';
import { type RepeaterNews, repeaterNews } from '../sms/axell';
import { type DecodedReply, decodeSmsReply, doubtfulReply, onlyReads, vetCommand } from '../sms/commands';

export interface Inbox {
  /** Newest first. The same list until something changes. */
  readonly messages: readonly Message[];
  /** Marks them as read. */
  readNew(wire: Wire): Promise<void>;
  /** Why a new message might not be seen. */
  hindrance(wire: Wire): Promise<string | undefined>;
  send(call: Pick<ActionCall, 'wire' | 'job'>, to: string, text: string): Promise<unknown>;
}

interface Sent extends SmsCommand {
  to: string;
  at: number;
  reply?: DecodedReply;
}

const NUMBER = '\\+?\\d{3,20}';
const WATCH_MS = 10_000;
const REPLY_LOOK_MS = 2000;
const MAX_SENT = 100;
/** A network may give a number with or without its country code. */
const SIGNIFICANT_DIGITS = 9;
const MARKS_READ =
  'The modem marks new messages as read, so equipment that waits for unread ones will not act on them.';
const COLUMNS = Object.entries({ time: 'Sent', repeater: 'Repeater', command: 'Command', reply: 'Reply' });

const isSameNumber = (one: string | null, other: string): boolean =>
  one?.slice(-SIGNIFICANT_DIGITS) === other.slice(-SIGNIFICANT_DIGITS);
const keyOf = ({ id, time, party, text }: Message): string => JSON.stringify([id, time, party, text]);
const isIncoming = ({ state, parts }: Message): boolean =>
  (state === 'new' || state === 'received') && parts.found === parts.total;

function rowOf({ number, at, repeaterId, line, reply }: Sent): TableRow {
  const waiting = isAnswered(line) ? 'None yet' : 'None is given';
  const words = reply && (reply.error?.message ?? (reply.meaning || reply.lines.join(' ') || 'Accepted'));
  return {
    id: String(number),
    cells: { time: formatTime(at), repeater: repeaterId, command: line, reply: words ?? waiting },
    ...(reply?.error && { tone: 'bad' }),
  };
}

export class Repeaters implements ModemPart {
  readonly polls: Poll[] = [
    { name: 'repeaters', panels: [REPEATERS_PANEL], everyMs: WATCH_MS, run: (wire) => this.#watch(wire) },
  ];
  readonly actions = {
    [SEND_COMMAND]: (call: ActionCall) => this.#command(call),
    acknowledge: (call: ActionCall) => this.#acknowledge(call),
    watchSmsAlarms: (call: ActionCall) => this.#startWatching(call),
    stopSmsAlarms: async (): Promise<JobResult> => {
      this.#watching = false;
      return { message: 'New messages are left unread again.' };
    },
  };
  #watching = false;
  #number: number;
  #sent: Sent[] = [];
  /** The messages that have been tried as replies. */
  #seen = new Set<string>();
  /** When each alarm's acknowledgement left, by its key. */
  readonly #acknowledged = new Map<string, number>();
  #read: { messages: readonly Message[]; news: RepeaterNews } | undefined;

  constructor(
    private readonly modem: Modem,
    private readonly inbox: Inbox,
  ) {
    this.#number = Math.floor(modem.now() / 1000);
  }

  observeReport(): void {
    if (this.#watching) this.modem.context.refresh('repeaters');
  }

  view(): View {
    const { open, log, heartbeats } = this.#news;
    const waiting = log.filter(({ acknowledged }) => acknowledged === false).map(({ key }) => key);
    const watch: Action = this.#watching
      ? { id: 'stopSmsAlarms', panel: 'alarms', label: 'Stop reading alarms by SMS', risk: 'read' }
      : { id: 'watchSmsAlarms', panel: 'alarms', label: 'Read alarms by SMS', risk: 'write', caution: MARKS_READ };
    const commands: Table = {
      id: 'smsCommands',
      panel: REPEATERS_PANEL,
      title: 'Commands by SMS',
      columns: COLUMNS.map(([id, label]) => ({ id, label })),
      rows: this.#sent.map(rowOf).toReversed(),
      empty: 'None has been sent. An Axell repeater takes commands from the numbers in its ADD list.',
    };
    return {
      panels: [REPEATERS_PANEL],
      alarms: open,
      tables: [...heartbeats, commands],
      actions: [
        this.#form(),
        watch,
        { id: 'acknowledge', panel: 'alarms', label: 'Acknowledge', on: 'alarm', only: waiting, risk: 'write' },
      ],
    };
  }

  get #news(): RepeaterNews {
    const { messages } = this.inbox;
    if (this.#read?.messages === messages) return this.#read.news;
    const logged = new Set(this.#read?.news.log.map(({ key }) => key));
    const news = repeaterNews(messages, this.#acknowledged);
    this.#read = { messages, news };
    const fresh = news.log.filter(({ key }) => !logged.has(key));
    if (fresh.length > 0) this.modem.context.log(fresh);
    this.#matchReplies(messages);
    return news;
  }

  #matchReplies(messages: readonly Message[]): void {
    const incoming = messages.filter(isIncoming);
    for (const { party, text } of incoming.filter((message) => !this.#seen.has(keyOf(message))).toReversed()) {
      const waiting = this.#sent.filter(({ to, line, reply }) => !reply && isAnswered(line) && isSameNumber(party, to));
      const { commands, lines } = replyIn(text ?? '', text === null ? [] : waiting);
      for (const command of commands)
        command.reply = commands.length === 1 ? decodeSmsReply(command.line, lines) : doubtfulReply(lines);
    }
    this.#seen = new Set(incoming.map(keyOf));
  }

  /** The repeaters that have written to this modem, newest first. */
  get #known(): { to: string; repeaterId: string }[] {
    const heard = this.inbox.messages.filter(isIncoming).flatMap(({ party, text }) => {
      const repeaterId = parseAxellMessage(text ?? '')?.repeaterId;
      return party && repeaterId ? { to: party, repeaterId } : [];
    });
    return [...this.#sent.toReversed(), ...heard];
  }

  #form(): Action {
    const [last] = this.#known;
    const wait = integer({ min: 1, max: MAX_REPLY_WAIT_S, unit: 's' });
    return {
      id: SEND_COMMAND,
      panel: REPEATERS_PANEL,
      label: 'Send a command',
      help: 'One GET, SET or ACT to an Axell repeater. You are shown the message before it is sent.',
      params: [
        param('to', 'Its phone number', text({ pattern: NUMBER, expects: 'a number such as +447700900123' }), {
          initial: last?.to,
        }),
        param('repeaterId', 'Its repeater ID', text({ pattern: REPEATER_ID, expects: 'an ID such as 01-01-0334' }), {
          optional: true,
          help: 'Needed unless this modem has a message from it.',
        }),
        param('line', 'Command', text({ minLength: 1, maxLength: 140 }), { help: 'Such as GET TAG, or @3 GET DOO.' }),
        param('waitS', 'Wait for the reply', wait, { initial: String(DEFAULT_REPLY_WAIT_S) }),
      ],
      // It asks for itself, once it can show the very message.
      risk: 'write',
    };
  }

  async #watch(wire: Wire): Promise<void> {
    if (this.#watching) await this.inbox.readNew(wire);
  }

  async #startWatching({ wire }: ActionCall): Promise<JobResult> {
    await this.inbox.readNew(wire);
    this.#watching = true;
    const hindrance = await this.inbox.hindrance(wire);
    return hindrance ? unverified(hindrance) : verified('Alarms and heartbeats now show here, while this tab is open.');
  }

  /** Every message is shown to the person first, and sent once. */
  async #send(call: ActionCall, to: string, repeaterId: string, line: string): Promise<Sent> {
    const { wire, job } = call;
    const command = { repeaterId, line, number: (++this.#number % LAST_NUMBER) + 1 };
    const cost = vetCommand(command);
    const answered = isAnswered(line);
    const reading = answered ? [await this.inbox.hindrance(wire), !this.#watching && MARKS_READ] : [];
    const consequence = [`"${commandText(command)}" goes out, and may be charged.`, cost, ...reading];
    const title = `Send an SMS to ${to}?`;
    await job.ask({ kind: 'confirm', title, consequence: consequence.filter(Boolean).join(' '), proceed: 'Send' });
    // What has come before the command is not its reply.
    if (answered) await this.inbox.readNew(wire);
    this.#matchReplies(this.inbox.messages);
    job.step(`Sending to ${to}`);
    const sent: Sent = { ...command, to, at: job.clock.now() };
    this.#sent = [...this.#sent, sent].slice(-MAX_SENT);
    await this.inbox.send(call, to, commandText(command)).catch((error: unknown) => {
      const problem = problemOf(error);
      if (isRefusal(problem)) this.#sent = this.#sent.filter((other) => other !== sent);
      throw new Failure(problem, outcomeOf(problem));
    });
    this.modem.redraw();
    return sent;
  }

  async #command(call: ActionCall): Promise<JobResult> {
    const { to = '', line: written = '', waitS } = call.values;
    const line = written.trim();
    const repeaterId = call.values.repeaterId || this.#known.find((each) => isSameNumber(each.to, to))?.repeaterId;
    if (!repeaterId) throw badInput(`The repeater ID of ${to} is not known.`, 'Give it: GET RID reads it on a cable.');
    const sent = await this.#send(call, to, repeaterId, line);
    const nothing: SmsReply = { lines: [], data: null };
    if (!isAnswered(line)) return { ...unverified('It was sent. A repeater does not answer it.'), data: nothing };
    const { error, meaning, ...reply } = await this.#awaitReply(call, sent, Number(waitS) * 1000);
    if (error) throw new Failure(error, outcomeOf(error));
    if (onlyReads(line)) return { ...verified(`${line}: ${meaning || reply.lines.join(' ')}`), data: reply };
    return { ...unverified(`The repeater accepted ${line}. To read it back takes another SMS.`), data: reply };
  }

  async #awaitReply({ wire, job }: ActionCall, sent: Sent, waitMs: number): Promise<DecodedReply> {
    job.step('Waiting for the reply');
    for (const endAt = job.clock.now() + waitMs; job.clock.now() < endAt; ) {
      await sleep(job.clock, Math.min(REPLY_LOOK_MS, endAt - job.clock.now()), job.signal);
      await this.inbox.readNew(wire);
      this.#matchReplies(this.inbox.messages);
      if (sent.reply) return sent.reply;
    }
    throw new Fault({
      kind: 'timeout',
      message: `No reply came within ${formatDuration(waitMs)}. The command may still arrive, so it was not sent again.`,
      next: 'A repeater ignores another ID, and numbers that are not in its ADD list.',
    });
  }

  async #acknowledge(call: ActionCall): Promise<JobResult> {
    const { log, senders } = this.#news;
    const alarm = log.find(({ key }) => key === call.subject);
    const to = alarm && senders.get(alarm.key);
    if (!to || !alarm.node || alarm.event === null) throw badInput('That alarm is no longer on the modem.');
    await this.#send(call, to, alarm.node, acknowledgementOf(alarm.event));
    this.#acknowledged.set(alarm.key, this.modem.now());
    this.#read = undefined;
    return unverified(`The acknowledgement was sent to ${to}. A repeater does not answer one.`);
  }
}

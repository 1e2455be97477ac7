// The message store. To show an unread message marks it as read (27.005, 3.4.2), and a host that waits for unread ones
// would then miss it. So those are only counted until the person asks for them.
import type { Report } from '#shared/exchange';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { DELETE_MESSAGE, type Message, NEW_MESSAGES, SEND_MESSAGE } from '#shared/model/messages';
import type { Action, Alarm } from '#shared/model/site';
import { badInput, Fault, fault, type Problem } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import { bare } from '../../at';
import { decodeAscii } from '../../at/charset';
import type { AnswerOf } from '../../at/queries';
import { paramOf } from '../../at/slots';
import type { ActionCall } from '../../device';
import type { Observation } from '../../kit/language';
import { readBack, unverified, verified } from '../../kit/outcomes';
import type { View } from '../../kit/part';
import { ask as askNow } from '../../kit/query';
import { MEMORIES } from '../catalog/messages';
import { phoneNumber } from '../catalog/values';
import type { Condition } from '../conditions';
import { answerIn, ask, heard, type Modem, type ModemPart, writesTo } from '../modem';
import { settingFor, whereFitted } from '../settings';
import { groupParts, type Kept, messageOf } from '../sms/assemble';
import { preferringPdu, sendText } from '../sms/post';
import { STATUS_WORDS } from '../sms/replies';
import { spell, writeLines } from '../spelling';
import { type Inbox, Repeaters } from './repeaters';
import { simStateOf } from './sim';

export const USAGE = ask('AT+CPMS?');
export const CENTRE = ask('AT+CSCA?');
const LISTING = ask('AT+CMGL');
const ONE_MESSAGE = ask('AT+CMGR=', { index: 0 });
const CHANGES = ['AT+CMGD', 'AT+CMGW', 'AT+CMSS'].map((name) => ({ name }));

const [UNREAD, READ, DRAFT, SENT] = [0, 1, 2, 3];
/** Some modems answer a listing of nothing with "invalid memory index". */
const NO_SUCH_PLACE = 321;
const MAX_UNSTORED = 200;
/** Ten parts in the GSM alphabet. */
const MAX_TEXT_LENGTH = 1530;

const SEND: Action = {
  id: SEND_MESSAGE,
  panel: 'messages',
  label: 'Send',
  params: [
    phoneNumber('to', 'To'),
    bare('text', 'Text', { minLength: 1, maxLength: MAX_TEXT_LENGTH, multiline: true }),
  ].map((slot) => ({ ...paramOf(slot), quoted: false })),
  risk: 'disruptive',
  consequence: 'The message goes out over the network, and may be charged.',
};
const DELETE: Action = {
  id: DELETE_MESSAGE,
  panel: 'messages',
  label: 'Delete',
  on: { table: 'messages' },
  risk: 'disruptive',
  consequence: 'It is erased from the modem, and cannot be brought back.',
};
const READ_NEW: Action = {
  id: 'readNewMessages',
  panel: 'messages',
  label: 'Read new messages',
  risk: 'write',
  caution: 'The modem marks them as read. Equipment that waits for unread messages will not act on them.',
};

export function roomTrouble(usage: AnswerOf<typeof USAGE>): Condition | undefined {
  const [used, total] = [usage.receiveUsed ?? usage.readUsed, usage.receiveTotal ?? usage.readTotal];
  if (!used || !total || used < total) return undefined;
  return {
    code: 'messages-full',
    severity: 'minor',
    title: 'Message memory full',
    text: `All ${total} places are in use`,
    advice: 'Delete some in Messages. Until then no SMS gets through.',
    panel: 'messages',
  };
}

const isSame = (one: Partial<Kept> | undefined, other: Partial<Kept>): boolean =>
  (['from', 'to', 'time', 'text', 'dataHex'] as const).every((key) => one?.[key] === other[key]);

class Messages implements ModemPart, Inbox {
  readonly polls: Poll[] = [
    { name: 'inbox', panels: [], everyMs: 15_000, run: (wire) => this.#count(wire) },
    {
      name: 'messages',
      panels: ['messages', 'alarms', 'alarms/log'],
      everyMs: 5000,
      onlyWhenShown: true,
      long: true,
      run: (wire) => this.#list(wire),
    },
    { name: 'new messages', panels: [NEW_MESSAGES], onlyWhenShown: true, run: (wire) => this.readNew(wire) },
  ];
  readonly actions = {
    [SEND_MESSAGE]: (call: ActionCall) => this.#send(call),
    [DELETE_MESSAGE]: (call: ActionCall) => this.#delete(call),
    chooseMemory: (call: ActionCall) => this.#chooseMemory(call),
    rereadMessages: ({ wire }: ActionCall) => this.#listAfresh(wire).then(() => verified('The list is up to date.')),
    readNewMessages: ({ wire }: ActionCall) => this.readNew(wire).then(() => verified('The new messages are listed.')),
  };
  readonly screens = [{ id: 'messages', title: 'Messages' }];
  readonly settings;
  /** By place. */
  readonly #kept = new Map<number, Kept>();
  #memory: string | null = null;
  /** How many places were in use when they were last listed. Undefined when they are to be listed again. */
  #countAtListing: number | null | undefined;
  #everListed = false;
  #problem: Problem | undefined;
  #unstored = 0;
  #ref: number;
  #assembled: Message[] | undefined;

  constructor(private readonly modem: Modem) {
    this.#ref = Math.floor(modem.now() / 1000);
    const on = { screen: 'messages', group: 'Sending' };
    this.settings = whereFitted(
      modem,
      settingFor(modem, CENTRE, { id: 'messageCentre', ...on, only: ['number'], restore: 'on-request' }),
      settingFor(modem, ask('AT+CGSMS?'), { id: 'messageService', ...on, label: 'Service for messages' }),
    );
  }

  observe(observation: Observation): void {
    const { name, args, error } = observation;
    if (simStateOf(this.modem) === 'absent') this.#forgetStored();
    if (error) return;
    const memory = writesTo(observation, USAGE) ? args[0] : answerIn(USAGE, observation)?.readMemory;
    if (memory) this.#follow(decodeAscii(memory));
    const one = answerIn(ONE_MESSAGE, observation);
    if (one) this.#keep({ ...one, index: Number(args[0]) });
    for (const { index, ...sms } of answerIn(LISTING, observation)?.messages ?? []) {
      if (index !== null) this.#keep({ ...sms, index });
    }
    if (!writesTo(observation, ...CHANGES)) return;
    if (name === 'AT+CMGD' && !Number(args[1])) this.#drop(Number(args[0]));
    this.restarted();
  }

  observeReport(report: Report): void {
    if (heard('+CMTI', report) || heard('+CDSI', report)) this.restarted();
    const sms = heard('+CMT', report) ?? heard('+CDS', report);
    if (!sms) return;
    this.#keep({ ...sms, index: -++this.#unstored, status: UNREAD });
    if (this.#unstored > MAX_UNSTORED) this.#drop(MAX_UNSTORED - this.#unstored);
  }

  restarted(): void {
    this.#countAtListing = undefined;
    for (const poll of ['inbox', 'messages']) this.modem.context.refresh(poll);
  }

  view(): View {
    const { messages } = this;
    const usage = this.modem.replies.get(USAGE);
    const unread = this.#unread;
    const waiting = `${counted(unread, 'unread SMS', 'unread SMS')} on the modem`;
    const chooseMemory: Action = {
      id: 'chooseMemory',
      panel: 'messages',
      label: 'Change memory',
      params: this.modem
        .form('AT+CPMS=')
        .params.slice(0, 1)
        .map((memory) => ({ ...memory, initial: this.#memory ?? '' })),
      risk: 'write',
      caution: 'The modem keeps this choice, and its host then reads and deletes in that memory too.',
    };
    const unseen: Alarm = {
      key: 'unread-messages',
      node: this.modem.id,
      event: null,
      time: null,
      code: 'unread-messages',
      severity: 'warning',
      title: 'Unread messages',
      text: waiting,
      advice: 'An alarm that came by SMS shows here only once it has been read, in Messages.',
    };
    return {
      panels: ['messages'],
      mailbox: {
        memory: this.#memory && (MEMORIES[this.#memory] ?? this.#memory),
        used: usage?.data?.readUsed ?? null,
        total: usage?.data?.readTotal ?? null,
        problem: usage?.problem ?? this.#problem ?? null,
        messages: this.#everListed || messages.length > 0 ? messages : null,
      },
      alarms: unread > 0 ? [unseen] : [],
      banners: unread > 0 ? [{ id: unseen.key, tone: 'warning', text: `${waiting}.`, action: READ_NEW.id }] : [],
      actions: [
        SEND,
        DELETE,
        READ_NEW,
        { id: 'rereadMessages', panel: 'messages', label: 'Read again', risk: 'read' },
        chooseMemory,
      ],
    };
  }

  conditions(): Condition[] {
    const usage = this.modem.replies.get(USAGE);
    const trouble = usage?.data && roomTrouble(usage.data);
    return trouble ? [{ ...trouble, raw: usage.raw }] : [];
  }

  /** The places in use that the last listing did not show. */
  get #unread(): number {
    const used = this.modem.replies.value(USAGE)?.readUsed ?? 0;
    return this.#everListed ? used - [...this.#kept.keys()].filter((index) => index >= 0).length : 0;
  }

  get messages(): Message[] {
    this.#assembled ??= groupParts(this.#kept.values()).map(messageOf);
    return this.#assembled;
  }

  async hindrance(wire: Wire): Promise<string | undefined> {
    const usage = await this.modem.read(wire, USAGE);
    if (usage && roomTrouble(usage))
      return 'The modem’s memory is full, so no message gets in. Delete some in Messages.';
    const { readMemory, receiveMemory } = usage ?? {};
    if (!receiveMemory || receiveMemory === readMemory) return undefined;
    const memory = MEMORIES[receiveMemory] ?? receiveMemory;
    return `New messages go to another memory than the one that is read. Choose "${memory}" in Messages.`;
  }

  send({ wire, job }: Pick<ActionCall, 'wire' | 'job'>, to: string, text: string): Promise<number> {
    return sendText(this.modem, wire, job, to, text, ++this.#ref);
  }

  /** A message stays new for the whole visit, though the modem calls it read from its first showing on. */
  #keep(sms: Kept): void {
    const before = this.#kept.get(sms.index);
    this.#kept.set(sms.index, before?.status === UNREAD && isSame(before, sms) ? { ...sms, status: UNREAD } : sms);
    this.#assembled = undefined;
  }

  #drop(index: number): void {
    if (this.#kept.delete(index)) this.#assembled = undefined;
  }

  #keepOnly(places: readonly (number | null)[]): void {
    for (const index of this.#kept.keys()) if (index >= 0 && !places.includes(index)) this.#drop(index);
  }

  #forgetStored(): void {
    this.#keepOnly([]);
    this.#everListed = false;
    this.#countAtListing = undefined;
  }

  /** Places mean nothing in another memory. */
  #follow(memory: string): void {
    if (this.#memory !== null && memory !== this.#memory) this.#forgetStored();
    this.#memory = memory;
  }

  async #count(wire: Wire): Promise<void> {
    if (simStateOf(this.modem) === 'ready') await this.modem.read(wire, USAGE);
  }

  /** The places that hold messages in these states, until there are `enough`. `observe` keeps the messages. */
  #placesOf(wire: Wire, states: number[], enough = Infinity): Promise<(number | null)[]> {
    return preferringPdu(this.modem, wire, async (on, pdu) => {
      const places: (number | null)[] = [];
      for (const state of states) {
        if (places.length >= enough) break;
        const query = ask('AT+CMGL=', { status: pdu ? state : STATUS_WORDS[state] });
        const plain = await askNow(on, query);
        // Modems differ on whether the character set applies to a state's name.
        const line = spell(query.line, this.modem.charset);
        const { data, problem } = plain.problem && line !== query.line ? await askNow(on, { ...query, line }) : plain;
        if (problem && problem.code !== NO_SUCH_PLACE) throw new Fault(problem);
        places.push(...(data?.messages.map(({ index }) => index) ?? []));
      }
      return places;
    });
  }

  /** All but the unread, if their count has moved. */
  async #list(wire: Wire): Promise<void> {
    const used = (await this.modem.read(wire, USAGE))?.readUsed ?? null;
    if (this.modem.replies.get(USAGE)?.problem && !this.modem.replies.lacks(USAGE)) return this.#forgetStored();
    if (used === this.#countAtListing) return;
    // Set first: a message that comes meanwhile unsets it.
    this.#countAtListing = used;
    try {
      this.#keepOnly(used === 0 ? [] : await this.#placesOf(wire, [READ, SENT, DRAFT], used ?? Infinity));
      this.#everListed = true;
      this.#problem = undefined;
    } catch (error) {
      this.#countAtListing = undefined;
      if (error instanceof Fault) this.#problem = error.problem;
      throw error;
    } finally {
      this.modem.redraw();
    }
  }

  #listAfresh(wire: Wire): Promise<void> {
    this.#countAtListing = undefined;
    return this.#list(wire);
  }

  async readNew(wire: Wire): Promise<void> {
    await this.#list(wire);
    await this.#placesOf(wire, [UNREAD]);
  }

  async #chooseMemory(call: ActionCall): Promise<JobResult> {
    const { readMemory } = call.values;
    await writeLines(this.modem, call.wire, this.modem.line('AT+CPMS=', { readMemory }));
    const result = await readBack(call, USAGE, {
      shows: (usage) => usage.readMemory === readMemory,
      done: 'The modem now reads from that memory.',
      undone: 'The modem accepted the choice, but still reads from the other memory.',
    });
    await this.#list(call.wire);
    return result;
  }

  async #send({ wire, job, values: { to = '', text = '' } }: ActionCall): Promise<JobResult> {
    job.step(`Sending to ${to}`);
    const parts = await this.send({ wire, job }, to, text);
    return unverified(
      `Sent to ${to}${parts > 1 ? ` in ${parts} parts` : ''}. Only the receiver can tell that it came.`,
    );
  }

  /** A place is used again once it is free, so they are listed first: only what was on show is deleted. */
  #delete({ wire, subject }: ActionCall): Promise<JobResult> {
    const parts = groupParts(this.#kept.values()).find((group) => messageOf(group).id === subject);
    if (!parts) throw badInput('That message is no longer in the list.');
    const isThere = (part: Kept): boolean => this.#kept.has(part.index) && isSame(this.#kept.get(part.index), part);
    return wire.hold('a message is being deleted', async (held) => {
      await this.#listAfresh(held);
      if (!parts.every(isThere)) {
        const message = 'It has left its place. Another message may be there now, so nothing was deleted.';
        throw fault('changed', message, 'Look at the list again.');
      }
      for (const { index } of parts) {
        if (index >= 0) await held.ask(this.modem.line('AT+CMGD=', { index }));
        this.#drop(index);
      }
      await this.#listAfresh(held);
      if (parts.some(isThere)) throw fault('not-taken', 'The modem accepted the command, but still has the message.');
      return this.#everListed ? verified('The message is deleted.') : unverified('The list cannot be read again.');
    });
  }
}

export function messageParts(modem: Modem): ModemPart[] {
  if (!modem.lists(LISTING)) return [];
  const messages = new Messages(modem);
  return [new Repeaters(modem, messages), messages];
}

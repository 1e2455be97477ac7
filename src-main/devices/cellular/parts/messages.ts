// The message store. Reading a message marks it as read, so watching alone only counts them.
import type { Data, Report } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import { DELETE_MESSAGE, type Message, SEND_MESSAGE } from '#shared/model/messages';
import type { Action } from '#shared/model/site';
import { badInput, Fault, fault, isRefusal } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import { bare } from '../../at';
import { encodeUcs2 } from '../../at/charset';
import { paramOf } from '../../at/slots';
import type { ActionCall } from '../../device';
import { MEMORIES } from '../catalog/messages';
import { phoneNumber } from '../catalog/values';
import type { Answer, Modem } from '../modem';
import type { Condition, Part, View } from '../part';
import { type ModemSetting, settingOf } from '../settings';
import { groupParts, type Kept, messageOf } from '../sms/assemble';
import { type RepeaterNews, repeaterNews } from '../sms/axell';
import { preferringPdu, sendText } from '../sms/post';
import { writeLines } from '../spelling';
import { simStateOf } from './sim';

const USAGE = 'AT+CPMS?';
/** A full PDU with its heading. */
const MESSAGE_BYTES = 400;
const MAX_PLACES = 1000;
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

const isSame = (one: Data | Kept | undefined, other: Data | Kept): boolean =>
  (['from', 'to', 'time', 'text', 'dataHex'] as const).every((key) => one?.[key] === other[key]);

class Messages implements Part {
  readonly polls: Poll[] = [
    { name: 'inbox', panels: [], everyMs: 15_000, run: (wire) => this.#count(wire) },
    {
      name: 'messages',
      panels: ['messages', 'alarms', 'alarms/log'],
      everyMs: 5000,
      onlyWhenShown: true,
      long: true,
      run: (wire) => this.#read(wire),
    },
  ];
  readonly actions = {
    [SEND_MESSAGE]: (call: ActionCall) => this.#send(call),
    [DELETE_MESSAGE]: (call: ActionCall) => this.#delete(call),
    rereadMessages: async ({ wire }: ActionCall) => {
      this.#countAtListing = undefined;
      await this.#read(wire);
      return undefined;
    },
    chooseMemory: async ({ wire, values }: ActionCall) => {
      await writeLines(this.modem, wire, `AT+CPMS="${values.readMemory}"`);
      await this.#read(wire);
      return undefined;
    },
  };
  readonly screens = [{ id: 'messages', title: 'Messages' }];
  readonly settings: ModemSetting[];
  /** By place. */
  readonly #kept = new Map<number, Kept>();
  readonly #logged = new Set<string>();
  #memory: string | null = null;
  /** How many places were in use when all were last read. Undefined when they are to be read again. */
  #countAtListing: number | null | undefined;
  #everListed = false;
  #unstored = 0;
  #ref: number;
  #assembled: (RepeaterNews & { messages: Message[] }) | undefined;

  constructor(private readonly modem: Modem) {
    this.#ref = Math.floor(modem.context.clock.now() / 1000);
    const on = { screen: 'messages', group: 'Sending' };
    this.settings = [
      ...settingOf(modem, 'AT+CSCA', {
        id: 'messageCentre',
        ...on,
        label: 'Message centre',
        only: ['number'],
        restore: 'on-request',
      }),
      ...settingOf(modem, 'AT+CGSMS', { id: 'messageService', ...on, label: 'Service for messages' }),
    ];
  }

  observe({ head, args, data, error }: Answer): void {
    if (head === 'AT+CPIN?' && simStateOf(this.modem) === 'absent') this.#forgetStored();
    if (error) return;
    if (head === USAGE || head === 'AT+CPMS=')
      this.#follow(head === USAGE ? this.modem.text(USAGE, 'readMemory') : (args[0] ?? null));
    if (head === 'AT+CMGR=' && data) this.#keep(Number(args[0]), data);
    if (head === 'AT+CMGL' || head === 'AT+CMGL=') {
      const listed = (data?.messages ?? []) as Data[];
      if (/^(?:4|ALL|0041004C004C)$/i.test(args[0] ?? '')) this.#keepOnly(listed.map(({ index }) => index));
      for (const sms of listed) if (typeof sms.index === 'number') this.#keep(sms.index, sms);
    }
    if (head === 'AT+CMGD=' && !Number(args[1])) this.#drop(Number(args[0]));
    if (head === 'AT+CMGD=' || head === 'AT+CMGW=' || head === 'AT+CMSS=') this.restarted();
  }

  observeReport({ name, data }: Report & { name: string }): void {
    if (name === '+CMTI' || name === '+CDSI') this.restarted();
    if ((name !== '+CMT' && name !== '+CDS') || !data) return;
    this.#keep(-++this.#unstored, { ...data, status: 0 });
    if (this.#unstored > MAX_UNSTORED) this.#drop(MAX_UNSTORED - this.#unstored);
  }

  restarted(): void {
    this.#countAtListing = undefined;
    for (const poll of ['inbox', 'messages']) this.modem.context.refresh(poll);
  }

  view(): View {
    const { modem } = this;
    const { messages, open, heartbeats } = this.#news;
    const [used, total] = [modem.number(USAGE, 'readUsed'), modem.number(USAGE, 'readTotal')];
    const memory = this.#memory && (MEMORIES[this.#memory] ?? this.#memory);
    const memoryParam = modem.command('AT+CPMS')?.forms.find(({ verb }) => verb === 'set')?.params[0];
    const actions: Action[] = [
      SEND,
      DELETE,
      { id: 'rereadMessages', panel: 'messages', label: 'Read again', risk: 'read' },
    ];
    if (memoryParam) {
      actions.push({
        id: 'chooseMemory',
        panel: 'messages',
        label: 'Change memory',
        params: [{ ...memoryParam, initial: this.#memory ?? '' }],
        risk: 'write',
        help: 'The modem keeps this choice.',
      });
    }
    return {
      panels: ['messages'],
      mailbox: {
        memory,
        used,
        total,
        problem: modem.answer(USAGE)?.error ?? modem.answer('AT+CMGL=')?.error ?? null,
        messages: this.#everListed || messages.length > 0 ? messages : null,
      },
      alarms: open,
      tables: heartbeats,
      actions,
      conditions: this.#conditions(),
    };
  }

  async check(wire: Wire): Promise<Finding[]> {
    const centre = simStateOf(this.modem) === 'ready' && (await this.modem.read(wire, 'AT+CSCA?'));
    if (!centre || centre.number) return [];
    const fix = { text: "Enter the operator's number.", panel: 'settings/messages' };
    return [
      {
        id: 'no-message-centre',
        severity: 'minor',
        text: 'No message centre is set, so no SMS can be sent',
        evidence: this.modem.answer('AT+CSCA?')?.lines ?? [],
        fix,
      },
    ];
  }

  get #news(): RepeaterNews & { messages: Message[] } {
    if (this.#assembled) return this.#assembled;
    const messages = groupParts(this.#kept.values()).map(messageOf);
    const news = repeaterNews(messages);
    const fresh = news.log.filter(({ key }) => !this.#logged.has(key));
    for (const { key } of fresh) this.#logged.add(key);
    if (fresh.length > 0) this.modem.context.log(fresh);
    this.#assembled = { ...news, messages };
    return this.#assembled;
  }

  #conditions(): Condition[] {
    const [used, total] = ['receiveUsed', 'receiveTotal'].map((key) => this.modem.number(USAGE, key));
    if (!used || !total || used < total) return [];
    const advice = 'Delete some in Messages. Until then no SMS gets through.';
    const raw = this.modem.answer(USAGE)?.lines.join();
    return [
      {
        code: 'messages-full',
        severity: 'minor',
        title: 'Message memory full',
        text: `All ${total} places are in use`,
        advice,
        panel: 'messages',
        raw,
      },
    ];
  }

  /** A message stays new for the whole visit, though the modem calls it read from its first showing on. */
  #keep(index: number, sms: Data): void {
    const before = this.#kept.get(index);
    const status = before?.status === 0 && isSame(before, sms) ? 0 : sms.status;
    this.#kept.set(index, { ...sms, index, status } as Kept);
    this.#assembled = undefined;
  }

  #drop(index: number): void {
    if (this.#kept.delete(index)) this.#assembled = undefined;
  }

  #keepOnly(places: readonly unknown[]): void {
    for (const index of this.#kept.keys()) if (index >= 0 && !places.includes(index)) this.#drop(index);
    this.#everListed = true;
  }

  #forgetStored(): void {
    this.#keepOnly([]);
    this.#everListed = false;
    this.#countAtListing = undefined;
  }

  /** Places mean nothing in another memory. */
  #follow(memory: string | null): void {
    if (this.#memory !== null && memory !== this.#memory) this.#forgetStored();
    this.#memory = memory;
  }

  async #count(wire: Wire): Promise<void> {
    if (simStateOf(this.modem) === 'ready') await this.modem.read(wire, USAGE);
  }

  async #read(wire: Wire): Promise<void> {
    const { modem } = this;
    await modem.read(wire, USAGE);
    const refusal = modem.answer(USAGE)?.error;
    if (refusal && refusal.kind !== 'ERROR') {
      this.#forgetStored();
      return;
    }
    const used = modem.number(USAGE, 'readUsed');
    if (used === this.#countAtListing) return;
    // Set first: a message that comes meanwhile unsets it.
    this.#countAtListing = used;
    try {
      if (used === 0) this.#keepOnly([]);
      else if (used !== null && used * MESSAGE_BYTES > wire.pieceBytes) await this.#readOneByOne(wire, used);
      else
        await preferringPdu(modem, wire, (line, pdu) =>
          modem.read(line, pdu ? 'AT+CMGL=4' : `AT+CMGL="${modem.charset === 'UCS2' ? encodeUcs2('ALL') : 'ALL'}"`),
        );
    } catch (error) {
      this.#countAtListing = undefined;
      throw error;
    }
  }

  /** In pieces, so that no key waits long. Memories count from 0 or from 1, and some say which places are in use. */
  async #readOneByOne(wire: Wire, used: number): Promise<void> {
    const said = (await this.modem.read(wire, 'AT+CMGD=?'))?.places;
    const listed = /^[\d, ]+$/.test(String(said)) ? String(said).split(',').map(Number) : [];
    const total = Math.min(this.modem.number(USAGE, 'readTotal') ?? used, MAX_PLACES);
    const places = listed.length === used ? listed : [...Array.from({ length: total }, (_, at) => at + 1), 0];
    const found: number[] = [];
    for (const index of places) {
      if (found.length < used && (await this.#readPlace(wire, index))) found.push(index);
    }
    this.#keepOnly(found);
  }

  /** Null for an empty place. */
  async #readPlace(wire: Wire, index: number): Promise<Data | null> {
    const { error, data, lines } = await preferringPdu(this.modem, wire, (line) => line.send(`AT+CMGR=${index}`));
    if (error && !isRefusal(error)) throw new Fault(error);
    if (data || lines.length < 2) return data;
    const undecoded = { status: null, text: null, dataHex: lines.slice(1).join('') };
    this.#keep(index, undecoded);
    return undecoded;
  }

  async #send({ wire, job, values: { to = '', text = '' } }: ActionCall): Promise<JobResult> {
    job.step(`Sending to ${to}`);
    const parts = await sendText(this.modem, wire, job, to, text, ++this.#ref);
    return { message: `Sent to ${to}${parts > 1 ? ` in ${parts} parts` : ''}.` };
  }

  /** A place is used again once it is free, so each is read first: only what was on show is deleted. */
  async #delete({ wire, subject }: ActionCall): Promise<JobResult> {
    const parts = groupParts(this.#kept.values()).find((group) => messageOf(group).id === subject);
    if (!parts) throw badInput('That message is no longer in the list.');
    await wire.hold('a message is being deleted', async (held) => {
      for (const part of parts) {
        const present = part.index >= 0 && (await this.#readPlace(held, part.index));
        if (present && !isSame(part, present))
          throw fault(
            'changed',
            'Another message is in that place now, so it was not deleted.',
            'Look at the list again.',
          );
        if (present) await held.ask(`AT+CMGD=${part.index}`);
        this.#drop(part.index);
      }
    });
    await this.#count(wire);
    return { message: 'The message is deleted.' };
  }
}

export const messagesPart = (modem: Modem): Part => (modem.lists('AT+CMGR=') ? new Messages(modem) : {});

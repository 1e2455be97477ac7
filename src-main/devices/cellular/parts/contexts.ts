// Data contexts: their APNs, whether they are up, and their addresses.
import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import { choice, param } from '#shared/catalog/values';
import type { Report } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact, TableRow } from '#shared/model/site';
import { badInput, Fault, fault, isRefusal } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import type { ActionCall } from '../../device';
import type { Observation } from '../../kit/language';
import { readBack, unverified, verified } from '../../kit/outcomes';
import type { View } from '../../kit/part';
import { ask as askNow, required } from '../../kit/query';
import type { Reader } from '../../kit/reader';
import type { SettingEntry } from '../../kit/settings';
import { PDP_TYPES } from '../catalog/values';
import {
  carriesData,
  contextSettings,
  DEFINITIONS,
  type Definition,
  definitionIn,
  definitionLine,
  GRANTED,
  LOGINS,
  NEW_APN,
} from '../definitions';
import { ask, heard, type Modem, type ModemPart, writesTo } from '../modem';
import { writeLines } from '../spelling';

export const ATTACHMENT = ask('AT+CGATT?');
export const ACTIVE = ask('AT+CGACT?');
// Asked a context at a time, as many modems cannot list them.
export const addressesOf = (cid: number) => ask('AT+CGPADDR=', { cid });
export const grantedTo = (cid: number) => ask('AT+CGCONTRDP=', { cid });

const COLUMNS = Object.entries({ cid: 'Context', apn: 'APN', type: 'Protocol', state: 'State', address: 'Address' });
const APPLY = param('apply', 'Use it', choice({ later: 'From the next connection', now: 'Now: connect again' }), {
  initial: 'later',
});

/** 27.007 writes an IPv6 address as sixteen decimal bytes, unless `+CGPIAF` says otherwise. */
export function addressInWords(address: string): string {
  const bytes = address.split('.').map(Number);
  if (bytes.length !== 16 || !bytes.every((byte) => Number.isInteger(byte) && byte >= 0 && byte < 256)) return address;
  const groups = Buffer.from(bytes)
    .toString('hex')
    .replace(/.{4}(?!$)/g, '$&:');
  return new URL(`http://[${groups}]`).hostname.slice(1, -1);
}

/** Less those of zeros, which stand for none. */
export function addressesIn(...values: (string | null)[]): string[] {
  const given = values.flatMap((value) => value?.split(' ') ?? []);
  return given.filter((each) => /[^0.:]/.test(each)).map(addressInWords);
}

const withoutSuffix = (apn: string | null | undefined): string => (apn ?? '').replace(GRANTED, '').toLowerCase();

class Contexts implements ModemPart {
  readonly polls: Poll[] = [
    { name: 'contexts', panels: ['overview'], everyMs: 30_000, run: (wire) => this.#read(wire) },
  ];
  readonly screens = [{ id: 'data', title: 'Data', help: 'A context with neither protocol nor APN is deleted.' }];
  readonly actions = {
    setApn: (call: ActionCall) => call.wire.hold('the APN is being set', (wire) => this.#setApn({ ...call, wire })),
    contextUp: (call: ActionCall) => this.#bring(call, this.#definedAs(call.subject), 1),
    contextDown: (call: ActionCall) => this.#bring(call, this.#definedAs(call.subject), 0),
  };

  constructor(private readonly modem: Modem) {}

  settings(reader: Reader): Promise<SettingEntry[]> {
    return contextSettings(this.modem, reader);
  }

  observe(observation: Observation): void {
    if (writesTo(observation, DEFINITIONS, ACTIVE, ATTACHMENT)) this.modem.context.refresh('contexts');
  }

  observeReport(report: Report): void {
    if (heard('+CGEV', report)) this.modem.context.refresh('contexts');
  }

  view(): View {
    const { modem } = this;
    if (!modem.replies.value(DEFINITIONS)) return {};
    const servers = (cid: number): string[] =>
      modem.replies.value(grantedTo(cid))?.contexts.flatMap(({ dns1, dns2 }) => addressesIn(dns1, dns2)) ?? [];
    const listed = (id: string, label: string, of: (cid: number) => string[]): Fact[] => {
      const text = [...new Set(this.#up.flatMap(of))].join(', ');
      return text ? [{ id, label, text, value: text }] : [];
    };
    const facts = [
      ...modem.fact(ATTACHMENT, 'attached'),
      ...listed('address', 'IP address', (cid) => this.#addresses(cid)),
      ...listed('dns', 'DNS', servers),
    ];
    const columns = COLUMNS.map(([id, label]) => ({ id, label }));
    const rows = this.#defined.map((context) => this.#rowOf(context));
    const empty = 'No context is defined. Set an APN to make one.';
    return {
      facts: [{ id: 'data', panel: 'overview', title: 'Data', facts }],
      tables: [{ id: 'contexts', panel: 'overview', title: 'Data contexts', columns, rows, empty }],
      actions: this.#offers(),
    };
  }

  get #defined(): (Definition & { cid: number })[] {
    const contexts = this.modem.replies.value(DEFINITIONS)?.contexts ?? [];
    return contexts.flatMap(({ cid, ...context }) => (cid === null ? [] : { ...context, cid }));
  }

  get #up(): number[] {
    return this.#defined.map(({ cid }) => cid).filter((cid) => this.#isUp(cid));
  }

  #definedAs(subject: string | undefined): number {
    const context = this.#defined.find(({ cid }) => String(cid) === subject);
    if (!context) throw badInput('That context is not defined.', 'Set an APN for it first.');
    return context.cid;
  }

  /** Null where the modem has not said. */
  #isUp(cid: number): boolean | null {
    return this.modem.replies.value(ACTIVE)?.contexts.some((one) => one.cid === cid && one.active === 1) ?? null;
  }

  #addresses(cid: number): string[] {
    const rows = this.modem.replies.value(addressesOf(cid))?.contexts ?? [];
    return rows.flatMap(({ address, secondAddress }) => addressesIn(address, secondAddress));
  }

  #rowOf(context: Definition & { cid: number }): TableRow {
    const { cid, type, apn } = context;
    const up = this.#isUp(cid);
    const cells = {
      cid,
      apn: apn || "The network's default",
      type: new Map(Object.entries(PDP_TYPES)).get(type ?? '') ?? (type || null),
      state: up === null ? null : up ? 'Up' : 'Down',
      address: up === false ? '' : this.#addresses(cid).join(', ') || null,
    };
    return { id: String(cid), cells, ...(up && carriesData(context) && { tone: 'good' }) };
  }

  #offers(): Action[] {
    const { modem } = this;
    const usual = new Map(Object.entries(this.#defined.find(carriesData) ?? this.#defined[0] ?? {}));
    const params = [
      ...modem
        .form('AT+CGDCONT=')
        .params.slice(0, 3)
        .map((one) => ({
          ...one,
          optional: one.name === 'apn',
          initial: `${usual.get(one.name) ?? one.initial ?? ''}`,
        })),
      ...(modem.lists(LOGINS) ? modem.form('AT+CGAUTH=').params.slice(1) : []),
      APPLY,
    ];
    const onRows = (id: string, label: string, up: boolean, consequence: string): Action => {
      const only = this.#defined.filter(({ cid }) => this.#isUp(cid) === up).map(({ cid }) => String(cid));
      return { id, label, panel: 'overview', on: { table: 'contexts' }, only, risk: 'disruptive', consequence };
    };
    const consequence = `${NEW_APN} To connect again ends the context's connections.`;
    return [
      { id: 'setApn', panel: 'overview', label: 'Set APN', params, risk: 'disruptive', consequence },
      onRows('contextUp', 'Bring up', false, 'The modem connects to the data network, which may be charged.'),
      onRows('contextDown', 'Bring down', true, 'Every connection on this context ends.'),
    ];
  }

  async #read(wire: Wire): Promise<void> {
    await this.modem.reads(DEFINITIONS, ATTACHMENT, ACTIVE)(wire);
    await this.modem.reads(...this.#up.flatMap((cid) => [addressesOf(cid), grantedTo(cid)]))(wire);
  }

  async #setApn(call: ActionCall): Promise<JobResult> {
    const { modem } = this;
    const { wire, job, values } = call;
    const { type = '', apn = '', protocol, user, password, apply } = values;
    const cid = Number(values.cid);
    if (!protocol && (user || password))
      throw badInput('A user or password needs a kind of authentication.', 'Choose PAP or CHAP.');
    const reading = await askNow(wire, DEFINITIONS);
    const before = definitionIn(modem, cid, required(reading), reading.raw);
    const lines = [
      definitionLine(modem, cid, { ...before, type, apn }, before),
      ...(protocol ? [compose(modem.form('AT+CGAUTH='), values)] : []),
    ];
    const isAsWanted = (present: { type?: string | null; apn?: string | null } | undefined): boolean =>
      present?.type?.toUpperCase() === type.toUpperCase() && withoutSuffix(present.apn) === withoutSuffix(apn);

    await modem.read(wire, ACTIVE);
    const reconnects = apply === 'now' && this.#isUp(cid) !== false && (!isAsWanted(before) || Boolean(protocol));
    if (reconnects) await this.#disconnect(call, cid);
    job.step('Writing the APN');
    await writeLines(modem, wire, ...lines).catch(async (error: unknown) => {
      // The old APN still stands, so the old service comes back.
      if (reconnects) await this.#connect(call, cid).catch(() => undefined);
      throw error;
    });
    const connected = apply === 'now' ? await this.#connect(call, cid) : undefined;

    job.step('Reading it back');
    const waits = !connected && this.#isUp(cid);
    const stored = await readBack(call, DEFINITIONS, {
      shows: () => isAsWanted(this.#defined.find((context) => context.cid === cid)),
      done: `Context ${cid} ${waits ? 'uses the new APN once it has been brought down and up' : 'has its new APN'}.`,
      undone: () => `The modem accepted the APN, but gives "${this.#defined.find((it) => it.cid === cid)?.apn ?? ''}".`,
      next: 'Bring the context down, then set it again.',
    });
    const results = [stored, ...(protocol ? [await this.#readLogin(call, cid, values)] : []), connected ?? []].flat();
    const message = results.map((result) => result.message).join(' ');
    return results.every(({ outcome }) => outcome === 'verified') ? verified(message) : unverified(message);
  }

  async #readLogin({ wire }: ActionCall, cid: number, { protocol, user, password }: Values): Promise<JobResult> {
    const logins = (await askNow(wire, LOGINS)).data?.contexts;
    const login = logins?.find((each) => each.cid === cid);
    if (!logins) return unverified('Its login cannot be read back.');
    if (String(login?.protocol ?? 0) !== protocol || (user && login?.user !== user))
      throw fault('not-taken', 'The modem accepted the login, but gives another.', 'Set it with the context down.');
    return password && login?.password !== password
      ? unverified('Its password cannot be read back.')
      : verified('Its login is stored.');
  }

  /** LTE refuses to bring down its last context (27.007, 10.1.10), and then only a detach ends it. */
  async #disconnect(call: ActionCall, cid: number): Promise<void> {
    const { modem } = this;
    call.job.step('Disconnecting');
    const { error } = await call.wire.send(modem.line('AT+CGACT=', { active: 0, cid }));
    if (error && !(isRefusal(error) && this.#up.every((other) => other === cid))) throw new Fault(error);
    if (error) await call.wire.ask(modem.line('AT+CGATT=', { attached: 0 }));
    await readBack(call, ACTIVE, {
      shows: () => !this.#isUp(cid),
      done: '',
      undone: `Context ${cid} stays up, so its APN was left as it is.`,
      withinMs: 5000,
    });
  }

  async #connect(call: ActionCall, cid: number): Promise<JobResult> {
    const { modem } = this;
    call.job.step('Connecting');
    const attachment = await modem.read(call.wire, ATTACHMENT);
    if (attachment?.attached === 0) await call.wire.ask(modem.line('AT+CGATT=', { attached: 1 }));
    await this.#read(call.wire);
    return this.#isUp(cid) ? verified(`Context ${cid} is up.`) : this.#bring(call, cid, 1);
  }

  async #bring(call: ActionCall, cid: number, active: 0 | 1): Promise<JobResult> {
    call.job.step(active ? 'Connecting' : 'Disconnecting');
    await call.wire.ask(this.modem.line('AT+CGACT=', { active, cid }), { signal: call.job.signal });
    const result = await readBack(call, ACTIVE, {
      shows: ({ contexts }) => contexts.some((one) => one.cid === cid && one.active === 1) === Boolean(active),
      done: `Context ${cid} is ${active ? 'up' : 'down'}.`,
      undone: `The modem accepted the command, but context ${cid} is still ${active ? 'down' : 'up'}.`,
      next: active ? 'Check the APN and its login.' : 'LTE keeps one context up while the modem is attached.',
      withinMs: 5000,
    });
    await this.#read(call.wire);
    return result;
  }
}

export const contextsPart = (modem: Modem): ModemPart => new Contexts(modem);

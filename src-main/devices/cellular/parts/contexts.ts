// Data contexts: their APNs, whether they are up, and their addresses.
import { compose } from '#shared/catalog/lines';
import type { Values } from '#shared/catalog/types';
import type { Data } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact, TableRow } from '#shared/model/site';
import { badInput, fault } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import type { ActionCall } from '../../device';
import { PDP_TYPES } from '../catalog/values';
import type { Answer, Modem } from '../modem';
import type { Part, View } from '../part';
import { type ModemSetting, rowSettingsOf } from '../settings';
import { writeLines } from '../spelling';
import { isRegistered } from './network';

const DEFINITIONS = 'AT+CGDCONT?';
const WRITES = ['AT+CGDCONT=', 'AT+CGACT=', 'AT+CGATT='];
const MAX_CONTEXTS = 32;
const NEW_APN = 'With a wrong APN the modem has no data service from its next connection on.';

/** 27.007 writes an IPv6 address as sixteen decimal bytes, unless `+CGPIAF` says otherwise. */
export function addressInWords(address: string): string {
  const bytes = address.split('.').map(Number);
  if (bytes.length !== 16 || !bytes.every((byte) => Number.isInteger(byte) && byte >= 0 && byte < 256)) return address;
  const groups = Buffer.from(bytes)
    .toString('hex')
    .replace(/.{4}(?!$)/g, '$&:');
  return new URL(`http://[${groups}]`).hostname.slice(1, -1);
}

/** An empty APN is written out, as one that is left out may keep its old value. */
function definitionLine(cid: number | string, { type, apn }: Values): string {
  return type || apn ? `AT+CGDCONT=${cid},"${type || 'IP'}","${apn ?? ''}"` : `AT+CGDCONT=${cid}`;
}

class Contexts implements Part {
  readonly polls: Poll[] = [
    { name: 'contexts', panels: ['overview'], everyMs: 30_000, run: (wire) => this.#read(wire) },
  ];
  readonly screens = [{ id: 'data', title: 'Data', help: 'A context with neither protocol nor APN is deleted.' }];
  readonly actions = {
    setApn: (call: ActionCall) => this.#setApn(call),
    contextUp: (call: ActionCall) => this.#bring(call, 1),
    contextDown: (call: ActionCall) => this.#bring(call, 0),
  };
  /** By context. Read one at a time, as many modems cannot list them. */
  readonly #addresses = new Map<unknown, string[]>();
  readonly #servers = new Map<unknown, string[]>();

  constructor(private readonly modem: Modem) {}

  get settings(): ModemSetting[] {
    const { modem } = this;
    const defined = this.#defined.map(({ cid }) => Number(cid));
    const ends = modem.text('AT+CGDCONT=?', 'cid')?.match(/\d+/g)?.map(Number) ?? [1, 8];
    const [first, last] = [Math.min(...ends), Math.max(...ends)];
    const possible = Array.from({ length: Math.min(last - first + 1, MAX_CONTEXTS) }, (_, at) => first + at);
    const cids = [...new Set([...defined, ...possible])].sort((a, b) => a - b);
    const spare = cids.find((cid) => cid > 0 && !defined.includes(cid));
    return cids.flatMap((cid) =>
      rowSettingsOf(modem, 'AT+CGDCONT', [cid], {
        id: 'context',
        screen: 'data',
        group: 'Contexts',
        label: 'Context',
        only: ['type', 'apn'],
        consequence: NEW_APN,
        lines: (values) => [definitionLine(cid, values)],
        ...(!defined.includes(cid) && cid !== spare && { backupOnly: true }),
      }),
    );
  }

  get #defined(): Data[] {
    return this.modem.records(DEFINITIONS, 'contexts');
  }

  observe({ head, data }: Answer): void {
    if (WRITES.includes(head)) this.modem.context.refresh('contexts');
    const known = (...addresses: unknown[]): string[] =>
      addresses
        .flatMap((each) => String(each ?? '').split(' '))
        .filter((each) => /[1-9A-F]/i.test(each))
        .map(addressInWords);
    for (const record of Array.isArray(data?.contexts) ? (data.contexts as Data[]) : []) {
      if (head.startsWith('AT+CGPADDR')) this.#addresses.set(record.cid, known(record.address, record.secondAddress));
      if (head.startsWith('AT+CGCONTRDP')) this.#servers.set(record.cid, known(record.dns1, record.dns2));
    }
  }

  observeReport({ name }: { name: string }): void {
    if (name === '+CGEV') this.modem.context.refresh('contexts');
  }

  view(): View {
    const { modem } = this;
    if (!modem.answer(DEFINITIONS)?.data) return {};
    const up = this.#defined.filter(({ cid }) => this.#isUp(cid));
    const listed = (id: string, label: string, byContext: Map<unknown, string[]>): Fact[] => {
      const text = [...new Set(up.flatMap(({ cid }) => byContext.get(cid) ?? []))].join(', ');
      return text ? [{ id, label, text, value: text }] : [];
    };
    const facts = [
      ...modem.fact('AT+CGATT?', 'attached'),
      ...listed('address', 'IP address', this.#addresses),
      ...listed('dns', 'DNS', this.#servers),
    ];
    const columns = Object.entries({
      cid: 'Context',
      apn: 'APN',
      type: 'Protocol',
      state: 'State',
      address: 'Address',
    }).map(([id, label]) => ({ id, label }));
    const rows = this.#defined.map((context) => this.#rowOf(context));
    return {
      facts: [{ id: 'data', panel: 'overview', title: 'Data', facts }],
      tables: [
        {
          id: 'contexts',
          panel: 'overview',
          title: 'Data contexts',
          columns,
          rows,
          empty: 'No context is defined. Set an APN to make one.',
        },
      ],
      actions: this.#offers(),
    };
  }

  async check(): Promise<Finding[]> {
    const { modem } = this;
    if (!isRegistered(modem) || !modem.answer('AT+CGACT?')?.data || this.#defined.some(({ cid }) => this.#isUp(cid)))
      return [];
    const evidence = [DEFINITIONS, 'AT+CGACT?'].flatMap((head) => modem.answer(head)?.lines ?? []);
    const fix = {
      text: 'If this modem is meant to carry data, check its APN and bring a context up.',
      panel: 'overview',
    };
    return [{ id: 'no-data', severity: 'warning', text: 'No data context is up', evidence, fix }];
  }

  /** Null where the modem has not said. */
  #isUp(cid: unknown): boolean | null {
    if (!this.modem.answer('AT+CGACT?')?.data) return null;
    return this.modem.records('AT+CGACT?', 'contexts').some((context) => context.cid === cid && context.active === 1);
  }

  #rowOf({ cid, type, apn }: Data): TableRow {
    const up = this.#isUp(cid);
    const cells = {
      cid: Number(cid),
      apn: apn ? String(apn) : "The network's default",
      type: type ? (PDP_TYPES[type as keyof typeof PDP_TYPES] ?? String(type)) : null,
      state: up === null ? null : up ? 'Up' : 'Down',
      address: up === false ? '' : this.#addresses.get(cid)?.join(', ') || null,
    };
    return { id: String(cid), cells, ...(up && { tone: 'good' }) };
  }

  #setForm(name: string) {
    return this.modem.command(name)?.forms.find(({ verb }) => verb === 'set');
  }

  #offers(): Action[] {
    const [first] = this.#defined;
    const params = [
      ...(this.#setForm('AT+CGDCONT')?.params.slice(0, 3) ?? []).map((param) => ({
        ...param,
        optional: param.name === 'apn',
        initial: String(first?.[param.name] ?? param.initial ?? ''),
      })),
      ...(this.#setForm('AT+CGAUTH')?.params.slice(1) ?? []),
    ];
    const onRows = (up: boolean) => ({
      panel: 'overview',
      on: { table: 'contexts' },
      only: this.#defined.filter(({ cid }) => this.#isUp(cid) === up).map(({ cid }) => String(cid)),
      risk: 'disruptive' as const,
    });
    return [
      { id: 'setApn', panel: 'overview', label: 'Set APN', params, risk: 'disruptive', consequence: NEW_APN },
      {
        id: 'contextUp',
        label: 'Bring up',
        ...onRows(false),
        consequence: 'The modem connects to the data network, which may be charged.',
      },
      {
        id: 'contextDown',
        label: 'Bring down',
        ...onRows(true),
        consequence: 'Every connection on this context ends.',
      },
    ];
  }

  async #read(wire: Wire): Promise<void> {
    const { modem } = this;
    for (const head of [DEFINITIONS, 'AT+CGATT?', 'AT+CGACT?']) await modem.read(wire, head);
    for (const { cid } of this.#defined.filter((context) => this.#isUp(context.cid))) {
      await modem.read(wire, `AT+CGPADDR=${cid}`);
      await modem.read(wire, `AT+CGCONTRDP=${cid}`);
    }
  }

  async #setApn({ wire, job, values }: ActionCall): Promise<JobResult> {
    const { cid = '1', apn = '', protocol, user, password } = values;
    if (!protocol && (user || password))
      throw badInput('A user or password needs a kind of authentication.', 'Choose PAP or CHAP.');
    const login = protocol ? this.#setForm('AT+CGAUTH') : undefined;
    job.step('Writing the APN');
    await writeLines(this.modem, wire, definitionLine(cid, values), ...(login ? [compose(login, values)] : []));
    job.step('Reading it back');
    await this.#read(wire);
    const stored = String(this.#defined.find((context) => context.cid === Number(cid))?.apn ?? '');
    // While a context is up, some modems add the network's own suffix.
    if (stored.replace(/\.mnc\d+\.mcc\d+\.gprs$/i, '').toLowerCase() !== apn.toLowerCase()) {
      throw fault(
        'not-taken',
        `The modem accepted the APN, but still gives "${stored}".`,
        'Bring the context down, then set it again.',
      );
    }
    return {
      message: this.#isUp(Number(cid))
        ? `Context ${cid} uses the new APN once it has been brought down and up.`
        : `Context ${cid} has its new APN.`,
    };
  }

  async #bring({ wire, job, subject }: ActionCall, state: 0 | 1): Promise<JobResult> {
    const context = this.#defined.find(({ cid }) => String(cid) === subject);
    if (!context) throw badInput('That context is not defined.', 'Set an APN for it first.');
    job.step(state ? 'Connecting' : 'Disconnecting');
    await wire.ask(`AT+CGACT=${state},${context.cid}`, { signal: job.signal });
    await this.#read(wire);
    return { message: `Context ${context.cid} is ${this.#isUp(context.cid) ? 'up' : 'down'}.` };
  }
}

export const contextsPart = (modem: Modem): Part => new Contexts(modem);

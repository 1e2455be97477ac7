import type { Exchange } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import type { Action, FactGroup } from '#shared/model/site';
import { badInput, Fault, fault } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import { BUS_ADDRESSES, busAddress, isStatus, parseFrame } from '../../protocols/braces/frames';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { ActionCall, Driver, DriverContext } from '../device';
import { decode } from './decode';
import { converterSettings, linesFor, readSetting } from './settings';
import { Unit } from './unit';

/** Short enough for a key to wait under half a second behind a unit that is not there. */
const POLL_TIMEOUT_MS = 400;
const SCAN_TIMEOUT_MS = 150;
const OPTION_TIMEOUT_MS = 250;

const STATE = ['SA', 'SM', 'SE', 'SB'];
const LEVELS = ['SG', 'SF', 'SO'];
const OPTIONS = ['SD', 'Si', 'Ss'];
const PANELS = ['overview', 'alarms', 'nodes', 'signal', 'firmware'];

/** One converter on RS-232, or all those on an RS-485 bus. */
export class ConverterDriver implements Driver {
  readonly decode = decode;
  readonly settings = converterSettings(() => this.#address === undefined && this.#onBus);
  readonly #units = new Map<string | undefined, Unit>();
  readonly #address: string | undefined;
  /** Whether the cable leads to one unit, as against a bus. Undefined until that has been asked. */
  #direct: boolean | undefined;

  readonly polls: Poll[] = [
    { name: 'units', panels: PANELS, run: (wire) => this.#discover(wire) },
    { name: 'status', panels: PANELS.slice(0, 4), everyMs: 2000, run: (wire) => this.#readStatus(wire) },
  ];

  readonly actions = {
    scan: ({ wire, job }: ActionCall) => this.#scanOnRequest(wire, job),
    mute: (call: ActionCall) => this.#setMute(call, '1'),
    unmute: (call: ActionCall) => this.#setMute(call, '0'),
    unmuteNode: (call: ActionCall) => this.#setMute(call, '0'),
    muteNode: (call: ActionCall) => this.#setMute(call, '1'),
  };

  constructor(private readonly context: DriverContext) {
    const { address } = context.profile;
    this.#address = address ? (busAddress(address) ?? address) : undefined;
    context.update({ panels: [...PANELS, 'settings'] });
    this.#publish();
  }

  get #onBus(): boolean {
    return this.#all.some((unit) => unit.address !== undefined);
  }

  get #all(): Unit[] {
    return [...this.#units.values()].sort((a, b) => a.id.localeCompare(b.id));
  }

  /** The unit that Overview shows: the one connected to, or else the first on the bus. */
  get #main(): Unit | undefined {
    return this.#units.get(this.#address) ?? (this.#address === undefined ? this.#all[0] : undefined);
  }

  observe(exchange: Exchange): void {
    const frame = parseFrame(exchange.command);
    if (!frame) return;
    if (!isStatus(frame)) {
      // Whoever sent a command, its effect is read back.
      this.context.refresh('status');
      return;
    }
    const address = frame.address ?? exchange.node;
    // Whoever answers an unaddressed request on a bus, it cannot be told which unit that was.
    if (address === undefined && (this.#address !== undefined || this.#onBus)) return;
    let unit = this.#units.get(address);
    if (!unit) {
      const present = exchange.data !== null && exchange.lines.length > 0;
      if (!present && !(exchange.error?.kind === 'collision' && address !== undefined)) return;
      unit = new Unit(address);
      // A unit on a bus may have answered {SV}, which the manual prints with no address.
      if (address !== undefined && this.#units.get(undefined)?.reading('SA')?.ok !== true)
        this.#units.delete(undefined);
      this.#units.set(address, unit);
    }
    const wasLost = unit.lost;
    unit.record(exchange);
    if (frame.name === 'SG' || unit.lost !== wasLost) this.context.sample([unit.gain]);
    this.#publish();
  }

  /**
   * There is no serial number, so two units of one model, options and firmware look alike. A bus is the same bus as
   * long as any of its known units answers.
   */
  async identify(wire: Wire): Promise<string | null> {
    if (this.#direct !== false || this.#units.has(this.#address)) {
      const { lines, ok } = await this.#ask(wire, 'SV', this.#address);
      this.#direct ||= ok;
      return ok ? (parseFrame(lines[0] ?? '')?.data ?? null) : null;
    }
    const known = this.#all.filter(({ model }) => model !== null).sort((a, b) => a.silences - b.silences);
    for (const { address } of known) if ((await this.#ask(wire, 'SV', address)).ok) return 'RS-485 bus';
    return null;
  }

  async check(wire: Wire): Promise<Finding[]> {
    if (this.#units.size === 0) await this.#discover(wire);
    const findings: Finding[] = [];
    for (const unit of this.#all) {
      for (const name of ['SV', ...STATE]) {
        const { data, error, lines } = await this.#ask(wire, name, unit.address);
        if (data) continue;
        const text = `${unit.name}: {${name}} could not be read, so its state is not known`;
        const evidence = [...(error ? [error.message] : []), ...lines];
        findings.push({ id: `unread/${unit.id}/${name}`, severity: 'indeterminate', text, evidence });
      }
      for (const { key, severity, title, text, raw, advice = '' } of unit.alarms) {
        const fix = { text: advice, panel: 'nodes', node: unit.id };
        findings.push({ id: key, severity, text: `${unit.name}: ${title}`, evidence: raw ? [text, raw] : [text], fix });
      }
    }
    const odd = this.#all.filter((unit) => this.#runsOddFirmware(unit));
    if (odd.length === 0) return findings;
    const evidence = this.#all.map(({ name, version }) => `${name}: ${version ?? 'unknown'}`);
    const fix = { text: 'Ask the maker whether these versions may be mixed.', panel: 'firmware' };
    const text = 'Converters of one model run different firmware';
    return [...findings, { id: 'mixed-firmware', severity: 'warning', text, evidence, fix }];
  }

  #ask(wire: Wire, name: string, node: string | undefined, timeoutMs = POLL_TIMEOUT_MS): Promise<Exchange> {
    return wire.send(`{${name}}`, node === undefined ? { timeoutMs } : { node, timeoutMs });
  }

  /** An address must not be sent to a unit on RS-232, so the bus is scanned only when the cable leads to one. */
  async #discover(wire: Wire): Promise<void> {
    const { ok, error } = await this.#ask(wire, 'SA', this.#address);
    if (ok) await this.#readWhole(wire, this.#address);
    if (!ok || this.#address !== undefined) await this.#scan(wire);
    if (error && !this.#main) throw new Fault(error);
  }

  async #scan(wire: Wire, job?: JobContext): Promise<void> {
    // The address and the reply take 120 ms at 1200 baud, where a piece is 60 bytes.
    const timeoutMs = SCAN_TIMEOUT_MS + 8000 / wire.pieceBytes;
    for (const [done, address] of BUS_ADDRESSES.entries()) {
      job?.progress({ done, total: BUS_ADDRESSES.length, unit: 'items' });
      const { ok } = await this.#ask(wire, 'SA', address, timeoutMs);
      if (ok && !this.#units.get(address)?.model) await this.#readWhole(wire, address);
    }
  }

  async #scanOnRequest(wire: Wire, job: JobContext): Promise<JobResult> {
    job.step('Asking addresses 00 to 31');
    await this.#scan(wire, job);
    const found = this.#all.flatMap(({ address, lost }) => (address === undefined || lost ? [] : [address]));
    return { message: found.length > 0 ? `Converters answer at ${found.join(', ')}.` : 'No address answered.' };
  }

  async #readWhole(wire: Wire, node: string | undefined): Promise<void> {
    for (const name of ['SV', ...STATE, ...LEVELS]) await this.#ask(wire, name, node);
    for (const name of OPTIONS) await this.#ask(wire, name, node, OPTION_TIMEOUT_MS);
  }

  async #readStatus(wire: Wire): Promise<void> {
    const addresses = this.#units.size > 0 ? this.#all.map(({ address }) => address) : [this.#address];
    let failure: Exchange | undefined;
    for (const address of addresses) {
      for (const name of [...STATE, ...LEVELS]) {
        const exchange = await this.#ask(wire, name, address);
        if (exchange.error?.kind !== 'timeout') continue;
        if (address === (this.#main?.address ?? this.#address)) failure = exchange;
        break;
      }
      const unit = this.#units.get(address);
      if (unit && !unit.lost && !unit.reading('SV')?.ok) await this.#ask(wire, 'SV', address);
    }
    if (failure?.error) throw new Fault(failure.error);
  }

  async #setMute({ wire, subject }: ActionCall, mute: string): Promise<JobResult> {
    const unit = subject === undefined ? this.#main : this.#all.find(({ id }) => id === subject);
    if (!unit) throw badInput('That converter has not answered.', 'Check its cable, then scan the bus.');
    const node = unit.address;
    for (const line of linesFor('mute', { mute })) await wire.ask(line, node === undefined ? {} : { node });
    const reading = await readSetting(wire, 'mute', node);
    if ('problem' in reading) throw new Fault(reading.problem);
    const state = unit.muted ? 'muted' : 'on';
    if (reading.values.mute === mute) return { message: `${unit.name}: the RF output is ${state}.` };
    throw fault(
      'not-taken',
      `${unit.name} acknowledged, but its output is still ${state}.`,
      'Check that remote control is on.',
    );
  }

  #runsOddFirmware({ model, version }: Unit): boolean {
    const first = this.#all.find((peer) => peer.model === model && peer.version !== null);
    return version !== null && first?.version !== version;
  }

  #publish(): void {
    const units = this.#all;
    const main = this.#main;
    this.context.update({
      identity: { model: main?.model ?? null, name: null, id: main?.address ?? null, serial: null },
      nodes: units.map((unit) => unit.node),
      alarms: units.flatMap((unit) => unit.alarms),
      firmware: units.map((unit) => ({
        component: 'firmware',
        version: unit.version,
        ...(unit.address !== undefined && { node: unit.id }),
        ...(this.#runsOddFirmware(unit) && { mismatch: true }),
      })),
    });
    const banners = units
      .filter((unit) => unit.muted)
      .map((unit) => ({
        id: `muted/${unit.id}`,
        tone: 'warning' as const,
        text: `${unit.name}: the RF output is muted.`,
        ...(unit === main && { action: 'unmute' }),
      }));
    this.context.contribute('converter', {
      facts: main ? factsOf(main, units) : [],
      actions: actionsFor(main, units),
      banners,
    });
  }
}

function factsOf(main: Unit, units: Unit[]): FactGroup[] {
  return [
    { id: 'radio', panel: 'overview', title: main.name, facts: main.radioFacts },
    { id: 'reference', panel: 'overview', title: '10 MHz reference', facts: main.referenceFacts },
    { id: 'options', panel: 'overview', title: 'Options', facts: main.optionFacts },
    ...units.map((unit) => ({
      id: `product/${unit.id}`,
      panel: 'firmware',
      title: unit.name,
      facts: unit.productFacts,
    })),
  ];
}

function actionsFor(main: Unit | undefined, units: Unit[]): Action[] {
  const mute = { label: 'Mute', risk: 'disruptive', consequence: 'The carrier goes off the air.' } as const;
  const unmute = { label: 'Unmute', risk: 'disruptive', consequence: 'The converter transmits at once.' } as const;
  const only = (muted: boolean): string[] => units.filter((unit) => unit.muted === muted).map(({ id }) => id);
  const help = 'Asks every address from 00 to 31. For RS-485 only.';
  const scan: Action = { id: 'scan', panel: 'nodes', label: 'Scan the bus', risk: 'read', help };
  if (!main) return [scan];
  return [
    scan,
    main.muted ? { id: 'unmute', panel: 'overview', ...unmute } : { id: 'mute', panel: 'overview', ...mute },
    { id: 'muteNode', panel: 'nodes', on: 'node', only: only(false), ...mute },
    { id: 'unmuteNode', panel: 'nodes', on: 'node', only: only(true), ...unmute },
  ];
}

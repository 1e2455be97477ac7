import { sleep, Timer } from '#shared/clock';
import type { Data, Exchange, Report } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { FactGroup, Signal } from '#shared/model/site';
import { Fault, fault, isRefusal, problemOf } from '#shared/problem';
import { nameOf, prefixOf } from '../../protocols/at/syntax';
import type { Reply } from '../../protocols/engine';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { ActionHandler, Driver, DriverContext } from '../device';
import { actionsOf, handlersOf } from './actions';
import { alarmsOf, bannersOf } from './alarms';
import { book } from './catalog';
import { checkSite } from './check';
import { Mesh, type Route, UNNAMED } from './mesh';
import { linksOf, nodesOf, routesTable } from './nodes';
import { macOf, overviewOf } from './overview';
import { signalsOf } from './quality';
import { Radio } from './radio';
import { MeshSettings } from './settings';
import { listActions, listHandlers, listPolls, listTables } from './settings/tables';

const PANELS = ['overview', 'alarms', 'nodes', 'nodes/routes', 'signal', 'settings'];
const SETUP = [
  '+CFUN',
  '^DSONCTX',
  '^DRPC',
  '^DRPS',
  '^DSONSFTP',
  '^DFHC',
  '^DCIAC',
  '^DSONMWLS',
  '^NETIFCFG',
  '^MACCFG',
];
/** Reports come in bursts, a line for each neighbour and port. The panels are redrawn once a burst. */
const BURST_MS = 100;
/** The radio reports about once a second. */
const PERIOD_MS = 1200;
/** A neighbour that has missed this many milliseconds of reports is one no longer. */
const STALE_MS = 3000;
const KEPT_ODD_LINES = 5;

/** A radio and the mesh that it sees. It asks, and leaves the radio's report switches as the person has them. */
export class MeshDriver implements Driver {
  readonly #radio = new Radio();
  readonly #mesh = new Mesh((ended) => this.#signals.push(...signalsOf({ ...ended, data: {}, raw: '' })));
  readonly settings = new MeshSettings(this.#radio, this.#mesh);
  readonly actions: Record<string, ActionHandler> = {
    ...handlersOf(this.#radio, this.#mesh, () => this.#publish()),
    ...listHandlers(this.settings),
  };
  readonly polls: Poll[];
  readonly #burst: Timer;
  readonly #oddLines = new Map<string, string>();
  #measuredAt = -Infinity;
  #reportedAt = -Infinity;
  /** The switch for measurement reports is on, as far as we have seen. */
  #reporting = false;
  #reportsAreOurs = false;
  #firstMac: string | null = null;
  #macWritten = false;
  /** Measured since the panels were last redrawn. */
  readonly #signals: Signal[] = [];

  constructor(private readonly context: DriverContext) {
    this.#burst = new Timer(context.clock);
    this.polls = [
      { name: 'product', panels: ['firmware'], run: (wire) => this.#readProduct(wire) },
      { name: 'setup', panels: ['overview'], everyMs: 15_000, run: (wire) => this.#readSetup(wire) },
      this.#splitless({ name: 'mesh', panels: ['overview', 'alarms', 'nodes'], everyMs: 3000 }, (wire) =>
        this.#readMesh(wire),
      ),
      this.#splitless(
        { name: 'routes', panels: ['nodes', 'nodes/routes'], everyMs: 5000, shownEveryMs: 2000 },
        (wire) => wire.send('AT^DSONRIRPT=2').then(answered),
      ),
      this.#splitless(
        { name: 'signal', panels: ['signal', 'nodes', 'alarms'], everyMs: 4000, shownEveryMs: 1000 },
        (wire) => this.#measure(wire),
      ),
      ...listPolls,
    ];
    this.#publish();
  }

  decode(reply: Reply): Data | null {
    return reply.error && reply.lines.length === 0 ? null : book.decode(reply);
  }

  decodeReport(line: string): Data | null {
    return book.decodeReport(line);
  }

  observe(exchange: Exchange): void {
    const { ok, error, at } = exchange;
    for (const { head, args, lines, data } of book.decodeEach(exchange)) {
      const name = nameOf(head) ?? '';
      const queries = head.endsWith('=') && /^\^(?:DACS|DRPR|DIPAN|DSON[RM]IRPT|DSONIPNN)$/.test(name);
      if (queries ? Number(args[0]) >= 2 : !/=\??$/.test(head)) {
        if (name !== '^DAPI') this.#radio.read(name, { data: ok ? data : null, raw: lines.join('\n'), problem: error });
        // Section 14 shows a list of addresses with no OK after it.
        if (ok || data?.nodes) this.#fold(name, data, lines, at);
      } else if (ok && head.endsWith('=')) {
        this.#radio.written(name, args);
        this.#macWritten ||= name === '^MACCFG';
        if (name === '^DRPR') [this.#reporting, this.#reportsAreOurs] = [args[0] === '1', false];
        if (!queries) for (const poll of ['setup', 'mesh']) this.context.refresh(poll);
      }
    }
    this.#publish();
  }

  observeReport({ line, data, at }: Report): void {
    const name = prefixOf(line) ?? '';
    // Some firmware sends measurements under the command's own prefix, after the OK.
    if (name === '^DRPRI' || (name === '^DRPR' && line.includes(','))) {
      const read = data ?? book.decodeReport(line.replace(/DRPR\b/, 'DRPRI'));
      this.#reportedAt = at;
      this.#measuredAt = at;
      if (read) this.#hear(read, line, at);
      else this.#keepOdd(line);
    } else if (name === '^DSONRIRPTI' && data) this.#mesh.setRoute(data as unknown as Route);
    else if (/^\^\w+I$/.test(name)) this.#fold(name.slice(0, -1), data, [line], at);
    if (!this.#burst.running) this.#burst.start(BURST_MS, () => this.#publish());
  }

  /** The radio tells no serial number. Its MAC address stands in, until we have changed that ourselves. */
  async identify(wire: Wire): Promise<string | null> {
    const mac = macOf((await wire.send('AT^MACCFG?')).data ?? {})?.mac ?? null;
    this.#firstMac ??= mac;
    return mac && this.#macWritten ? this.#firstMac : mac;
  }

  async leave(wire: Wire): Promise<void> {
    if (this.#reportsAreOurs) await wire.send('AT^DRPR=0', { borrowing: true });
  }

  async check(wire: Wire): Promise<Finding[]> {
    const unread: Finding[] = [];
    for (const { name, run } of this.polls.slice(1, 5)) {
      await run(wire).catch((error: unknown) => {
        const { kind, message } = problemOf(error);
        if (kind === 'cancelled') throw error;
        unread.push({
          id: `unread/${name}`,
          severity: 'indeterminate',
          text: `The ${name} could not be read`,
          evidence: [message],
        });
      });
    }
    if (this.#oddLines.size > 0) {
      const evidence = [...this.#oddLines.values()];
      unread.push({
        id: 'unread/layout',
        severity: 'indeterminate',
        text: 'Some reports were not understood',
        evidence,
      });
    }
    return [...(await checkSite(wire, this.#radio, this.#mesh, this.settings)), ...unread];
  }

  dispose(): void {
    this.#burst.stop();
  }

  /** A poll whose answer cannot be split. Once that is long enough to hold up a key, it waits to be looked at. */
  #splitless(poll: Omit<Poll, 'run'>, read: (wire: Wire) => Promise<Exchange | undefined>): Poll {
    const made: Poll = {
      ...poll,
      async run(wire) {
        const lines = (await read(wire))?.lines ?? [];
        made.onlyWhenShown = lines.join('\r\n\r\n').length > wire.pieceBytes;
      },
    };
    return made;
  }

  async #readProduct(wire: Wire): Promise<void> {
    if ((await wire.send('AT+CGMR', { timeoutMs: 500 })).ok) await wire.send('AT+CGMM', { timeoutMs: 500 });
  }

  /** A radio that refuses one of these still has the rest. One that is silent is not asked them all. */
  async #readSetup(wire: Wire): Promise<void> {
    for (const name of SETUP) answered(await wire.send(`AT${name}?`));
  }

  async #readMesh(wire: Wire): Promise<Exchange | undefined> {
    await wire.ask('AT^DACS?');
    const reachable = answered(await wire.send('AT^DIPAN=2'));
    answered(await wire.send('AT^DSONMIRPT=2'));
    const members = await wire.send('AT^DSONIPNN=3');
    if (members.data || reachable.data || !this.#mesh.joined) return members;
    throw new Fault(members.error ?? { kind: 'undecoded', message: 'The list of nodes was not understood.' });
  }

  async #measure(wire: Wire): Promise<Exchange | undefined> {
    const { clock } = this.context;
    const start = clock.now();
    if (this.#mesh.joined === false) return undefined;
    const flowing = this.#reporting && start - this.#reportedAt < PERIOD_MS;
    const asked = flowing ? undefined : answered(await wire.send('AT^DRPR=2'));
    const unheard = (): boolean => !flowing && this.#measuredAt < start && this.#mesh.others.some(({ lost }) => !lost);
    // Some firmware answers after its OK, and some only ever reports.
    if (unheard()) await sleep(clock, BURST_MS * 3);
    if (
      unheard() &&
      (this.#measuredAt < 0 || this.#reportsAreOurs) &&
      (await wire.send('AT^DRPR?')).data?.reporting === 0
    ) {
      await wire.ask('AT^DRPR=1', { borrowing: true });
      this.#reportsAreOurs = true;
    }
    if (unheard()) await sleep(clock, PERIOD_MS);
    // The likeliest cause is that the radio has just left the mesh.
    if (unheard()) await wire.send('AT^DACS?');
    this.#mesh.expire(start - STALE_MS);
    this.#publish();
    if (unheard() && this.#mesh.joined)
      throw fault('no-measurements', 'The radio has neighbours, but gives no measurements of them.');
    return asked;
  }

  #fold(name: string, data: Data | null, lines: string[], at: number): void {
    const mesh = this.#mesh;
    if (!data) {
      if (/^\^(?:DIPAN|DSONIPNN)$/.test(name) && lines.length > 0) this.#keepOdd(lines.join(' '));
    } else if (name === '^DACS') {
      const before = mesh.joined;
      mesh.setJoined(data.joined);
      if (before !== null && before !== mesh.joined)
        for (const poll of ['setup', 'mesh', 'routes']) this.context.refresh(poll);
    } else if (name === '^DIPAN' && data.nodes) mesh.setReachable(data);
    else if (name === '^DSONIPNN' && data.nodes) mesh.setMembers(data);
    else if (data.routes) mesh.routes = data.routes as Route[];
    else if ('controlNode' in data) mesh.controlNode = data.controlNode as string | null;
    else if (data.ports)
      mesh.ownAddresses = (data.ports as Data[]).flatMap(({ address }) => (address as string | null) ?? []);
    else if (data.measurements) {
      const odd = data.notUnderstood as string[];
      const understood = lines.filter((line) => line.includes(',') && !odd.includes(line));
      for (const [index, read] of (data.measurements as Data[]).entries())
        this.#hear(read, understood[index] ?? '', at);
      for (const line of odd) this.#keepOdd(line);
      if (odd.length + understood.length > 0) this.#measuredAt = at;
    }
  }

  #hear(data: Data, raw: string, at: number): void {
    const source = (data.serial as string | undefined) ?? this.#mesh.ownId;
    const channel = `Port ${data.port}${data.cell === 1 ? ', second cell' : ''}`;
    const measurement = { source, channel, address: (data.address as string | undefined) ?? null, data, raw, at };
    this.#mesh.hear(measurement);
    this.#signals.push(...signalsOf(measurement));
  }

  /** The latest of each kind and length. */
  #keepOdd(line: string): void {
    this.#oddLines.set(`${prefixOf(line)}, ${line.split(',').length} values`, line.slice(0, 500));
    for (const kind of [...this.#oddLines.keys()].slice(0, -KEPT_ODD_LINES)) this.#oddLines.delete(kind);
  }

  #publish(): void {
    const radio = this.#radio;
    const mesh = this.#mesh;
    const text = (name: string): string | null => (radio.data(name).text as string | undefined) ?? null;
    const version = text('+CGMR');
    const serial = mesh.ownId === UNNAMED ? null : mesh.ownId;
    const alarms = alarmsOf(radio, mesh);
    const nodes = nodesOf(mesh, alarms, text('+CGMM'));
    this.#burst.stop();
    if (this.#signals.length > 0) this.context.sample(this.#signals.splice(0));
    const ids = new Set(nodes.map(({ id }) => id));
    const signal = this.context.site.signal.filter(({ source }) => ids.has(source));
    if (signal.length < this.context.site.signal.length) this.context.update({ signal });
    this.context.update({
      panels: version ? [...PANELS, 'firmware'] : PANELS,
      identity: { model: text('+CGMM'), name: text('+CGMM') ? null : 'Mesh radio', id: serial, serial },
      alarms,
      nodes,
      topology: { layout: 'graph', links: linksOf(mesh) },
      firmware: version ? [{ component: 'firmware', version }] : [],
    });
    this.context.contribute('mesh', {
      facts: [...overviewOf(radio, mesh), ...oddFacts(this.#oddLines)],
      tables: [routesTable(mesh), ...listTables(radio)],
      actions: [...actionsOf(radio, mesh), ...listActions],
      banners: bannersOf(radio),
    });
  }
}

/** Throws unless the radio answered, if only to refuse. */
function answered(exchange: Exchange): Exchange {
  if (exchange.error && !isRefusal(exchange.error)) throw new Fault(exchange.error);
  return exchange;
}

function oddFacts(lines: ReadonlyMap<string, string>): FactGroup[] {
  const facts = [...lines].map(([label, raw]) => ({ id: label, label, text: raw, tone: 'warning' as const }));
  return facts.length > 0 ? [{ id: 'odd', panel: 'signal', title: 'Reports of unknown layout', facts }] : [];
}

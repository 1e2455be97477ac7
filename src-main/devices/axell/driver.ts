import { matchLine } from '#shared/catalog/lines';
import type { Form } from '#shared/catalog/types';
import { Timer } from '#shared/clock';
import type { Data, Exchange, Report } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { Progress } from '#shared/model/job';
import { SEVERITIES } from '#shared/model/site';
import type { Reply } from '../../protocols/engine';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { Driver, DriverContext } from '../device';
import { axellCatalog, decodeReply } from './catalog';
import { siteCheck } from './check';
import { logIn } from './lmt/login';
import { ownAttributes } from './own-attributes';
import { account } from './panels/account';
import { alarms } from './panels/alarms';
import { buses } from './panels/buses';
import { heartbeats } from './panels/heartbeats';
import { identity } from './panels/identity';
import { links } from './panels/links';
import { mute } from './panels/mute';
import { nodes } from './panels/nodes';
import { overview } from './panels/overview';
import { pins } from './panels/pins';
import { versions } from './panels/versions';
import type { Answer, Part, PartContext, PartFactory } from './part';
import { scheduled } from './polls';
import { ask, Readings, wasAnswered } from './readings';
import { Roster } from './roster';

const PANELS = ['overview', 'alarms', 'alarms/heartbeats', 'nodes', 'signal', 'firmware', 'settings'];

/** Checks run in this order. */
const FACTORIES: PartFactory[] = [
  ...[identity, overview, nodes, alarms, account, heartbeats, mute, links, buses, pins, versions],
  ...[ownAttributes, siteCheck],
  ...Object.values(import.meta.glob<PartFactory>('./*/part.ts', { eager: true, import: 'default' })),
];

/** Records come by the thousand and change places, so the parts that show them keep them. */
const RECORDS = /^(LOGDUMP|LIT|HIT|OAI)\b/;
const VERBS: Record<string, Form['verb']> = { GET: 'read', SET: 'set', ACT: 'run' };
/** A run of writes, such as a restore, is read back once, after the last. */
const AFTER_WRITE_MS = 400;
const UNWRITTEN = /^(NIN|HELP|INF|NODESTAT|SIS|MDL|MDD|SHW|SNI)$/;
const REREAD_AFTER_WRITE = ['identity', 'overview', 'nodes', 'alarms', 'firmware'];

/** One connection to a controller: hands each exchange to the parts, and offers what they offer. */
export class AxellDriver implements Driver {
  readonly logIn = logIn;
  readonly polls: Poll[];
  readonly actions: Driver['actions'];
  readonly settings: Driver['settings'];
  readonly catalog: Driver['catalog'];
  readonly #readings: Readings;
  readonly #roster: Roster;
  readonly #parts: Part[] = [];
  readonly #afterWrite: Timer;
  #bulkReads = 0;

  constructor(private readonly driver: DriverContext) {
    this.#readings = new Readings(driver.clock);
    this.#roster = new Roster(this.#readings);
    this.#afterWrite = new Timer(driver.clock);
    const context: PartContext = {
      driver,
      readings: this.#readings,
      roster: this.#roster,
      cannotWrite: () => (driver.site.account?.readOnly ? 'This account is read-only.' : undefined),
      redraw: () => this.#show(),
      inBulk: (read) => this.#inBulk(read),
    };
    this.#parts = FACTORIES.map((create) => create(context));
    this.polls = scheduled(this.#parts.flatMap((part) => part.polls ?? []));
    this.actions = Object.assign({}, ...this.#parts.map((part) => part.actions));
    this.settings = this.#parts.find((part) => part.settings)?.settings;
    this.catalog = this.#parts.find((part) => part.catalog)?.catalog;
    driver.update({ panels: PANELS });
    this.#show();
  }

  get idleLogoutMs(): number | undefined {
    const idleMin = this.#readings.value('LMT')?.idleMin;
    return idleMin ? idleMin * 60_000 : undefined;
  }

  decode({ command, lines, error }: Reply): Data | null {
    return error ? null : decodeReply(command, lines);
  }

  decodeReport(line: string): Data {
    return { text: line.replace(/^SYSEVENT:\s*/, '') };
  }

  observe(exchange: Exchange): void {
    const answer = wasAnswered(exchange) ? this.#place(exchange) : undefined;
    if (!answer) return;
    if (answer.verb === 'read' && !RECORDS.test(answer.name)) answer.changed = this.#readings.record(answer);
    this.#roster.observe(answer);
    for (const part of this.#parts) part.observe?.(answer);
    if (mayHaveWritten(answer)) this.#readBack(answer.unit);
    if (this.#bulkReads > 0 && answer.origin === 'job' && answer.verb === 'read') return;
    if (answer.changed || answer.name === 'NIN' || answer.verb !== 'read') this.#show();
  }

  observeReport(report: Report): void {
    for (const part of this.#parts) part.observeReport?.(report);
  }

  async identify(wire: Wire): Promise<string | null> {
    const nameplate = (await ask(wire, 'SIS')).data;
    return nameplate?.serial ?? nameplate?.controllerSerial ?? null;
  }

  /** Worst first. */
  async check(wire: Wire, onProgress?: (progress: Progress) => void): Promise<Finding[]> {
    this.#readings.expire();
    const findings: Finding[] = [];
    for (const part of this.#parts) findings.push(...((await part.check?.(wire, onProgress)) ?? []));
    return findings.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  }

  restarted(): void {
    this.#readings.expire();
    for (const part of this.#parts) part.restarted?.();
  }

  dispose(): void {
    this.#afterWrite.stop();
    for (const part of this.#parts) part.dispose?.();
  }

  #place(exchange: Exchange): Answer | undefined {
    const unit = exchange.node === undefined ? undefined : this.#roster.unitAt(exchange.node);
    const placed = { ...exchange, unit, changed: false };
    const match = matchLine(axellCatalog, exchange.command);
    if (match) return { ...placed, name: match.command.name, verb: match.form.verb, args: match.args };
    const [word = '', name, ...args] = exchange.command.trim().toUpperCase().split(/\s+/);
    const verb = VERBS[word];
    return verb && name ? { ...placed, name, verb, args } : undefined;
  }

  /** The master's list of nodes holds a copy of each one's name and versions. */
  #readBack(written: string | undefined): void {
    this.#afterWrite.start(AFTER_WRITE_MS, () => {
      for (const poll of REREAD_AFTER_WRITE) this.driver.refresh(poll);
    });
    const copied = (name: string): boolean => name === 'NIN' && written !== undefined;
    this.#readings.expire((name, unit) => copied(name) || (unit === written && !UNWRITTEN.test(name)));
  }

  async #inBulk<T>(read: () => Promise<T>): Promise<T> {
    this.#bulkReads++;
    try {
      return await read();
    } finally {
      this.#bulkReads--;
      this.#show();
    }
  }

  #show(): void {
    for (const part of this.#parts) part.show?.();
  }
}

/** One that timed out may have been carried out all the same. */
function mayHaveWritten({ verb, name, command, error }: Answer): boolean {
  const harmless = verb === 'read' || name === 'DNA' || matchLine(axellCatalog, command)?.form.risk === 'read';
  return !harmless && error?.kind !== 'ERROR';
}

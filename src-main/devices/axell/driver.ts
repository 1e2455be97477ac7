import { matchLine } from '#shared/catalog/lines';
import type { Data, Exchange, Report } from '#shared/exchange';
import type { Reply } from '../../protocols/engine';
import { logIn } from '../../protocols/lmt/login';
import type { Poll } from '../../session/poll';
import type { Wire } from '../../session/wire';
import type { Driver, DriverContext } from '../device';
import { axellCatalog, decodeReply, readLine } from './catalog';
import { identity } from './identity';
import type { Answer, Part, PartContext, PartFactory } from './part';
import { Readings } from './readings';
import { Roster } from './roster';

const PANELS = ['overview', 'alarms', 'nodes', 'signal', 'firmware', 'settings'];

/** Polls first run in this order. */
const FACTORIES: PartFactory[] = [
  identity,
  ...Object.values(import.meta.glob<PartFactory>('./*/part.ts', { eager: true, import: 'default' })),
];

/** One connection to a controller: hands each exchange to the parts, and offers what they offer. */
export class AxellDriver implements Driver {
  readonly logIn = logIn;
  readonly polls: Poll[];
  readonly actions: Driver['actions'];
  readonly settings: Driver['settings'];
  readonly #readings = new Readings();
  readonly #roster = new Roster(this.#readings);
  readonly #parts: Part[];

  constructor(driver: DriverContext) {
    const context: PartContext = {
      driver,
      readings: this.#readings,
      roster: this.#roster,
      cannotWrite: () => (driver.site.account?.readOnly ? 'This account is read-only.' : undefined),
    };
    this.#parts = FACTORIES.map((create) => create(context));
    this.polls = this.#parts.flatMap((part) => part.polls ?? []);
    this.actions = Object.assign({}, ...this.#parts.map((part) => part.actions));
    this.settings = this.#parts.find((part) => part.settings)?.settings;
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
    const answer = this.#place(exchange);
    if (!answer) return;
    const changed = answer.verb === 'read' && this.#readings.record(answer);
    this.#roster.observe(answer);
    for (const part of this.#parts) part.observe?.(answer);
    if (changed) this.#show();
  }

  observeReport(report: Report): void {
    for (const part of this.#parts) part.observeReport?.(report);
  }

  async identify(wire: Wire): Promise<string | null> {
    const { data } = await wire.send(readLine('SIS'));
    return typeof data?.serial === 'string' ? data.serial : null;
  }

  restarted(): void {
    for (const part of this.#parts) part.restarted?.();
  }

  dispose(): void {
    for (const part of this.#parts) part.dispose?.();
  }

  #place(exchange: Exchange): Answer | undefined {
    const unit = exchange.node === undefined ? undefined : this.#roster.unitAt(exchange.node);
    const match = matchLine(axellCatalog, exchange.command);
    if (match) return { ...exchange, name: match.command.name, verb: match.form.verb, args: match.args, unit };
    const [verb = '', name, ...args] = exchange.command.trim().toUpperCase().split(/\s+/);
    const known = ({ GET: 'read', SET: 'set', ACT: 'run' } as const)[verb];
    return known && name ? { ...exchange, name, verb: known, args, unit } : undefined;
  }

  #show(): void {
    for (const part of this.#parts) part.show?.();
  }
}

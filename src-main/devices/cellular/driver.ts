import type { Catalog } from '#shared/catalog/types';
import type { Data, Exchange, Report } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { FactGroup } from '#shared/model/site';
import { isRefusal } from '#shared/problem';
import type { SettingsDriver } from '../../procedures/settings/settings-driver';
import { prefixOf } from '../../protocols/at/syntax';
import type { Reply } from '../../protocols/engine';
import type { Poll } from '../../session/poll';
import type { SendOptions, Wire } from '../../session/wire';
import type { Book } from '../at';
import { UNKNOWN_CHARSET } from '../at/charset';
import { refineCommand } from '../at/ranges';
import type { ActionHandler, Driver, DriverContext } from '../device';
import { checkModem } from './check';
import { ConditionLog } from './conditions';
import { Modem } from './modem';
import type { Part, PartFactory, View } from './part';
import { modemSettings } from './settings';
import { sendSpelled } from './spelling';

const PANELS = ['overview', 'alarms', 'nodes', 'signal', 'firmware'];

function merged(groups: FactGroup[]): FactGroup[] {
  const byId = new Map<string, FactGroup>();
  for (const group of groups) {
    const first = byId.get(group.id);
    byId.set(group.id, first ? { ...first, facts: [...first.facts, ...group.facts] } : group);
  }
  return [...byId.values()].filter(({ facts }) => facts.length > 0);
}

/** Hands every answer to the parts, and their views to the panels. */
export class ModemDriver implements Driver {
  readonly polls: Poll[];
  readonly actions: Record<string, ActionHandler> = {};
  readonly settings: SettingsDriver;
  readonly #modem: Modem;
  readonly #parts: Part[];
  readonly #log: ConditionLog;

  constructor(
    private readonly context: DriverContext,
    private readonly book: Book,
    factories: readonly PartFactory[],
  ) {
    const modem = new Modem(context, book);
    const parts = factories.map((create) => create(modem));
    this.#modem = modem;
    this.#parts = parts;
    this.#log = new ConditionLog(modem);
    this.polls = parts.flatMap(({ polls = [] }) => polls).map((poll) => ({ ...poll, run: this.#thenShow(poll.run) }));
    for (const [id, run] of parts.flatMap(({ actions = {} }) => Object.entries(actions)))
      this.actions[id] = this.#thenShow(run);
    const screens = parts.flatMap((part) => part.screens ?? []);
    this.settings = modemSettings(modem, screens, () => parts.flatMap((part) => part.settings ?? []));
    context.update({ alarmLog: { read: 0, total: 0 } });
    this.#show();
  }

  decode(reply: Reply): Data | null {
    return reply.error && reply.lines.length === 0 ? null : this.book.decode(reply, this.#modem.charset);
  }

  decodeReport(line: string): Data | null {
    return this.book.decodeReport(line, this.#modem.charset);
  }

  send(wire: Wire, line: string, options: SendOptions): Promise<Exchange> {
    return sendSpelled(this.#modem, wire, line, options);
  }

  observe({ command, lines, error, origin }: Exchange): void {
    const commands = this.book.decodeEach({ command, lines }, this.#modem.charset);
    for (const decoded of commands) {
      const answered = decoded.lines.length > 0;
      // Silence says nothing of the value, and a chain's error does not say which command it is about.
      if (error && !answered && (commands.length > 1 || !isRefusal(error))) continue;
      const failed = error && !answered;
      const answer = { ...decoded, data: failed ? null : decoded.data, error: failed ? error : null, origin };
      this.#modem.keep(answer);
      for (const part of this.#parts) part.observe?.(answer);
    }
    this.#show();
  }

  observeReport(report: Report): void {
    const name = prefixOf(report.line) ?? report.line.replace(/\s*[:=\n].*/s, '');
    for (const part of this.#parts) part.observeReport?.({ ...report, name });
    this.#show();
  }

  async identify(wire: Wire): Promise<string | null> {
    const { data } = await wire.send('AT+CGSN');
    return String(data?.imei ?? data?.serial ?? '') || null;
  }

  restarted(): void {
    this.#modem.charset = UNKNOWN_CHARSET;
    this.#modem.forgetRefusals();
    for (const part of this.#parts) part.restarted?.();
  }

  savesBorrowed(line: string): boolean {
    return this.#parts.some((part) => part.savesBorrowed?.(line));
  }

  async leave(wire: Wire): Promise<void> {
    for (const part of this.#parts.toReversed()) await part.leave?.(wire);
  }

  /** Narrowed by every answer to `=?` that has been heard. It asks for none itself: some take minutes. */
  async catalog(): Promise<Catalog> {
    const commands = this.book.catalog.commands.map((command) => {
      const supported = this.#modem.answer(`${command.name}=?`)?.data;
      return supported ? refineCommand(command, supported) : command;
    });
    return { ...this.book.catalog, commands };
  }

  check(wire: Wire): Promise<Finding[]> {
    return checkModem(wire, this.#modem, this.#parts).finally(() => this.#show());
  }

  dispose(): void {
    for (const part of this.#parts) part.dispose?.();
  }

  #thenShow<Input, Output>(work: (input: Input) => Promise<Output>): (input: Input) => Promise<Output> {
    return (input) => work(input).finally(() => this.#show());
  }

  #views(): View[] {
    return this.#parts.map((part) => part.view?.() ?? {});
  }

  #show(): void {
    const views = this.#views();
    const all = <K extends keyof View>(key: K) =>
      views.flatMap<unknown>((view) => view[key] ?? []) as Required<View>[K];
    const own = this.#log.follow(all('conditions'));
    const { id } = this.#modem;
    const alarmed = own.some(({ severity }) => severity !== 'warning');
    this.context.update({
      panels: [...new Set([...PANELS, ...all('panels'), 'settings'])],
      alarms: [...own, ...all('alarms')],
      nodes: all('nodes').map((node) => (node.id === id && alarmed ? { ...node, state: 'alarm' } : node)),
      firmware: all('firmware'),
      mailbox: views.find(({ mailbox }) => mailbox)?.mailbox ?? null,
    });
    const facts = merged(all('facts'));
    this.context.contribute('modem', {
      facts,
      tables: all('tables'),
      actions: all('actions'),
      banners: all('banners'),
    });
  }
}

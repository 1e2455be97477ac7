import { bytesOf } from '#shared/bytes';
import { sleep } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { LineState, Report } from '#shared/exchange';
import { counted } from '#shared/format';
import type { Problem } from '#shared/problem';
import type { Link } from '../../links/link';
import { Multiplexer } from '../../protocols/mux/multiplexer';
import { Session } from '../../session/session';

/** Many modems say the same thing on every channel, within this time. */
const TWIN_MS = 200;
const MAX_RECENT_REPORTS = 200;
const KEYS_SENT_MS = 1000;
const LONGEST_WAIT_MS = 600_000;
const RESTARTED: Problem = {
  kind: 'restarted',
  message: 'The modem restarted before it answered.',
  next: 'Check whether the command took effect.',
};

const isRestarting = (state: LineState): boolean => state.kind === 'unknown' && state.problem?.kind === 'restarting';

/** The multiplexer's two sessions. What happens on the panels' channel is told through the terminal's session. */
export class Channels {
  readonly panels: Session;
  readonly noted = new Emitter<string>();
  /** The modem has left the multiplexer for good. */
  readonly failed = new Emitter<Problem>();
  #starting: { stop: AbortController; started: Promise<Multiplexer> } | undefined;
  #multiplexer: Multiplexer | undefined;
  #recent: Report[] = [];

  constructor(private readonly terminal: Session) {
    const panels = new Session(terminal.clock, terminal.setup);
    const passed = new WeakSet<Report>();
    this.panels = panels;
    panels.exchanges.on((exchange) => terminal.exchanges.emit(exchange));
    panels.changed.on(() => terminal.changed.emit());
    terminal.reports.on((report) => {
      if (!passed.has(report)) this.#recent = [...this.#recent.slice(1 - MAX_RECENT_REPORTS), report];
    });
    panels.reports.on((report) =>
      terminal.clock.after(TWIN_MS, () => {
        const twin = this.#recent.findIndex(({ line, at }) => line === report.line && report.at - at <= TWIN_MS);
        if (twin >= 0) return void this.#recent.splice(twin, 1);
        passed.add(report);
        this.#show(report.line.replaceAll('\n', '\r\n'));
        terminal.reports.emit(report);
      }),
    );
  }

  /** Starts the multiplexer, and gives each session its channel. `attachTerminal` is for the terminal's. */
  async open(link: Link, signal: AbortSignal, attachTerminal: (channel: Link) => void): Promise<void> {
    const stop = new AbortController();
    const started = Multiplexer.start(link, this.terminal.clock, AbortSignal.any([signal, stop.signal]));
    this.#starting = { stop, started };
    const multiplexer = await started;
    this.#multiplexer = multiplexer;
    multiplexer.noted.on((text) => this.noted.emit(text));
    multiplexer.failed.on((problem) => this.failed.emit(problem));
    multiplexer.restarted.on(() => {
      for (const session of [this.panels, this.terminal]) session.reset(RESTARTED);
      this.#show('\x1b[0;7m[The modem restarted, and the multiplexer with it]\x1b[0m');
      this.terminal.restarted.emit();
    });
    this.noted.emit(`The multiplexer is running, with frames of up to ${multiplexer.frameBytes} bytes.`);
    this.panels.attach(multiplexer.channels[1]);
    attachTerminal(multiplexer.channels[0]);
  }

  /** Before a request on either channel: waits out a restart, whichever of them caused it. */
  async confirm(signal: AbortSignal | undefined): Promise<void> {
    const live = signal?.aborted ? undefined : signal;
    for (const session of [this.terminal, this.panels]) {
      if (isRestarting(session.lineState)) await session.until((state) => !isRestarting(state), LONGEST_WAIT_MS, live);
    }
    await this.#multiplexer?.confirm(live);
  }

  /** Resolves once the line that the person is about to send has been answered. */
  async afterTypedLine(): Promise<void> {
    await sleep(this.terminal.clock, KEYS_SENT_MS);
    await this.terminal.until(({ kind }) => kind === 'idle', LONGEST_WAIT_MS).catch(() => {});
  }

  /** Leaves the modem at AT commands, even where the multiplexer was only just starting. */
  async close(): Promise<void> {
    const starting = this.#starting;
    this.#starting = this.#multiplexer = undefined;
    this.panels.detach();
    starting?.stop.abort();
    const multiplexer = await starting?.started.catch(() => undefined);
    await multiplexer?.close();
    if (multiplexer?.damaged)
      this.noted.emit(`The multiplexer dropped ${counted(multiplexer.damaged, 'damaged frame')}.`);
  }

  #show(line: string): void {
    const bytes = bytesOf(`\r\n${line}\r\n`);
    this.terminal.screen.emit({ bytes, masked: bytes });
  }
}

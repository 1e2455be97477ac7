import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal } from '@xterm/xterm';
import { connectionApi } from '#shared/api/connection';
import type { Page } from '#shared/api/contract';
import { togetherApi } from '#shared/api/together';
import type { Clock } from '#shared/clock';
import { DeviceText } from '#shared/device-text';
import { Emitter, type Undo } from '#shared/emitter';
import { encode } from '#shared/encodings';
import type { ConnectionStatus } from '#shared/model/connection';
import { echoOf, mapKeys, terminalSettingsOf } from '#shared/terminal';
import { api } from '../state/api';
import { follow } from '../state/follow';
import { token } from '../state/theme';
import { attempt } from '../ui/toast';
import { guardParser, onPersonsKeys } from './guard';
import { noteSighting } from './highlights';
import { Lookout } from './lookout';
import { Marks } from './marks';
import { type Matcher, matcherOf, type Rule } from './rules';
import { typesTogether } from './together';

const SCROLLBACK_LINES = 20_000;
/** xterm lets the page breathe only between writes, and a few bytes of escape sequence can be a lot of work. */
const WRITE_LENGTH = 4096;
/** A page as large as this has more behind it. */
const BACKLOG_BYTES = 64 * 1024;
const SKIPPED = '\x18\r\n\x1b[0;7m[Some output is not shown here. The recording has all of it.]\x1b[0m\r\n';

const PAGE_CLOCK: Clock = {
  now: Date.now,
  after(ms, run) {
    const timer = setTimeout(run, ms);
    return () => clearTimeout(timer);
  },
};

/** One connection's xterm. Bytes come straight from the main process, as fast as it draws them. */
export class Screen {
  readonly terminal = new Terminal({
    allowProposedApi: true,
    scrollback: SCROLLBACK_LINES,
    scrollOnEraseInDisplay: true,
    minimumContrastRatio: 4.5,
    altClickMovesCursor: false,
    fontFamily: token('--font-mono'),
    // Noise would otherwise fill the page's log with parsing errors.
    logLevel: 'off',
  });
  readonly search = new SearchAddon();
  readonly findAsked = new Emitter();
  readonly #fit = new FitAddon();
  readonly #text = new DeviceText();
  readonly #undos: Undo[] = [];
  readonly #lookout = new Lookout(PAGE_CLOCK, (sighting) => noteSighting(this.connection, sighting));
  #marks: Marks | undefined;
  #watched: Matcher | undefined;
  #live = false;

  constructor(
    private readonly connection: string,
    private readonly status: () => ConnectionStatus,
  ) {
    this.terminal.loadAddon(this.#fit);
    this.terminal.loadAddon(this.search);
    guardParser(this.terminal);
    onPersonsKeys(this.terminal, (keys) => void attempt(() => this.type(keys)));
  }

  open(host: HTMLElement): void {
    this.terminal.open(host);
    this.#marks = new Marks(this.terminal);
    this.fit();
    const resizing = new ResizeObserver(() => this.fit());
    resizing.observe(host);
    // The page holds only the rows in sight, so this is how a test or an automation reads the rest.
    Object.assign(host, { screenText: () => this.text() });
    const stopFollowing = follow({
      fetch: (since, signal) =>
        api(connectionApi.terminal, { connection: this.connection, since, wait: this.#live }, signal),
      take: (page) => this.#draw(page),
      gapMs: 0,
    });
    this.#undos.push(
      stopFollowing,
      () => resizing.disconnect(),
      () => this.#marks?.stop(),
      () => this.#lookout.stop(),
    );
  }

  /** Whether they are marked or not, the rules that ask for it give notice. */
  applyRules(rules: readonly Rule[], marked: boolean): void {
    this.#marks?.show(marked ? matcherOf(rules) : undefined);
    this.#watched = rules.some(({ notify }) => notify)
      ? matcherOf(rules.filter(({ notify, mark }) => notify || mark === 'none'))
      : undefined;
  }

  async type(keys: string): Promise<void> {
    if (typesTogether(this.connection)) return api(togetherApi.type, { connection: this.connection, keys });
    const { profile, stance } = this.status();
    const settings = terminalSettingsOf(profile);
    const bytes = encode(mapKeys(keys, settings), settings.encoding);
    const typed = api(connectionApi.type, { connection: this.connection, bytes });
    if (settings.localEcho) this.terminal.write(echoOf(keys, stance));
    await typed;
  }

  /** The scrollback and the screen, with wrapped lines joined. */
  text(): string {
    const buffer = this.terminal.buffer.active;
    let text = '';
    for (let row = 0; row < buffer.length; row++) {
      const wraps = buffer.getLine(row + 1)?.isWrapped;
      text += `${buffer.getLine(row)?.translateToString(!wraps) ?? ''}${wraps ? '' : '\n'}`;
    }
    return text.trimEnd();
  }

  /** Puts right what noise or a program cut short has left: colours, line drawing, margins, the other screen. */
  repair(): void {
    const leave = this.terminal.buffer.active.type === 'alternate' ? '\x1b[?1049l' : '';
    this.terminal.write(`\x18${leave}\x0f\x1b[!p`);
  }

  dress(fontSize: number, implicitCr: boolean): void {
    const [background, foreground] = [token('--terminal'), token('--terminal-text')];
    const selectionBackground = token('--terminal-selection');
    const theme = { background, foreground, cursor: token('--accent'), cursorAccent: background, selectionBackground };
    this.terminal.options = { fontSize, convertEol: implicitCr, theme };
    this.fit();
  }

  fit(): void {
    if (this.terminal.element?.offsetParent) this.#fit.fit();
  }

  dispose(): void {
    for (const undo of this.#undos) undo();
    this.terminal.dispose();
  }

  #draw({ items, skipped }: Page<Uint8Array>): Promise<void> {
    const settings = terminalSettingsOf(this.status().profile);
    // What came before this page was loaded has lost its time, and gets no false one.
    const news = this.#live;
    settings.timestamps &&= news;
    this.#live ||= (items[0]?.length ?? 0) < BACKLOG_BYTES;
    const text =
      (skipped > 0 ? SKIPPED : '') + items.map((bytes) => this.#text.take(bytes, Date.now(), settings)).join('');
    if (news && this.#watched) this.#lookout.take(text, this.#watched);
    let at = 0;
    for (; at + WRITE_LENGTH < text.length; at += WRITE_LENGTH) this.terminal.write(text.slice(at, at + WRITE_LENGTH));
    return new Promise((drawn) => this.terminal.write(text.slice(at), drawn));
  }
}

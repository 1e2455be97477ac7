import type { Exchange, LineState } from '#shared/exchange';
import { Fault, fault } from '#shared/problem';
import type { HeldWire, SendOptions } from '../../../session/wire';
import { readingOf } from '../../kit/query';
import { type Name, type ReplyOf, readLine } from '../catalog';
import { run } from '../catalog/writes';

/** The attribute that handles a file: firmware (15.11) or packages (18.4). */
export type Shelf = 'FMW' | 'PKG';
export const SHELVES = ['FMW', 'PKG'] as const;
/** The typed command for the same, in small letters as the manual types it. */
export function typed(shelf: Shelf, what: 'UPLOAD' | 'VERIFY' | 'INSTALL', file?: string): string {
  const command = shelf === 'FMW' ? 'FIRMWARE' : 'PACKAGE';
  const line = what === 'UPLOAD' ? run(`${command} ${what}`) : run(`${command} ${what}`, { file });
  return line.replace(/^\S+ \S+/, (words) => words.toLowerCase());
}

export const shelfFor = (name: string): Shelf => (/\.apf$/i.test(name) ? 'PKG' : 'FMW');

export type Versions = ReplyOf<'SWV'>;
export type StoredFile = NonNullable<ReplyOf<'FMW LIST ITEM'>['item']> & { shelf: Shelf };

/** A controller to be upgraded. */
export interface Whom {
  /** For sentences: "the controller", "Exit 7 (56FR)". */
  label: string;
  /** Its serial number. Absent for the one at the prompt. */
  node?: string;
}

export const ON_THE_CABLE: Whom = { label: 'the controller' };
export const nodeCalled = (serial: string, name?: string | null): Whom => ({
  label: name ? `${name} (${serial})` : `node ${serial}`,
  node: serial,
});

export const labelsOf = (controllers: Whom[]): string => controllers.map(({ label }) => label).join(', ');

const PROMPT_MS = 20_000;
const READ_TRIES = 3;
const MAX_FILES = 100;

export const atAPrompt = ({ kind }: LineState): boolean => kind === 'idle' || kind === 'login' || kind === 'away';
export const sentence = (text: string): string =>
  text.replace(/^./, (c) => c.toUpperCase()).replace(/(?<![.!?])$/, '.');

export function describeVersions(versions: Record<keyof Versions, string | null>): string {
  const known = Object.entries(versions).filter(([, version]) => version);
  return known.map(([part, version]) => `${part} ${version}`).join(', ');
}

/** The line to one controller, while a job holds it. */
export class Target implements Whom {
  readonly label: string;
  readonly node: string | undefined;

  constructor(
    readonly wire: HeldWire,
    { label, node }: Whom,
  ) {
    this.label = label;
    this.node = node;
  }

  /** A held line would take a command at the login prompt too, as a user's name. */
  async ready(): Promise<void> {
    const { kind } = await this.wire.until(atAPrompt, PROMPT_MS);
    if (kind === 'login') throw fault('logged-out', 'The controller has logged you out.', 'Log in again.');
  }

  async send(line: string, options?: SendOptions): Promise<Exchange> {
    await this.ready();
    return this.wire.send(line, { ...options, node: this.node });
  }

  /** Sent once, whatever happens. */
  async act(line: string): Promise<void> {
    const { error } = await this.send(line);
    if (error) throw new Fault(error);
  }

  /** Undefined where the controller refuses or is not understood. Noise costs a repeat; a lost line throws. */
  async read<N extends Name>(name: N, ...args: (string | number)[]): Promise<ReplyOf<N> | undefined> {
    for (let tries = 1; ; tries++) {
      const exchange = await this.send(readLine(name, args));
      const { error } = exchange;
      if (exchange.data || error?.kind === 'ERROR') return readingOf<ReplyOf<N>>(exchange).data ?? undefined;
      const noise = !error || error.kind === 'garbled' || error.kind === 'timeout';
      if (noise && tries < READ_TRIES) continue;
      if (error) throw new Fault(error);
      return undefined;
    }
  }

  /** As `read`, for a value that the work cannot go on without. */
  async need<N extends Name>(name: N, ...args: (string | number)[]): Promise<ReplyOf<N>> {
    const value = await this.read(name, ...args);
    if (value) return value;
    const line = readLine(name, args);
    const exchange = await this.send(line);
    const [{ error }, { data }] = [exchange, readingOf<ReplyOf<N>>(exchange)];
    if (data) return data;
    const message = `${sentence(`${this.label} gave no usable answer to ${line}`)} ${error?.message ?? ''}`.trim();
    throw fault(error?.kind ?? 'garbled', message, error?.next ?? 'Type it in the terminal to see the reply.');
  }

  /** Looks in both lists: the manual deploys firmware as a package. Null if absent, undefined if unknown. */
  async find(name: string): Promise<StoredFile | null | undefined> {
    const home = shelfFor(name);
    const usual = await this.#findOn(home, name);
    return usual ?? (await this.#findOn(home === 'FMW' ? 'PKG' : 'FMW', name)) ?? usual;
  }

  async #findOn(shelf: Shelf, name: string): Promise<StoredFile | null | undefined> {
    const count = (await this.read(`${shelf} LIST COUNT`))?.count;
    if (typeof count !== 'number' || count > MAX_FILES) return undefined;
    for (let number = count; number > 0; number--) {
      const reply = await this.read(`${shelf} LIST ITEM`, number);
      if (!reply?.item) return undefined;
      if (reply.item.name === name) return { ...reply.item, shelf };
    }
    return null;
  }
}

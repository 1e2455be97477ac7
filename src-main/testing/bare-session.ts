// A session over an engine that does only what its test tells it to, with a catalog of a few commands.
import { bytesOf, textOf } from '#shared/bytes';
import type { Catalog, Form, Param } from '#shared/catalog/types';
import { integer, param, text } from '#shared/catalog/values';
import { Emitter } from '#shared/emitter';
import type { LineState } from '#shared/exchange';
import type { Problem } from '#shared/problem';
import { DEFAULT_LINE } from '#shared/profile';
import { Inbox, type Link } from '../links/link';
import type { Engine, EngineHost, Reply, Request } from '../protocols/engine';
import { Session } from '../session/session';
import { ManualClock } from './manual-clock';

function attribute(name: string, params: Param[]): Catalog['commands'][number] {
  const reply = params.map(({ name, label, secret }) => ({ name, label, secret }));
  const forms: Form[] = [
    { verb: 'read', head: `GET ${name}`, separator: ' ', params: [], reply, risk: 'read' },
    { verb: 'set', head: `SET ${name} `, separator: ' ', params, reply: [], risk: 'write' },
  ];
  return { name, summary: name, topic: 'Test', forms };
}

export const SMALL_CATALOG: Catalog = {
  reports: [],
  commands: [
    attribute('TAG', [param('tag', 'Name', text())]),
    attribute('LMT', [param('minutes', 'Idle time', integer({ min: 1, max: 99 }))]),
    attribute('PIN', [param('pin', 'PIN', text(), { secret: true })]),
    attribute('ASC', [
      param('slot', 'Slot', integer({ min: 1, max: 2 })),
      param('key', 'Key', text(), { secret: true }),
    ]),
  ],
};

class ToldEngine implements Engine {
  lineState: LineState = { kind: 'idle' };
  pendingLines: string[] = [];
  /** Each call of the session's, in words. */
  readonly calls: string[] = [];
  asked: { request: Request; end(reply: Reply): void } | undefined;

  constructor(readonly host: EngineHost) {}

  start(newLink?: boolean): void {
    this.calls.push(newLink ? 'start anew' : 'start');
  }

  stop(problem: Problem): void {
    this.calls.push(`stop ${problem.kind}`);
    if (this.asked) this.answer({ error: problem });
  }

  receive(bytes: Uint8Array): void {
    this.calls.push(`receive ${textOf(bytes)}`);
    this.host.show(bytes);
  }

  type(bytes: Uint8Array): void {
    this.calls.push(`type ${textOf(bytes)}`);
    this.host.write(bytes);
  }

  request(request: Request): Promise<Reply> {
    this.lineState = { kind: 'engaged' };
    this.pendingLines = [request.line];
    this.host.write(bytesOf(`${request.line}\r`));
    return new Promise((end) => {
      this.asked = { request, end };
    });
  }

  answer(reply: Partial<Reply> = {}, then: LineState = { kind: 'idle' }): void {
    const { asked } = this;
    if (!asked) throw new Error('Nothing has been asked');
    this.asked = undefined;
    this.pendingLines = [];
    const startedAt = this.host.clock.now() - 5;
    asked.end({ command: asked.request.line, lines: [], unsolicited: [], error: null, startedAt, ...reply });
    this.become(then);
  }

  become(lineState: LineState): void {
    this.lineState = lineState;
    this.host.changed();
  }
}

export class BareSession {
  readonly clock = new ManualClock();
  readonly session: Session;
  readonly received = new Inbox();
  readonly closed = new Emitter<Problem | undefined>();
  readonly link: Link;
  engine!: ToldEngine;
  sent = '';

  constructor({ catalog = SMALL_CATALOG, serial = true } = {}) {
    const settings = { ...DEFAULT_LINE, baud: 9600 };
    const nothing = async (): Promise<void> => {};
    const configure = async (changes: object): Promise<void> => void Object.assign(settings, changes);
    const control = { settings, configure, setSignals: nothing, sendBreak: nothing, readSignals: async () => null };
    const write = (bytes: Uint8Array): void => {
      this.sent += textOf(bytes);
    };
    const { received, closed } = this;
    this.link = { received, closed, write, drain: nothing, close: nothing, ...(serial && { control }) };
    this.session = new Session(this.clock, {
      catalog,
      createEngine: (host) => {
        this.engine = new ToldEngine(host);
        return this.engine;
      },
      decode: ({ lines }) => (lines.length > 0 ? { said: lines.join() } : null),
      decodeReport: (line) => ({ line }),
    });
    this.session.attach(this.link);
  }

  type(keys: string): void {
    this.session.type(bytesOf(keys));
  }

  hear(text: string): void {
    this.received.emit(bytesOf(text));
  }

  settle(ms = 0): Promise<void> {
    return this.clock.advance(ms);
  }

  async answer(reply?: Partial<Reply>, then?: LineState): Promise<void> {
    await this.settle();
    this.engine.answer(reply, then);
    await this.settle();
  }
}

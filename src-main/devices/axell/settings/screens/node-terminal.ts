import { bytesOf, textOf } from '#shared/bytes';
import { type Clock, sleep } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import type { JobResult } from '#shared/model/job';
import { fault, type Problem } from '#shared/problem';
import { Inbox, type Link } from '../../../../links/link';
import type { ActionCall } from '../../../device';
import { unverified } from '../../../kit/outcomes';
import { run } from '../../catalog/writes';
import { answersAgain } from './endings';
import type { Sight } from './screen';

const ENTERED = /Entering Direct Access mode.*\r?\n/i;
const LEFT = /logged out, aborting|Over and out/i;
const REFUSED = /^(?:\w+ )?Error:.*(?=\r|\n)/m;
const ENTER_MS = 30_000;
/** The manual asks for a second. */
const GUARD_MS = 1300;
/** An administrator's prompt and a redirection each take an EXIT of their own. */
const MOST_EXITS = 4;

/** The master's line while it leads to a node (11.6.7). `node` carries it for just as long as that is so. */
class Passage {
  readonly node: Link;
  state: 'entering' | 'inside' | 'over' = 'entering';
  readonly stop: () => void;
  /** The end of what has been heard. */
  #tail = '';
  readonly #closed = new Emitter<Problem | undefined>();
  #lent = true;

  constructor(
    private readonly line: Link,
    private readonly clock: Clock,
  ) {
    const received = new Inbox();
    this.node = {
      received,
      closed: this.#closed,
      write: (bytes) => void (this.#lent && line.write(bytes)),
      drain: () => line.drain(),
      close: async () => this.#takeBack(undefined),
    };
    const end = (problem: Problem | undefined): void => {
      this.state = 'over';
      this.#takeBack(problem);
    };
    const stops = [
      line.closed.on(end),
      line.received.on((bytes) => {
        const heard = this.#tail + textOf(bytes);
        this.#tail = heard.slice(-200);
        const [, greeting] = this.state === 'entering' ? heard.split(ENTERED) : [];
        if (greeting !== undefined) this.state = 'inside';
        // Whatever follows is the master's, and must not be read under the node's name.
        if (LEFT.test(heard)) end(undefined);
        if (this.state === 'inside' && this.#lent) received.emit(greeting === undefined ? bytes : bytesOf(greeting));
      }),
    ];
    this.stop = () => {
      for (const stop of stops) stop();
    };
  }

  async enter(serial: string): Promise<void> {
    await this.#say(
      `${run('ACCESS NODE', { node: serial })}\r`,
      ENTER_MS,
      () => this.state !== 'entering' || REFUSED.test(this.#tail),
    );
    if (this.state === 'inside') return;
    const why = REFUSED.exec(this.#tail)?.[0] ?? `The master opened no way to ${serial}.`;
    throw fault('no-access', why, 'Check the fibre and the power of that node.');
  }

  /** A logout frees the node at once. The escape sequence only frees the master, so it comes last. */
  async leave(): Promise<'logged-out' | 'escaped'> {
    const over = (): boolean => this.state === 'over';
    if (!over()) await this.#say('\x03', GUARD_MS, over);
    for (let exits = 0; exits < MOST_EXITS && !over() && /[>#] ?$/.test(this.#tail); exits++) {
      await this.#say('exit\r', 2 * GUARD_MS, over);
    }
    const outcome = over() ? 'logged-out' : 'escaped';
    if (!over()) await this.#say('---', 3 * GUARD_MS, over);
    // The rest of the farewell.
    await sleep(this.clock, GUARD_MS / 4);
    return outcome;
  }

  async #say(keys: string, waitMs: number, done: () => boolean): Promise<void> {
    this.line.write(bytesOf(keys));
    for (let waited = 0; waited < waitMs && !done(); waited += 50) await sleep(this.clock, 50);
  }

  #takeBack(problem: Problem | undefined): void {
    if (!this.#lent) return;
    this.#lent = false;
    this.#closed.emit(problem);
  }
}

/** Opens a node's own login in a tab of its own. However that tab ends, the line comes back to the master. */
export function openNodeTerminal(call: ActionCall, { driver, roster }: Sight): Promise<JobResult> {
  const { wire, job, subject = '' } = call;
  const title = roster.find(subject)?.label ?? subject;
  return wire.hold(`the line leads to ${title}`, async (held) => {
    const outcome = await held.raw(async (line) => {
      const passage = new Passage(line, job.clock);
      try {
        await passage.enter(subject);
        job.step(`${title} has its own tab. Type EXIT there, or close it, to come back.`);
        await driver.nest(passage.node, { device: 'axell', title, signal: job.signal }).catch(() => {});
        job.step('Coming back to the master');
        return await passage.leave();
      } finally {
        passage.stop();
      }
    });
    await held.until(({ kind }) => kind === 'idle', ENTER_MS);
    if (outcome === 'logged-out')
      return answersAgain({ ...call, wire: held }, `Logged out of ${title}, and back at the master.`);
    return unverified(`Back at the master. ${title} should answer again in a minute. If not, use Pause a bus.`);
  });
}

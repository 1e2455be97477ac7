// The ways in over the mobile network: a data call (chapter 7), and commands by SMS (chapter 15).
import { Emitter } from '#shared/emitter';
import type { Link } from '../../../links/link';
import type { SimulatedSms } from '../../simulator';
import type { Controller } from './controller';
import type { Dictionary } from './grammar';
import { Port } from './port';
import { Refusal } from './rules';
import { Session } from './session';
import { Shell } from './shell';
import { Terminal } from './terminal';

/** Long enough for its last words to arrive. */
const SWITCH_OFF_MS = 100;
const COMMAND = /^(\S+) (\d+) ((?:@\S+ )?(?:GET|SET|ACT) .*)$/i;
/** Of the four numbers of ADD, these may also SET and ACT. */
const WRITING_NUMBERS = 2;

export class RemoteAccess {
  readonly replies = new Emitter<SimulatedSms>();

  constructor(
    private readonly unit: Controller,
    private readonly dictionary: Dictionary,
  ) {}

  /** Each call has a login of its own, which ends with it. A restart ends the call. */
  answerCall(link: Link, loggedIn: boolean): void {
    const { unit } = this;
    const port = new Port(unit, this.dictionary);
    const stops = [
      port.terminal.attach(link),
      port.serve(loggedIn ? unit.settings.accounts[0] : undefined),
      unit.halted.on(() => unit.world.clock.after(SWITCH_OFF_MS, () => void link.close())),
    ];
    link.closed.on(() => {
      for (const stop of stops) stop();
    });
  }

  /** It keeps silent to a stranger, to another repeater's ID, and to an acknowledgement. */
  async hearSms(from: string, text: string): Promise<void> {
    const { unit } = this;
    const place = unit.settings.smsAddresses.indexOf(from);
    const [, id, number, line] = COMMAND.exec(text.trim()) ?? [];
    if (place < 0 || !line || id !== unit.settings.RID) return;
    const account = { name: from, password: undefined, mayWrite: place < WRITING_NUMBERS, web: false };
    const shell = new Shell(new Session(unit, account, new Terminal(), false), this.dictionary);
    const reply = await shell.dispatch(line).catch((error: unknown) => {
      if (error instanceof Refusal) return `Error: ${error.message}`;
      throw error;
    });
    if (/^ACT ACK\b/i.test(line)) return;
    this.replies.emit({ to: from, text: [id, number, [reply ?? []].flat().join('\n')].join(' ').trim() });
  }
}

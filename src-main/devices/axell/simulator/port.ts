import { Timer } from '#shared/clock';
import type { Undo } from '#shared/emitter';
import type { Controller } from './controller';
import type { Dictionary } from './grammar';
import { isCancel, Session } from './session';
import type { Account } from './settings';
import { Shell } from './shell';
import { isoDate, isoTime, MINUTE_MS } from './stamps';
import { Terminal } from './terminal';

/** 11.5.1 */
const DIRECT_ACCESS_IDLE_MIN = 3;

/** A place to log in to a controller: its serial port, or its fibre during ACCESS NODE (11.6.7). */
export class Port {
  readonly terminal = new Terminal();
  session: Session | undefined;
  readonly #idle: Timer;
  #power = new AbortController();

  constructor(
    private readonly unit: Controller,
    private readonly dictionary: Dictionary,
    private readonly nested = false,
  ) {
    this.#idle = new Timer(unit.clock);
    this.terminal.active.on(() => this.#watchIdle());
  }

  /** Offers one login after another, through reboots, until it is undone. */
  serve(loggedIn: Account | undefined): Undo {
    const serve = async (account?: Account): Promise<void> => {
      const power = this.#power.signal;
      if (account) await this.#work(account);
      while (!power.aborted) await this.serveOnce();
    };
    const stops = [
      this.unit.halted.on(() => this.halt()),
      this.unit.booted.on(() => {
        this.#power = new AbortController();
        this.terminal.forgetTypeAhead();
        this.terminal.print('AviBoot 1.02', 'Starting Axell Wireless Control Module...');
        void serve();
      }),
      () => this.close(),
    ];
    void serve(loggedIn);
    return () => {
      for (const stop of stops) stop();
    };
  }

  /** Resolves after the logout, or when the port is closed. */
  async serveOnce(): Promise<void> {
    const account = await this.#logIn(this.#power.signal);
    if (!account) return;
    const { wallMs, settings, alarms } = this.unit;
    this.terminal.print(
      'You are now logged in to the Axell Wireless Control Module.',
      `Time: ${isoTime(wallMs)} Date: ${isoDate(wallMs)} RID: ${settings.RID} Tag: ${settings.TAG}`,
      `SYSEVENT: User logged in with ${account.mayWrite ? 'full' : 'read-only'} access`,
    );
    alarms.notify({ code: 'VLI', position: account.name, text: 'User logged in locally' });
    await this.#work(account);
  }

  /** What the idle timer does. */
  expire(): void {
    if (!this.session) return;
    this.session.end();
    this.terminal.print('', 'SYSEVENT: User logged out due to inactivity');
  }

  halt(): void {
    this.close();
    this.terminal.print('', 'The system is going down for reboot NOW!');
  }

  close(): void {
    this.#power.abort();
    this.session?.end();
  }

  async #logIn(power: AbortSignal): Promise<Account | undefined> {
    while (!power.aborted) {
      const { wallMs, settings } = this.unit;
      const [year, month, day] = isoDate(wallMs).split('-').map(Number);
      const now = `${month}/${day}/${year} ${isoTime(wallMs)}`;
      this.terminal.print('', 'Axell Wireless Controller', `Repeater ID: ${settings.RID}`, now, '');
      try {
        const name = (await this.terminal.readLine('login: ', power)).trim();
        if (!name) continue;
        const password = await this.terminal.readLine('Password: ', power, true);
        const useradmin = { name: 'useradmin', password: settings.useradminPassword, mayWrite: false, web: false };
        const account = [...settings.accounts, useradmin].find((known) => known.name === name);
        if (account?.password === password) return account;
        this.terminal.print('Login incorrect');
      } catch (error) {
        if (!isCancel(error)) throw error;
      }
    }
    return undefined;
  }

  async #work(account: Account): Promise<void> {
    const power = this.#power.signal;
    const session = new Session(this.unit, account, this.terminal, this.nested);
    if (account.name === 'useradmin') session.mode = 'useradmin';
    this.session = session;
    this.unit.sessions.add(session);
    this.#watchIdle();
    await new Shell(session, this.dictionary).run();
    this.#idle.stop();
    this.unit.sessions.delete(session);
    this.session = undefined;
    if (power.aborted) return;
    this.terminal.print('User logged out from Control Module.');
    this.unit.alarms.notify({ code: 'LGO', position: account.name, text: 'User logged out' });
  }

  #watchIdle(): void {
    const idleMin = this.nested ? DIRECT_ACCESS_IDLE_MIN : Number(this.unit.settings.LMT);
    if (this.session) this.#idle.start(idleMin * MINUTE_MS, () => this.expire());
  }
}

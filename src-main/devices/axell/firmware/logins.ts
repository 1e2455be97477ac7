import { param, text } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import { Fault, fault } from '#shared/problem';
import type { JobContext } from '../../../procedures/job';
import { answerOnce } from '../../../protocols/answer-once';
import type { HeldWire } from '../../../session/wire';
import type { DriverContext } from '../../device';
import { logIn } from '../lmt/login';
import { atAPrompt, type Target } from './target';

/** A controller that has just started may draw its login more than once. */
const SETTLE_MS = 1000;

/** The passwords of one job. Each is asked for once, and forgotten with the job. */
export class Logins {
  #account: { user: string; password: string } | undefined;
  #admin: string | undefined;
  #onlyUser: string | undefined;
  #inSysadmin = false;

  constructor(
    private readonly job: JobContext,
    private readonly driver: DriverContext,
  ) {}

  /** `purpose` completes "Password of axell, ...". */
  async account(purpose = 'to log in again after the restart'): Promise<{ user: string; password: string }> {
    if (this.#account) return this.#account;
    const { profile, site } = this.driver;
    const user = profile.user ?? site.account?.user ?? this.#onlyUser ?? (await this.#askUser(purpose));
    const password = await this.job.ask({ kind: 'password', role: 'user', title: `Password of ${user}, ${purpose}` });
    this.#account = { user, password };
    return this.#account;
  }

  /** Somebody may have logged in before Craftport was connected. */
  async learnUser(target: Target): Promise<void> {
    const users = (await target.read('LIU'))?.users;
    if (users?.length === 1) [this.#onlyUser] = users;
  }

  async admin(): Promise<string> {
    this.#admin ??= await this.job.ask({ kind: 'password', role: 'admin', title: 'Sysadmin password' });
    return this.#admin;
  }

  /** Waits for a prompt, and logs in if that is what it asks. Says whether it did. */
  async regain(wire: HeldWire, timeoutMs: number): Promise<boolean> {
    if ((await wire.until(atAPrompt, timeoutMs)).kind !== 'login') return false;
    this.restarted();
    await sleep(this.job.clock, SETTLE_MS, this.job.signal);
    await wire.until(atAPrompt, timeoutMs);
    const { user, password } = await this.account();
    await logIn(wire, user, password);
    return true;
  }

  restarted(): void {
    this.#inSysadmin = false;
  }

  /** Does `work` in sysadmin mode (9.24), and leaves that mode unless a restart has. */
  async asSysadmin<T>(target: Target, work: () => Promise<T>): Promise<T> {
    const { error, lines } = await target.send('sysadmin', { converse: answerOnce(await this.admin()) });
    if (error && error.kind !== 'ERROR' && error.kind !== 'needs-answer') throw new Fault(error);
    const reason = lines.find((line) => /wrong|incorrect|fail|denied|invalid|error|sorry/i.test(line));
    if (error || reason) {
      throw fault(
        'login-refused',
        `The sysadmin password was refused${reason ? ` ("${reason.trim()}")` : ''}, so nothing was installed.`,
        'The file is on the controller: check the password, and install it from the list of stored files.',
      );
    }
    this.#inSysadmin = true;
    try {
      return await work();
    } finally {
      if (this.#inSysadmin && target.wire.lineState.kind === 'idle') await target.wire.send('exit');
      this.#inSysadmin = false;
    }
  }

  async #askUser(purpose: string): Promise<string> {
    const params = [param('user', 'User', text({ pattern: '[^\\s@]+', expects: 'one word' }))];
    return (await this.job.ask({ kind: 'form', title: `User name, ${purpose}`, params })).user ?? '';
  }
}

// The trap test: one heartbeat to this laptop, through a destination that is borrowed for it.
import { integer, param } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import { formatDate } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { Failure } from '#shared/model/outcome';
import type { Action } from '#shared/model/site';
import { PUT_BACK, TRAPS_PANEL, type Trap } from '#shared/model/trap';
import { badInput, describeProblem, fault, type Problem, problemOf } from '#shared/problem';
import { laptopAddresses } from '../../../links/laptop-addresses';
import { listenForTraps } from '../../../protocols/snmp/receiver';
import { type TrapTest, TrapTests } from '../../../records/trap-tests';
import type { Wire } from '../../../session/wire';
import type { ActionCall } from '../../device';
import { type Claim, claim, fails } from '../../kit/claims';
import { unverified, verified } from '../../kit/outcomes';
import type { Part, View } from '../../kit/part';
import { ask, required } from '../../kit/query';
import { get } from '../catalog';
import { run } from '../catalog/writes';
import type { PartContext, PartFactory } from '../context';
import { borrow, type Loan, planLoan, putBack, requireUnchanged } from './borrowing';

const TRAP_MS = 60_000;
const LOOK_MS = 100;
const NO_TRAP: Problem = {
  kind: 'no-trap',
  message: `No trap came within ${TRAP_MS / 1000} s.`,
  next: 'Check this laptop’s firewall, that the controller can ping it, and that the SNMP service is on.',
};

const describeLeftover = ({ destination, at }: TrapTest): string =>
  `A trap test of ${formatDate(at)} was cut off, and destination ${destination} may still point at a laptop`;

async function serialOf(wire: Wire): Promise<string> {
  const { serial, controllerSerial } = required(await ask(wire, get('SIS')));
  // The settings go with the control module.
  const found = controllerSerial ?? serial;
  if (!found) throw fault('garbled', 'The controller gives no serial number.', 'Type GET SIS to see its reply.');
  return found;
}

class TrapTesting implements Part {
  readonly polls = [{ name: 'trap test', panels: [TRAPS_PANEL], run: (wire: Wire) => this.#look(wire) }];
  readonly actions = {
    testTraps: (call: ActionCall) => this.#test(call),
    [PUT_BACK]: (call: ActionCall) => this.#putBackLeftover(call),
  };
  readonly #stored: TrapTests;
  #leftover: TrapTest | undefined;
  #testing = false;
  #addresses = laptopAddresses();

  constructor(private readonly context: PartContext) {
    this.#stored = new TrapTests(context.driver.home);
  }

  view(): View {
    const { roster, cannotWrite } = this.context;
    const left = this.#testing ? undefined : this.#leftover;
    const common = { panel: TRAPS_PANEL, risk: 'write', critical: true, unavailable: cannotWrite() } as const;
    const choices = this.#addresses;
    const test: Action = {
      id: 'testTraps',
      label: 'Send a trap here',
      help: 'Shows that traps leave the controller. It is no proof for the site’s own destination.',
      params: [
        param('host', 'This laptop’s address', { kind: 'choice', choices }, { initial: choices[0]?.value }),
        param('port', 'Port', integer({ min: 1, max: 65535 }), { optional: true, help: 'Empty for any that is free.' }),
      ],
      ...common,
    };
    const reports = roster.role !== 'slave';
    return {
      panels: reports ? [TRAPS_PANEL] : [],
      actions: [...(reports ? [test] : []), ...(left ? [{ id: PUT_BACK, label: 'Put it back', ...common }] : [])],
      banners: left ? [{ id: 'trap-test', tone: 'bad', text: `${describeLeftover(left)}.`, action: PUT_BACK }] : [],
    };
  }

  async claims(wire: Wire): Promise<Claim[]> {
    // What cannot be read here shows in the Traps panel, and the destinations have claims of their own.
    await this.#look(wire).catch(() => {});
    const left = this.#leftover;
    if (!left) return [];
    const fix = { text: 'Put it back.', panel: TRAPS_PANEL };
    const finding = { id: 'trap-test-left', severity: 'major', text: describeLeftover(left), fix } as const;
    return [claim('trap-test', 'No trap test is left half done', async () => fails(finding))];
  }

  async #look(wire: Wire): Promise<void> {
    this.#addresses = laptopAddresses();
    const tests = await this.#stored.list();
    const serial = tests.length > 0 && (await serialOf(wire));
    this.#leftover = tests.find((test) => test.serial === serial);
    this.context.kit.redraw();
  }

  async #putBackLeftover({ wire }: ActionCall): Promise<JobResult> {
    await this.#look(wire);
    const left = this.#leftover;
    if (!left || this.#testing) throw badInput('There is nothing to put back.');
    return wire.hold('a destination is being put back', (held) => this.#putBack(held, left));
  }

  async #putBack(wire: Wire, test: TrapTest): Promise<JobResult> {
    const ending = await putBack(wire, test);
    const inUse = test.changes.some(({ attribute, before }) => attribute === 'CDE' && before === '1');
    // Otherwise the heartbeat that came here would stand in the log as that destination's latest delivery.
    if (inUse && ending.kind !== 'reused') await wire.ask(run('ACT HBT'));
    await this.#stored.remove(test);
    this.#leftover = undefined;
    const name = `Destination ${test.destination}`;
    if (ending.kind === 'reused') return unverified(`${name} has been set up anew since, so it was left as it is.`);
    if (ending.kind === 'harmless') return unverified(`${name} is back, but ${ending.left} could not be emptied.`);
    return verified(`${name} is as it was.`);
  }

  async #test(call: ActionCall): Promise<JobResult> {
    const { wire, job, values } = call;
    await this.#look(wire);
    if (this.#testing) throw badInput('A trap test is running already.', 'Wait for it to end.');
    if (this.#leftover) {
      const consequence = `${describeLeftover(this.#leftover)}.`;
      await job.ask({ kind: 'confirm', title: 'Put it back first?', consequence, proceed: 'Put it back' });
      job.print((await this.#putBackLeftover(call)).message ?? '');
    }
    const { host = '' } = values;
    let loan: Loan | undefined;
    let arrived: Trap | undefined;
    const onTrap = (trap: Trap, community: string): void => {
      if (this.#testing && community === loan?.community) arrived ??= trap;
    };
    const listener = await listenForTraps({ host, port: Number(values.port ?? 0), clock: job.clock, onTrap });
    try {
      loan = await planLoan(wire, host, listener.port);
      const { destination, changes, consequences } = loan;
      const title = 'Send a trap to this laptop?';
      await job.ask({ kind: 'confirm', title, consequence: consequences.join(' '), proceed: 'Send a trap' });
      const test = { device: 'axell', serial: await serialOf(wire), at: job.clock.now(), destination, changes };
      const agreed = loan;
      return await wire.hold('a trap test is running', (held) =>
        this.#withLoan({ ...call, wire: held }, test, agreed, () => arrived),
      );
    } finally {
      this.#testing = false;
      await listener.close();
    }
  }

  async #withLoan(
    { wire, job }: ActionCall,
    test: TrapTest,
    loan: Loan,
    arrived: () => Trap | undefined,
  ): Promise<JobResult> {
    await requireUnchanged(wire, loan);
    await this.#stored.add(test);
    this.#leftover = test;
    this.#testing = true;
    let problem: Problem = NO_TRAP;
    try {
      job.step(`Pointing destination ${loan.destination} at this laptop`);
      await borrow(wire, loan);
      await wire.ask(run('ACT HBT'));
      job.step('Waiting for the trap');
      for (const endAt = job.clock.now() + TRAP_MS; !arrived() && job.clock.now() < endAt; )
        await sleep(job.clock, LOOK_MS, job.signal);
    } catch (error) {
      problem = problemOf(error);
    }
    // No step of its own, which would put a tick on a wait that failed.
    job.print(`Putting destination ${loan.destination} back`);
    const back = await this.#putBack(wire, test).catch((error: unknown) => {
      const cause = problemOf(error);
      const message = `Destination ${loan.destination} may still point at this laptop. ${describeProblem(cause)}`;
      const next = 'What was changed is stored, and the next connection offers to put it back.';
      throw new Failure({ kind: cause.kind, message, next }, 'unverified');
    });
    const trap = arrived();
    if (!trap) throw new Failure({ ...problem, message: `${problem.message} ${back.message}` }, 'unverified');
    const came = `A trap came from ${trap.from} (${trap.oid}), so traps leave the controller.`;
    return { ...back, message: `${came} That is no proof for the site’s own destination. ${back.message}` };
  }
}

export const trapTest: PartFactory = (context) => new TrapTesting(context);

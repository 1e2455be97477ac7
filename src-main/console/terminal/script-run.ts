import type { ScriptLine } from '#shared/api/terminal';
import { repeatsLastLine } from '#shared/catalog/lines';
import { redactExchange } from '#shared/catalog/secrets';
import { sleep } from '#shared/clock';
import type { Exchange } from '#shared/exchange';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { Failure, type Outcome, type SentLine, worstOf } from '#shared/model/outcome';
import { Fault, fault, type Problem, problemOf } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import type { Connection } from '../connection/connection';
import { sendLine } from '../connection/requests';
import { type CommandStep, readScript, refuseMistakes, type ScriptStep } from './script';

const MOST_NAMED = 5;

interface ScriptRequest {
  name: string;
  text: string;
  checked: boolean;
  confirmed: boolean;
  /** Sees each of the script's own exchanges, with secrets masked. */
  onExchange?(exchange: SentLine): void;
}

const running = new WeakSet<Connection>();

/** Answers with the job's id. A script with a mistake in any line is refused whole. */
export function startScript(connection: Connection, request: ScriptRequest): string {
  const { preview, steps } = readScript(connection.unit.device.catalog, request.text, request.checked);
  refuseMistakes(preview);
  if (running.has(connection)) throw fault('line-busy', 'Another script is running.', 'Wait for it, or cancel it.');
  running.add(connection);
  return connection.startJob({ title: request.name, critical: true }, (job) =>
    runSteps(connection, job, steps, request).finally(() => running.delete(connection)),
  );
}

/** Sends each command as if typed, and stops at the first that fails. All questions come before the first command. */
async function runSteps(
  connection: Connection,
  job: JobContext,
  steps: readonly ScriptStep[],
  { name, confirmed, onExchange }: ScriptRequest,
): Promise<JobResult> {
  const commands = steps.filter((step) => step.kind === 'command');
  for (const { shown } of commands) if (shown.warning) job.print(`Warning: ${named(shown, shown.warning)}`);
  if (!confirmed) await confirmCosts(job, name, commands);
  const elevating = commands.find(({ forms }) => forms.some((form) => form.elevates));
  const title = `The administrator's password for line ${elevating?.shown.number}`;
  const adminPassword = elevating && (await job.ask({ kind: 'password', title, role: 'admin' }));

  const outcomes = new Map<number, Outcome>();
  const run = async (step: CommandStep, next: ScriptStep | undefined): Promise<void> => {
    const { lineState, heldFor } = connection.unit.session;
    // No prompt will come by itself, and nobody may be there to bring it back.
    if (lineState.kind === 'away' && !heldFor) {
      throw fault('no-prompt', `It was not sent: ${lineState.reason}.`, 'Bring the device back to its prompt.');
    }
    const { line, payload } = step;
    const readBack = next?.kind !== 'command' || !repeatsLastLine(next.line);
    const request = { line, payload, adminPassword, readBack, asTyped: true, visible: true, confirmed: true };
    const exchange = await sendLine(connection, request, job.signal);
    if (exchange.outcome) outcomes.set(step.shown.number, exchange.outcome);
    onExchange?.({ ...exchange, ...redactExchange(connection.unit.device.catalog, exchange) });
    judge(step, exchange);
  };

  let done = 0;
  for (const [at, step] of steps.entries()) {
    const { number, text } = step.shown;
    job.progress({ done, total: commands.length, unit: 'items', detail: `line ${number}` });
    try {
      if (step.kind === 'wait') await sleep(job.clock, step.ms, job.signal);
      else await run(step, steps[at + 1]);
    } catch (error) {
      const left = commands.filter(({ shown }) => shown.number > number).length;
      const problem = stoppedAt(`${name} stopped at line ${number}, ${text}`, problemOf(error), done, left);
      connection.note(problem.message);
      if (outcomes.size === 0) throw new Fault(problem);
      throw new Failure(problem, outcomes.get(number) === 'refused' ? 'refused' : 'unverified');
    }
    if (step.kind === 'command') done++;
  }
  job.progress({ done, total: done, unit: 'items' });
  return resultOf(`${name}: ${counted(done, 'command')} ran without an error.`, outcomes);
}

function resultOf(ran: string, outcomes: ReadonlyMap<number, Outcome>): JobResult {
  if (outcomes.size === 0) return { message: ran };
  if (worstOf([...outcomes.values()]) === 'verified') return { outcome: 'verified', message: ran };
  const unread = [...outcomes].flatMap(([number, outcome]) => (outcome === 'verified' ? [] : number));
  const more = unread.length > MOST_NAMED ? ` and ${unread.length - MOST_NAMED} more` : '';
  const lines = `${unread.length > 1 ? 'Lines' : 'Line'} ${unread.slice(0, MOST_NAMED).join(', ')}${more}`;
  return { outcome: 'unverified', message: `${ran} ${lines} could not be read back.` };
}

const named = ({ number, text }: ScriptLine, words: string): string => `Line ${number}, ${text}: ${words}`;

async function confirmCosts(job: JobContext, name: string, commands: readonly CommandStep[]): Promise<void> {
  const lines = commands.map(({ shown }) => shown);
  const disruptive = lines.filter(({ risk }) => risk === 'disruptive');
  const costly = [...disruptive, ...lines.filter(({ risk, caution }) => caution && risk !== 'disruptive')];
  if (costly.length === 0) return;
  const costs = costly.map((line) =>
    named(line, [line.consequence, line.caution].filter(Boolean).join(' ') || 'It is disruptive.'),
  );
  const more = costs.length > MOST_NAMED ? [`And ${costs.length - MOST_NAMED} more.`] : [];
  const caution = disruptive.length === 0;
  const count = caution
    ? counted(costs.length, 'command that needs care', 'commands that need care')
    : counted(disruptive.length, 'disruptive command');
  await job.ask({
    kind: 'confirm',
    title: `${name} has ${count}`,
    consequence: [...costs.slice(0, MOST_NAMED), ...more].join(' '),
    proceed: 'Run',
    ...(caution && { caution }),
  });
}

function judge({ line, expected }: CommandStep, { error, lines }: Exchange): void {
  if (error) throw new Fault({ ...error, message: error.message.replaceAll(line, 'The command') });
  const missed = expected.find(({ text }) => !lines.some((reply) => reply.includes(text)));
  if (missed)
    throw fault('unexpected', `The reply does not hold "${missed.shown}", which line ${missed.number} expects.`);
}

function stoppedAt(where: string, cause: Problem, done: number, left: number): Problem {
  const tally = `${counted(done, 'command')} ran before it, and ${left === 0 ? 'none was left' : `${left} after it ${left === 1 ? 'was' : 'were'} not sent`}.`;
  return { ...cause, message: `${where}: ${cause.message}`, next: [tally, cause.next].filter(Boolean).join(' ') };
}

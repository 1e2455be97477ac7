import type { ScriptLine } from '#shared/api/terminal';
import { repeatsLastLine } from '#shared/catalog/lines';
import { redactExchange } from '#shared/catalog/secrets';
import { sleep } from '#shared/clock';
import type { Exchange } from '#shared/exchange';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { Failure, type Outcome, type SentLine, worstOf } from '#shared/model/outcome';
import { badInput, Fault, fault, type Problem, problemOf } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import type { Connection } from '../connection/connection';
import { sendLine } from '../connection/requests';
import { type CommandStep, readCommand, readScript, refuseMistakes, type Script, type ScriptStep } from './script';
import { ScriptTalk } from './script-talk';

const MOST_NAMED = 5;
const MOST_JUMPS_BACK = 1000;

interface ScriptRequest {
  name: string;
  text: string;
  checked: boolean;
  confirmed: boolean;
  /** Sees each of the script's own exchanges, with secrets masked. */
  onExchange?(exchange: SentLine): void;
  /** Sees the values that `:keep` has kept, less secrets, once the script has run to its end. */
  onKept?(values: Record<string, string>): void;
}

const running = new WeakSet<Connection>();

/** Answers with the job's id. A script with a mistake in any line is refused whole. */
export function startScript(connection: Connection, request: ScriptRequest): string {
  const script = readScript(connection.unit.device.catalog, request.text, request.checked);
  refuseMistakes(script.preview);
  if (running.has(connection)) throw fault('line-busy', 'Another script is running.', 'Wait for it, or cancel it.');
  running.add(connection);
  return connection.startJob({ title: request.name, critical: true }, (job) => {
    const talk = new ScriptTalk(connection, job, script.names);
    return runSteps(connection, job, script, talk, request).finally(() => {
      talk.close();
      running.delete(connection);
    });
  });
}

/** Sends each command as if typed, and stops at the first that fails. Its costs are confirmed before the first. */
async function runSteps(
  connection: Connection,
  job: JobContext,
  { steps }: Script,
  talk: ScriptTalk,
  { name, checked, confirmed, onExchange, onKept }: ScriptRequest,
): Promise<JobResult> {
  const commands = steps.filter((step) => step.kind === 'command');
  for (const { shown } of commands) if (shown.warning) job.print(`Warning: ${named(shown, shown.warning)}`);
  if (!confirmed) await confirmCosts(job, name, commands);
  const elevating = commands.find(({ forms, typed }) => !typed && forms.some((form) => form.elevates));
  const title = `The administrator's password for line ${elevating?.shown.number}`;
  const adminPassword = elevating && (await job.ask({ kind: 'password', title, role: 'admin' }));

  const outcomes = new Map<number, Outcome>();
  const note = ({ shown: { number } }: CommandStep, outcome: Outcome): void => {
    // In a loop, a later success does not make up for a write that could not be read back.
    if (outcome !== 'verified' || !outcomes.has(number)) outcomes.set(number, outcome);
  };
  const run = async (step: CommandStep, next: ScriptStep | undefined): Promise<void> => {
    const line = talk.fill(step.line);
    if (line !== step.line) refuseSurprises(step, readCommand(connection.unit.device.catalog, line, 0, checked));
    if (step.typed) {
      await talk.send(step, line);
      if (line !== '' && step.shown.risk !== 'read') note(step, 'unverified');
      return;
    }
    const { lineState, heldFor } = connection.unit.session;
    // No prompt will come by itself, and nobody may be there to bring it back.
    if (lineState.kind === 'away' && !heldFor) {
      throw fault('no-prompt', `It was not sent: ${lineState.reason}.`, 'Bring the device back to its prompt.');
    }
    const payload = step.payload && talk.fill(step.payload);
    talk.sending(step, line);
    const readBack = next?.kind !== 'command' || !repeatsLastLine(next.line);
    const request = { line, payload, adminPassword, readBack, asTyped: true, visible: true, confirmed: true };
    const exchange = await sendLine(connection, request, job.signal);
    if (exchange.outcome) note(step, exchange.outcome);
    onExchange?.({ ...exchange, ...redactExchange(connection.unit.device.catalog, exchange) });
    judge({ ...step, line, expected: step.expected.map((one) => ({ ...one, text: talk.fill(one.text) })) }, exchange);
  };

  let done = 0;
  let jumpsBack = 0;
  for (let at = 0, step = steps[0]; step; step = steps[++at]) {
    const { number, text } = step.shown;
    job.progress({ done, total: Math.max(done, commands.length), unit: 'items', detail: `line ${number}` });
    try {
      if (step.kind === 'wait') await sleep(job.clock, step.ms, job.signal);
      else if (step.kind === 'command') await run(step, steps[at + 1]);
      else {
        const label = await talk.take(step);
        const to = label ? steps.findIndex((other) => other.kind === 'label' && other.label === label) : at;
        if (to < at && ++jumpsBack > MOST_JUMPS_BACK)
          throw fault('unexpected', `It has gone back ${MOST_JUMPS_BACK} times, which is the limit.`);
        if (to < at) await sleep(job.clock, 0, job.signal);
        at = to;
      }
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
  const typed = commands.some((step) => step.typed);
  const ending = typed
    ? `It ran to its end, and sent ${counted(done, 'line')}.`
    : `${counted(done, 'command')} ran without an error.`;
  const kept = [...talk.kept].map(([key, value]) => ` ${key} = ${value}.`).join('');
  if (kept) onKept?.(Object.fromEntries(talk.kept));
  return resultOf(`${name}: ${ending}${kept}`, outcomes);
}

/** A value from the device must not turn a line into one that the person was not asked about. */
function refuseSurprises({ shown: previewed, secret }: CommandStep, { shown }: CommandStep): void {
  if (shown.mistake) throw badInput(secret ? 'The secret does not fit this command.' : shown.mistake);
  const costs = ({ risk, consequence, caution }: ScriptLine): string[] =>
    [risk === 'disruptive' ? (consequence ?? 'It is disruptive.') : '', caution ?? ''].filter(Boolean);
  const cost = costs(shown).find((each) => !costs(previewed).includes(each));
  if (cost) throw fault('unconfirmed', `With its value filled in, it was not sent. ${cost}`, 'Write the value out.');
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

import { isDeepStrictEqual } from 'node:util';
import type { JobResult } from '#shared/model/job';
import { Fault, fault, type Problem, problemOf } from '#shared/problem';
import { unverified, verified } from '../../kit/outcomes';
import type { ReplyOf } from '../catalog';
import { run as spell } from '../catalog/writes';
import { bookmark, eventsSince } from './events';
import { endsAtPrompt, listen } from './listening';
import { type Run, siteWith } from './run';
import { describeVersions, type Shelf, sentence, shelfFor, type Target, typed, type Versions } from './target';

const POLL_MS = 2000;
/** "Normally within 10-15 seconds" (15.11.10). */
const RESET_MS = 20_000;
/** How long a controller may stand at its prompt and show no sign of installing or restarting. */
const NO_SIGN_MS = 90_000;
/** A restart takes about 45 s (9.25). */
const BOOT_MS = 180_000;
const LONGEST_MS = 20 * 60_000;
/** What a restart looks like from here. */
const PASSING = ['timeout', 'disconnected', 'logged-out', 'garbled', 'unconfirmed-device'];

type Status = ReplyOf<'FMW INSTALL STATUS'>;

export interface Installed {
  /** What was read back, in a sentence or two. */
  text: string;
  versions: Versions;
}

interface Watch {
  shelf: Shelf;
  startedAt: number;
  /** Its uptime then. A unit that had only just started has not restarted for that. */
  upS: number | null | undefined;
  /** A status equal to this is left over from an earlier installation. */
  stale: Status | undefined;
  /** Why the command was refused. The controller may restart all the same. */
  refusal?: string | undefined;
  /** Only a restart ends it well. */
  restarts: boolean;
  /** The restart is known to be coming, though no status will say so. */
  announced?: boolean;
}

/** Installs a stored file, and reads back what came of it. Throws unless that shows success. */
export async function install(run: Run, target: Target, name: string): Promise<Installed> {
  const { job, notes, logins } = run;
  // Firmware that was deployed is among the node's packages, and is installed as one (18.4.6, 18.4.10).
  const shelf = (await target.find(name))?.shelf ?? shelfFor(name);
  const work = (): Promise<Installed> => installAndConfirm(run, target, name, shelf);
  if (target.node) return work();

  job.step('Log in as sysadmin');
  return logins.asSysadmin(target, async () => {
    job.step(`Verify ${name}`);
    const { error, lines } = await target.send(typed(shelf, 'VERIFY', name));
    if (error && error.kind !== 'ERROR') throw new Fault(error);
    // The manual shows no reply, so words decide. The installer checks again in any case (15.12).
    const objects = (line: string): boolean => /invalid|corrupt|failed|not (met|valid|compatible|enough)/i.test(line);
    const objection = error?.message ?? lines.find((line) => objects(line.replace(name, '')));
    if (!objection) return work();
    notes.unfinished = undefined;
    throw rejected(`${sentence(`${target.label} rejected ${name}, and nothing was installed`)} ${objection}`);
  });
}

async function installAndConfirm(run: Run, target: Target, name: string, shelf: Shelf): Promise<Installed> {
  const { job, notes } = run;
  const firmware = shelfFor(name) === 'FMW';
  job.step(`Install ${name}${target.node ? ` on ${target.label}` : ''}`);
  const [before, mark] = [await target.need('SWV'), await bookmark(target)];
  const stale = await target.read(`${shelf} INSTALL STATUS`);
  if (stale?.state === 'running') {
    throw fault('busy', sentence(`${target.label} is already installing ${stale.file}`), 'Wait for that to end.');
  }
  job.signal.throwIfAborted();

  notes.unfinished = { name, whom: target, shelf, stage: 'installing', before };
  siteWith(notes, name)?.installing(target, before);
  const [upS, startedAt] = [(await target.read('SUT'))?.uptimeS, job.clock.now()];
  // Typed commands cannot be addressed to a node (11.3), but actions can (15.9).
  const line = target.node ? spell(`ACT ${shelf} INSTALL`, { file: name }) : typed(shelf, 'INSTALL', name);
  const { error } = await target.send(line, { onLine: (text) => job.print(text), followsRestart: true });
  const refusal = error && !PASSING.includes(error.kind) ? error.message : undefined;
  const { status, versions, events } = await unconfirmedOnFailure(async () => {
    const status = await watch(run, target, { shelf, startedAt, upS, stale, refusal, restarts: firmware });
    job.step(`Read back the result${target.node ? ` from ${target.label}` : ''}`, { within: true });
    return { status, versions: await target.need('SWV'), events: await eventsSince(target, mark) };
  });
  notes.unfinished = undefined;

  const installs = events.filter(({ code, position }) => code !== 'PKG' || position === 'INSTALL');
  const failure = installs.find(({ code, inError }) => code === 'FWF' || (code === 'PKG' && inError));
  const failed = status?.state?.startsWith('failed') ? status.message || 'It gave no reason.' : undefined;
  const reason = failed ?? refusal ?? failure?.text;
  const running = sentence(`${target.label} runs ${describeVersions(versions)}`);
  if (reason) throw rejected(`${name} was not installed: ${sentence(reason)} ${running}`);

  const successes = installs.filter(({ code, text }) => (firmware ? /upgraded/i.test(text) : code === 'PKG'));
  const shown = firmware ? !isDeepStrictEqual(before, versions) : status?.state === 'done';
  if (!shown && successes.length === 0) {
    const message = `Nothing shows that ${name} was installed. ${running}`;
    throw fault('not-confirmed', message, 'Look for FWF in the alarm log before you try again.');
  }
  const logged = successes.map(({ code, text }) => `${code}: ${sentence(text)}`).join(' ');
  const missing = `No ${firmware ? 'FWU' : 'PKG'} event was found in its log.`;
  return { versions, text: `${name} is installed. ${firmware ? `${running} ` : ''}${logged || missing}` };
}

/** 15.11.8 */
export async function fallBack(run: Run, target: Target): Promise<JobResult> {
  const { job } = run;
  job.step(`Fall back on ${target.label}`);
  const wanted = await target.need('FMW FALLBACK LIST');
  if (!describeVersions(wanted))
    throw fault('no-fallback', sentence(`${target.label} has no firmware to fall back to`));
  const stale = await target.read('FMW INSTALL STATUS');
  if (!target.node) await run.logins.account();
  job.signal.throwIfAborted();
  run.notes.unfinished = undefined;
  const [upS, startedAt] = [(await target.read('SUT'))?.uptimeS, job.clock.now()];
  const { error } = await target.send(spell('ACT FMW FALLBACK ACTIVATE'));
  if (error && !PASSING.includes(error.kind)) throw new Fault(error);
  const versions = await unconfirmedOnFailure(async () => {
    await watch(run, target, { shelf: 'FMW', startedAt, upS, stale, restarts: true, announced: true });
    return target.need('SWV');
  });
  // The list writes `MBF-1.1.0` where SWV may write `MBF 1.1.0`.
  const plain = (version: string | null): string | undefined => version?.replace(/[\s-]/g, '');
  const parts = ['system', 'common', 'target'] as const;
  const running = `runs ${describeVersions(versions)}`;
  if (parts.every((part) => !wanted[part] || plain(wanted[part]) === plain(versions[part]))) {
    return verified(sentence(`${target.label} fell back, and ${running}`));
  }
  throw fault('not-confirmed', sentence(`${target.label} did not fall back: it ${running}`), 'Check its alarm log.');
}

/** 15.11.15 */
export async function validate({ job }: Run, target: Target, { quietly = false } = {}): Promise<JobResult> {
  if (!quietly) job.step(`Validate on ${target.label}`);
  const kept = await target.read('FMW FALLBACK LIST');
  await target.act(spell('ACT FMW VALIDATE'));
  const left = describeVersions(await target.need('FMW FALLBACK LIST'));
  if (!left && kept && describeVersions(kept))
    return verified(sentence(`the firmware of ${target.label} is validated`));
  if (!left)
    return unverified(sentence(`${target.label} accepted it, but was not known to keep any previous firmware`));
  throw fault('not-confirmed', sentence(`${target.label} can still fall back to ${left}`), 'Validate again.');
}

/** Follows the controller until it has refused, finished or restarted. Answers with its last word on the matter. */
async function watch({ job, logins }: Run, target: Target, plan: Watch): Promise<Status | undefined> {
  const { clock } = job;
  const { wire } = target;
  const leftMs = (): number => plan.startedAt + LONGEST_MS - clock.now();
  let last: Status | undefined;
  let signAt = plan.startedAt;
  let loggedIn = false;
  let waiting = false;
  const awaitRestart = (): void => {
    if (!waiting) job.step(`Wait for ${target.label} to restart`, { within: true });
    waiting = true;
  };

  /** Undefined while the controller is out of reach. */
  const look = async (): Promise<{ restarted: boolean; status?: Status | undefined } | undefined> => {
    const uptimeS = (await target.read('SUT'))?.uptimeS ?? undefined;
    if (uptimeS === undefined && target.node) return undefined;
    const mostMs = clock.now() - plan.startedAt + Math.min(POLL_MS, (plan.upS ?? Infinity) * 1000 - 2 * POLL_MS);
    const restarted = uptimeS === undefined ? loggedIn : uptimeS * 1000 <= mostMs;
    return { restarted, status: await target.read(`${plan.shelf} INSTALL STATUS`) };
  };

  /** In silence, since any key may stop a boot loader. */
  const sitOutRestart = (): Promise<unknown> => {
    awaitRestart();
    return wire.raw((link) => listen(link, { clock, signal: job.signal, timeoutMs: BOOT_MS, enough: endsAtPrompt }));
  };

  if (plan.announced && !target.node) await sitOutRestart().catch(ignore);
  while (leftMs() > 0) {
    job.signal.throwIfAborted();
    loggedIn = (await logins.regain(wire, leftMs())) || loggedIn;
    const seen = await look().catch((error) => (PASSING.includes(problemOf(error).kind) ? undefined : raise(error)));
    const status = seen?.status?.state && !isDeepStrictEqual(seen.status, plan.stale) ? seen.status : undefined;
    const news = status && !isDeepStrictEqual(status, last);
    if (news && status.state === 'running' && status.message) job.print(status.message);
    if (!seen || news || status?.state === 'running') signAt = clock.now();
    last = status ?? last;

    if (seen?.restarted) logins.restarted();
    const resetDue = plan.announced || last?.state === 'done' || last?.state === 'failed-restarting';
    if (seen && status?.state !== 'running') {
      if (seen.restarted || last?.state === 'failed' || (plan.refusal && !resetDue)) return last;
      const mayStayUp = last?.state === 'done' && !plan.restarts;
      if (clock.now() - signAt >= (mayStayUp ? RESET_MS : NO_SIGN_MS)) return last;
    }
    const goesDown = resetDue && (plan.restarts || last?.state === 'failed-restarting');
    if (!seen || goesDown) awaitRestart();
    // A package may or may not restart it, and that is not asked about until it would have.
    const pauseMs = resetDue && seen && !target.node ? RESET_MS : POLL_MS;
    if (target.node || !goesDown) await wire.until(({ kind }) => kind !== 'idle', pauseMs).catch(ignore);
    if (!target.node && (goesDown || wire.lineState.kind === 'unknown')) await sitOutRestart().catch(ignore);
  }
  throw fault('timeout', sentence(`${target.label} has not come back after ${LONGEST_MS / 60_000} minutes`));
}

function ignore(): void {}

function raise(error: unknown): never {
  throw error;
}

function rejected(message: string): Fault {
  const next = /space|memory/i.test(message)
    ? 'Use Clean up, then try again.'
    : 'Check that the file is whole, and meant for this model and these versions.';
  return fault('rejected', message, next);
}

/** Once the command has left, nothing that fails on our side stops the controller. */
function unconfirmedOnFailure<T>(work: () => Promise<T>): Promise<T> {
  const reword = ({ kind, message }: Problem): Fault =>
    fault(
      kind,
      `${kind === 'cancelled' ? 'Craftport stopped watching.' : message} The controller goes on by itself, and the result is not known.`,
      'Keep its power on. Once you are logged in, the Firmware panel shows where it stands.',
    );
  return work().catch((error) => raise(reword(problemOf(error))));
}

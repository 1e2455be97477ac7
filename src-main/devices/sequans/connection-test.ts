// Whether the modem can reach a server: by a socket (chapter 10), then by HTTP (chapter 11).
import { choice, integer, param } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import type { Source } from '#shared/emitter';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact } from '#shared/model/site';
import { cancelled, fault, problemOf } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import { bodyOf } from '../../protocols/at/syntax';
import type { Wire } from '../../session/wire';
import { ACTIVE } from '../cellular/parts/contexts';
import type { ActionCall } from '../device';
import { verified } from '../kit/outcomes';
import { ask as askNow, notUnderstood, type Query, required, Unread } from '../kit/query';
import { resource } from './catalog/http';
import { host } from './catalog/sockets';
import { ask, line } from './commands';

export const [STATES, SET_UP, PROFILES] = [ask('AT+SQNSS'), ask('AT+SQNSCFG?'), ask('AT+SQNHTTPCFG?')];
export type HttpAnswer = { profile: number | null; status: number | null };

const [TCP, HEAD, COMMAND_MODE] = [0, 1, 1];
const CLOSED = 0;
/** Carrying data, open, and open with unread data. */
const CONNECTED = [1, 2, 3];
const PATIENCE_S = 30;
const LOOK_EVERY_MS = 100;
/** Where it is up, context 3 is the internet's and context 1 the operator's own (3.8.3). */
const INTERNET_CONTEXT = 3;
const USUAL_PORTS: Record<string, string> = { http: '80', https: '443' };

export const connectionTestAction: Action = {
  id: 'testConnection',
  panel: 'overview',
  label: 'Test the connection',
  help: 'Borrows a closed socket and an HTTP profile, and puts their settings back afterwards.',
  params: [
    host,
    param('protocol', 'Test', choice({ http: 'TCP, then HTTP', https: 'TCP, then HTTPS', tcp: 'TCP only' }), {
      initial: 'http',
    }),
    param('port', 'Port', integer({ min: 1, max: 65535 }), { optional: true, help: '80, or 443 for HTTPS, if empty.' }),
    { ...resource, optional: true },
    param('cid', 'Data context', integer({ min: 1, max: 6 }), { optional: true, help: 'One that is up, if empty.' }),
  ],
  risk: 'disruptive',
  consequence: 'Contacts that host over the mobile network, which uses a few kilobytes of data.',
};

interface Target {
  host: string;
  port: string;
  path: string;
  tls: boolean;
  cid: number;
}

interface TestHooks {
  httpAnswers: Source<HttpAnswer>;
  /** The verdicts so far. */
  show(facts: Fact[]): void;
}

export function testConnection({ wire: shared, job, values }: ActionCall, hooks: TestHooks): Promise<JobResult> {
  const { protocol = 'http', host = '' } = values;
  const port = values.port || USUAL_PORTS[protocol] || '80';
  const facts: Fact[] = [{ id: 'testedHost', label: 'Server', text: `${host}, port ${port}` }];

  const stage = async (id: string, label: string, work: () => Promise<Pick<Fact, 'text' | 'tone'>>): Promise<void> => {
    if (job.signal.aborted) throw cancelled();
    job.step(label);
    try {
      facts.push({ id, label, tone: 'good', ...(await work()) });
    } catch (error) {
      const { kind, message } = problemOf(error);
      facts.push({ id, label, text: message, tone: kind === 'cancelled' ? 'warning' : 'bad' });
      throw error;
    } finally {
      hooks.show([...facts]);
    }
  };

  return shared.hold('the connection is being tested', async (wire) => {
    const target: Target = { host, port, path: values.resource || '/', tls: protocol === 'https', cid: 0 };
    await stage('testedContext', 'Data context', async () => {
      target.cid = await activeContext(wire, Number(values.cid) || undefined);
      return { text: `${target.cid} is up` };
    });
    await stage('testedTcp', 'TCP connection', async () => ({ text: await openSocket(wire, target) }));
    if (protocol !== 'tcp') {
      await stage('testedHttp', `${protocol.toUpperCase()} request`, async () => {
        const { status, tookMs } = await askServer(wire, job, target, hooks.httpAnswers);
        return {
          text: `Answered with status ${status} in ${seconds(tookMs)}`,
          tone: status < 400 ? 'good' : 'warning',
        };
      });
    }
    const last = facts.at(-1);
    return verified(`${host} can be reached. ${last?.label}: ${last?.text?.replace(/^./, (it) => it.toLowerCase())}.`);
  });
}

function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}

async function activeContext(wire: Wire, wanted: number | undefined): Promise<number> {
  const { contexts } = required(await askNow(wire, ACTIVE));
  const up = contexts.filter(({ active }) => active === 1).map(({ cid }) => Number(cid));
  const cid = wanted ?? (up.includes(INTERNET_CONTEXT) ? INTERNET_CONTEXT : up[0]);
  if (cid !== undefined && up.includes(cid)) return cid;
  throw fault(
    'no-context',
    wanted ? `Data context ${wanted} is not up.` : 'No data context is up.',
    'Check the SIM, the registration and the access point name, then activate the context.',
  );
}

/** Runs `work` after `change` to one row of a stored setting, then writes the row back just as it was read. */
async function borrow<T>(
  wire: Wire,
  query: Query<unknown>,
  id: number,
  change: string,
  work: () => Promise<T>,
): Promise<T> {
  const readRow = async (): Promise<string | undefined> =>
    (await askNow(wire, query)).raw
      .split('\n')
      .map(bodyOf)
      .find((row) => row.startsWith(`${id},`));
  const before = await readRow();
  if (!before) throw new Unread(notUnderstood(query.line), query);
  const putBack = async (): Promise<void> => {
    const undo = `${query.name}=${before}`;
    if ((await wire.send(undo)).ok && (await readRow()) === before) return;
    throw fault('not-restored', 'A setting that the test borrowed could not be put back.', `Send ${undo}`);
  };
  await wire.ask(change);
  return work().finally(putBack);
}

async function openSocket(wire: Wire, { host, port, cid }: Target): Promise<string> {
  const states = async () => required(await askNow(wire, STATES)).sockets;
  // Host programs count up from 1, so the last is the least likely to be wanted meanwhile.
  const socket = (await states()).findLast(({ state }) => state === CLOSED)?.socket;
  if (!socket)
    throw fault('no-socket', 'All six sockets are in use.', 'Close one that is not needed, then test again.');
  const patient = { packetBytes: 0, idleTimeoutS: 90, connectTimeoutS: PATIENCE_S, sendDelayS: 5 };
  return borrow(wire, SET_UP, socket, line('AT+SQNSCFG=', { socket, cid, ...patient }), async () => {
    const dial = { socket, protocol: TCP, port, host, closure: 0, localPort: 0, mode: COMMAND_MODE };
    const { error, durationMs } = await wire.send(line('AT+SQNSD=', dial));
    try {
      const opened = error ? undefined : (await states()).find((each) => each.socket === socket);
      if (opened && CONNECTED.includes(opened.state ?? CLOSED))
        return `Connected to ${opened.remoteAddress ?? host} in ${seconds(durationMs)}`;
      const why = error?.message ?? 'The modem said OK, but its socket is not open';
      const next = 'Check the name and the port, and that this access point may reach that server.';
      throw fault('unreachable', `No connection to ${host}, port ${port}. ${why}.`, next);
    } finally {
      await wire.send(line('AT+SQNSH=', { socket }));
    }
  });
}

async function askServer(
  wire: Wire,
  { clock, signal }: JobContext,
  { host, port, path, tls, cid }: Target,
  answers: Source<HttpAnswer>,
): Promise<{ status: number; tookMs: number }> {
  // A modem may hide a password when asked, so a profile that has one could not be put back.
  const spare = required(await askNow(wire, PROFILES)).profiles.filter(({ user, password }) => !user && !password);
  const id = (spare.findLast((profile) => !profile.host) ?? spare.at(-1))?.profile ?? undefined;
  if (id === undefined) throw fault('no-profile', 'Every HTTP profile holds a login.', 'Test with TCP only.');
  let status: number | undefined;
  const undo = answers.on((answer) => {
    if (answer.profile === id) status = Number(answer.status);
  });
  const server = { profile: id, host, port, authentication: 0, tls: Number(tls), timeoutS: PATIENCE_S, cid };
  return borrow(wire, PROFILES, id, line('AT+SQNHTTPCFG=', server), async () => {
    const startedAt = clock.now();
    // HEAD, so that no page is paid for or left in the modem.
    await wire.ask(line('AT+SQNHTTPQRY=', { profile: id, method: HEAD, resource: path }));
    const endAt = clock.now() + (PATIENCE_S + 5) * 1000;
    while (status === undefined && clock.now() < endAt) await sleep(clock, LOOK_EVERY_MS, signal);
    if (status) return { status, tookMs: clock.now() - startedAt };
    throw fault(
      'no-answer',
      `${host} takes connections, but gave no ${tls ? 'HTTPS' : 'HTTP'} answer within ${PATIENCE_S} s.`,
      tls ? "Check the port, the modem's clock and its stored certificates." : 'Check that this port serves HTTP.',
    );
  }).finally(undo);
}

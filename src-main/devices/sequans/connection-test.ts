// Whether the modem can reach a server: by a socket (chapter 10), then by HTTP (chapter 11).
import { choice, integer, param } from '#shared/catalog/values';
import { sleep } from '#shared/clock';
import type { Source } from '#shared/emitter';
import type { Data, Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact } from '#shared/model/site';
import { cancelled, Fault, fault, problemOf } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import { bodyOf } from '../../protocols/at/syntax';
import type { Wire } from '../../session/wire';
import type { ActionCall } from '../device';
import { resource } from './catalog/http';
import { host } from './catalog/sockets';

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
  /** Each `+SQNHTTPRING`, decoded. */
  httpAnswers: Source<Data>;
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
    const { label, text } = facts.at(-1) as Fact;
    return { message: `${host} can be reached. ${label}: ${text?.replace(/^./, (first) => first.toLowerCase())}.` };
  });
}

function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}

function recordsOf(data: Data | null, name: string): Data[] {
  return (data?.[name] ?? []) as Data[];
}

async function activeContext(wire: Wire, wanted: number | undefined): Promise<number> {
  const contexts = recordsOf(await wire.ask('AT+CGACT?'), 'contexts');
  const up = contexts.filter(({ active }) => active === 1).map(({ cid }) => Number(cid));
  const cid = wanted ?? (up.includes(INTERNET_CONTEXT) ? INTERNET_CONTEXT : up[0]);
  if (cid !== undefined && up.includes(cid)) return cid;
  throw fault(
    'no-context',
    wanted ? `Data context ${wanted} is not up.` : 'No data context is up.',
    'Check the SIM, the registration and the access point name, then activate the context.',
  );
}

/** Runs `work` with one row of a stored setting changed, then writes the row back just as it was read. */
async function borrow<T>(wire: Wire, read: Exchange, id: unknown, values: string, work: () => Promise<T>): Promise<T> {
  const set = read.command.replace('?', '=');
  const before = read.lines.map(bodyOf).find((row) => row.startsWith(`${id},`));
  if (!before) throw new Fault(read.error ?? { kind: 'undecoded', message: `${read.command} was not understood.` });
  const putBack = async (): Promise<void> => {
    if ((await wire.send(set + before)).ok) return;
    throw fault('not-restored', 'A setting that the test borrowed could not be put back.', `Send ${set}${before}`);
  };
  await wire.ask(`${set}${id},${values}`);
  return work().finally(putBack);
}

async function openSocket(wire: Wire, { host, port, cid }: Target): Promise<string> {
  const states = async (): Promise<Data[]> => recordsOf(await wire.ask('AT+SQNSS'), 'sockets');
  // Host programs count up from 1, so the last is the least likely to be wanted meanwhile.
  const id = (await states()).findLast(({ state }) => state === 0)?.socket;
  if (!id) throw fault('no-socket', 'All six sockets are in use.', 'Close one that is not needed, then test again.');
  return borrow(wire, await wire.send('AT+SQNSCFG?'), id, `${cid},0,90,${PATIENCE_S * 10},50`, async () => {
    const { error, durationMs } = await wire.send(`AT+SQNSD=${id},0,${port},"${host}",0,0,1`);
    try {
      if (error) {
        const next = 'Check the name and the port, and that this access point may reach that server.';
        throw fault('unreachable', `No connection to ${host}, port ${port}. ${error.message}.`, next);
      }
      const address = (await states()).find(({ socket }) => socket === id)?.remoteAddress;
      return `Connected to ${address ?? host} in ${seconds(durationMs)}`;
    } finally {
      await wire.send(`AT+SQNSH=${id}`);
    }
  });
}

async function askServer(
  wire: Wire,
  { clock, signal }: JobContext,
  { host, port, path, tls, cid }: Target,
  answers: Source<Data>,
): Promise<{ status: number; tookMs: number }> {
  const read = await wire.send('AT+SQNHTTPCFG?');
  if (read.error) throw new Fault(read.error);
  // A modem may hide a password when asked, so a profile that has one could not be put back.
  const spare = recordsOf(read.data, 'profiles').filter(({ user, password }) => !user && !password);
  const id = (spare.findLast((profile) => !profile.host) ?? spare.at(-1))?.profile;
  if (id === undefined) throw fault('no-profile', 'Every HTTP profile holds a login.', 'Test with TCP only.');
  let status: number | undefined;
  const undo = answers.on((answer) => {
    if (answer.profile === id) status = Number(answer.status);
  });
  return borrow(wire, read, id, `"${host}",${port},0,"","",${Number(tls)},${PATIENCE_S},${cid}`, async () => {
    const startedAt = clock.now();
    // HEAD, so that no page is paid for or left in the modem.
    await wire.ask(`AT+SQNHTTPQRY=${id},1,"${path}"`);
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

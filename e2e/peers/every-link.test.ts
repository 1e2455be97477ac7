// The whole console over each link. Every server leads to the same kind of pty, with the device at its far end.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { createConsole } from '#main/console/console';
import { simulatorNamed } from '#main/devices/registry';
import { operate } from '#main/devices/simulator';
import { systemClock } from '#main/links/system-clock';
import { randomBytes } from '#main/testing/memory-files';
import { scratchFolder } from '#main/testing/rig';
import { connectionApi } from '#shared/api/connection';
import { transferApi } from '#shared/api/transfer';
import { bytesOf, textOf } from '#shared/bytes';
import { testWith } from '../support/needs';
import { freePort, linkTo, makeKey, plugAdapter, soon, start, startSer2net, startSshd, stop } from './programs';

/** Each takes the device's port, and gives a profile and a way to break the link and bring it back. */
const WAYS = {
  serial: async (adapter, plugIn) => ({
    profile: { target: adapter.path },
    cut: () => adapter.pull(),
    mend: async () => plugIn((await plugAdapter(adapter.path)).far),
  }),
  ...Object.fromEntries(['tcp', 'telnet', 'rfc2217'].map((kind) => [kind, ({ path }) => throughSer2net(kind, path)])),
  ssh: ({ path }) => throughSshd(path),
};

async function throughSer2net(kind, path) {
  const { target, port, process } = await startSer2net(kind, path);
  return { profile: { target }, cut: () => stop(process, 'SIGKILL'), mend: () => startSer2net(kind, path, port) };
}

async function throughSshd(path) {
  const [port, userKey, pidFile] = [await freePort(), makeKey('ed25519'), join(scratchFolder(), 'session')];
  const command = `echo $PPID $$ >${pidFile}; exec socat STDIO,rawer ${path},rawer`;
  const options = { port, userKey, hostKey: makeKey('ed25519'), command };
  const sshd = await startSshd(options);
  return {
    profile: { target: `ssh://${userInfo().username}@127.0.0.1:${port}`, ssh: { keyFile: userKey } },
    async cut() {
      // A session outlives the server that began it, and its socat would go on taking the device's bytes.
      // The session goes first: one that saw its socat end would report a logout.
      await stop(sshd);
      for (const pid of readFileSync(pidFile, 'utf8').split(' ')) spawnSync('kill', ['-KILL', pid.trim()]);
    },
    mend: () => startSshd(options),
  };
}

function open(profile, watch) {
  const services = createConsole({
    clock: systemClock,
    about: { version: '0.0.0', host: 'cli', home: scratchFolder() },
  });
  onTestFinished(() => services.close());
  services.jobs.changed.on(() => {
    for (const { id, title, state } of services.jobs.all) {
      if (state.kind === 'asking' && title.startsWith('Trust ')) services.jobs.get(id).answer(true);
    }
  });
  const connection = services.connections.open(profile, { watch, detect: false });
  const call = (method, input = {}) => services.api(method, { connection: connection.id, ...input });
  return { services, connection, call };
}

describe.each(Object.keys(WAYS))('over %s', (kind) => {
  const test = testWith('pty', 'socat', 'rz', ...({ serial: [], ssh: ['sshd'] }[kind] ?? ['ser2net']));

  test('the panels fill beside typing, and go on in the same tab after the link has been cut', async () => {
    const simulator = simulatorNamed('axell').spec.create({
      clock: systemClock,
      loggedIn: true,
      nodes: 2,
      logEntries: 5,
    });
    onTestFinished(() => simulator.stop());
    const plugIn = (far) => far.closed.on(simulator.attach(far));
    const adapter = await plugAdapter();
    plugIn(adapter.far);
    const way = await WAYS[kind](adapter, plugIn);
    const { services, connection, call } = open({ ...way.profile, device: 'axell', line: { baud: 115_200 } }, true);
    const screen = async () => textOf((await call(connectionApi.terminal, { since: 0 })).items[0]);
    const doorAlarms = () => connection.panels.site.alarms.filter(({ code }) => code === 'DOO').length;

    expect(await call(connectionApi.ready)).toBe('idle');
    connection.type(bytesOf('GET RID\r'));
    const site = await call(connectionApi.survey);
    expect([site.identity.name, site.nodes.length]).toEqual(['Tunnel North', 3]);
    const [before, visit] = [doorAlarms(), services.visits.of(connection.id).id];

    await way.cut();
    await soon(() => expect(connection.status.link.kind).toBe('reconnecting'));
    expect(await call(connectionApi.send, { line: 'GET TAG' })).toMatchObject({ error: { kind: 'disconnected' } });
    operate(simulator, 'raise', { code: 'DOO' });
    await way.mend();
    await soon(() => expect(doorAlarms()).toBe(before + 1));
    expect(await screen()).toContain('GET RID\r\n01-01-0334');
    expect(services.visits.of(connection.id).id).toBe(visit);
  });

  test('ZMODEM carries a file to rz and back from sz', async () => {
    const adapter = await plugAdapter();
    const { services, call } = open({ ...(await WAYS[kind](adapter)).profile, device: 'terminal' }, false);
    const [ours, theirs, back] = [scratchFolder(), scratchFolder(), scratchFolder()];
    // What telnet and SSH clients are known to act on, and then anything.
    const bytes = Buffer.concat([bytesOf('\xff\xff\xff\xf4\r\0\r\n\r~.\x11\x13'.repeat(50)), randomBytes(200_000)]);
    writeFileSync(join(ours, 'a.bin'), bytes);
    await call(connectionApi.ready);

    const against = async (program, args, job) => {
      const child = start(program, ['-bq', ...args], theirs);
      const far = linkTo(child);
      const undo = adapter.far.received.on((chunk) => far.write(chunk));
      far.received.on((chunk) => adapter.far.write(chunk));
      const running = services.jobs.get(job);
      const [[code]] = await Promise.all([once(child, 'exit'), running.ended]);
      undo();
      expect([code, running.view.state]).toMatchObject([
        0,
        { result: { data: [{ bytes: bytes.length, resends: 0 }] } },
      ]);
    };
    await against('rz', [], await call(transferApi.send, { files: [services.files.offer(join(ours, 'a.bin'))] }));
    await against('sz', ['a.bin'], await call(transferApi.receive, { folder: back }));
    expect(readFileSync(join(back, 'a.bin')).equals(bytes)).toBe(true);
  });
});

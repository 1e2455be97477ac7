// OpenSSH's server, agent and client, with a home folder, a configuration and keys that each test makes.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { createOpener } from '#main/links/open';
import { SshConfig } from '#main/links/ssh-config';
import { routeTo } from '#main/links/ssh-route';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { DEFAULT_LINE } from '#shared/profile';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { freePort, listen, makeKey, soon, start, startSshd } from './programs';

const withSshd = testWith('pty', 'sshd');
const USER = userInfo().username;
const FORWARDING = ['DisableForwarding no', 'PermitOpen 127.0.0.1:*'];

async function host(userKey: string, settings: string[] = [], hostKey = makeKey('ed25519')) {
  const port = await freePort();
  const sshd = await startSshd({ port, hostKey, userKey, settings, command: `printf "unit ${port}"; exec cat` });
  return { port, hostKey, sshd, target: `ssh://${USER}@127.0.0.1:${port}` };
}

function laptop() {
  const account = { name: USER, home: scratchFolder(), env: {} };
  mkdirSync(join(account.home, '.ssh'));
  const context = {
    clock: systemClock,
    home: scratchFolder(),
    account,
    confirm: vi.fn(async () => {}),
    askSecret: vi.fn(async () => 'tunnel north'),
  };
  const path = (name: string): string => join(account.home, '.ssh', name);
  return {
    context,
    path,
    write: (name: string, ...lines: string[]) => writeFileSync(path(name), `${lines.join('\n')}\n`),
    async startAgent(...keys: string[]) {
      const env = Object.assign(account.env, { SSH_AUTH_SOCK: path('agent') });
      start('ssh-agent', ['-D', '-a', env.SSH_AUTH_SOCK]);
      await soon(() => execFileSync('ssh-add', keys, { env: { ...env, PATH: process.env.PATH }, stdio: 'pipe' }));
    },
    async reach(target: string, port: number, ssh = {}) {
      const link = await createOpener({ target, ssh }, context)(DEFAULT_LINE, new AbortController().signal);
      onTestFinished(() => link.close());
      const heard = listen(link);
      await soon(() => expect(heard()).toContain(`unit ${port}`));
      return link;
    },
  };
}

withSshd('an alias leads through two jump hosts, by the agent and by a key file', async () => {
  const [inAgent, inFile] = [makeKey('ecdsa'), makeKey('ed25519', 'tunnel north')];
  const [outer, inner, unit] = [await host(inAgent, FORWARDING), await host(inAgent, FORWARDING), await host(inFile)];
  const { context, write, startAgent, reach } = laptop();
  await startAgent(inAgent);
  write('config', 'Include *.conf', 'Host *', '  HostName 127.0.0.1');
  write(
    'sites.conf',
    ...['Host north', `Port ${unit.port}`, 'ProxyJump inner', `IdentityFile "${inFile}"`],
    ...['Host inner', `Port ${inner.port}`, 'ProxyCommand ssh -q -W %h:%p outer', 'Host outer', `Port=${outer.port}`],
  );
  const link = await reach('ssh://north', unit.port);
  const [first, second, last] = [outer, inner, unit].map(({ port }) => `127.0.0.1:${port}`);
  expect(context.confirm.mock.calls.map(([title]) => title)).toEqual([
    `Trust ${first}?`,
    `Trust ${second} via ${first}?`,
    `Trust ${last} via ${second} via ${first}?`,
  ]);
  expect(context.askSecret.mock.calls).toEqual([[`Passphrase for ${inFile}`, 'user']]);

  const closed = new Promise((resolve) => link.closed.on(resolve));
  const sessions = execFileSync('pgrep', ['-P', `${outer.sshd.pid}`], { encoding: 'utf8' }).trim();
  const below = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).match(
    new RegExp(`\\d+(?= +${sessions}$)`, 'm'),
  );
  process.kill(Number(below?.[0] ?? sessions), 'SIGKILL');
  expect(await closed).toMatchObject({ kind: 'disconnected' });
});

withSshd('a jump host that will not forward is named, and `forget` follows the same way', async () => {
  const keyFile = makeKey('ed25519');
  const [closed, open, unit] = [await host(keyFile), await host(keyFile, FORWARDING), await host(keyFile)];
  const { context, reach } = laptop();
  await expect(reach(unit.target, unit.port, { keyFile, jump: closed.target })).rejects.toThrow(
    `The jump host 127.0.0.1:${closed.port} did not connect to 127.0.0.1:${unit.port}`,
  );
  await reach(unit.target, unit.port, { keyFile, jump: open.target });
  const env = { CRAFTPORT_HOME: context.home, HOME: context.account.home };
  const forgotten = await craftport(['forget', unit.target, '--jump', open.target, '--json'], env);
  expect(forgotten.json).toEqual({ forgotten: true });
});

withSshd('no command of the configuration is run, and no way is guessed in its place', async () => {
  const keyFile = makeKey('ed25519');
  const { port, target } = await host(keyFile);
  const { write, path, reach } = laptop();
  const touch = `touch ${path('ran')}`;
  write('config', `ProxyCommand ${touch}`);
  await expect(reach(target, port, { keyFile })).rejects.toThrow('by a ProxyCommand');
  write('config', `Match exec "${touch}"`, `ProxyJump 127.0.0.1:${port}`);
  await expect(reach(target, port, { keyFile })).rejects.toThrow('by a Match that needs a command');
  await reach(target, port, { keyFile, jump: 'none' });
  // From now on its key tells whether this is the same unit.
  await reach(target, port, { keyFile });
  expect(existsSync(path('ran'))).toBe(false);
});

withSshd("OpenSSH's known hosts are trusted, hashed or not, unless the key is another or revoked", async () => {
  const keyFile = makeKey('ed25519');
  const { port, target, hostKey } = await host(keyFile);
  const knowing = (key: string, marker = '') => {
    const made = laptop();
    copyFileSync(keyFile, made.path('id_ed25519'));
    made.write('known_hosts', `${marker}[127.0.0.1]:${port} ${readFileSync(`${key}.pub`, 'utf8')}`);
    return made;
  };
  const [plain, hashed, other] = [knowing(hostKey), knowing(hostKey), knowing(keyFile)];
  execFileSync('ssh-keygen', ['-Hf', hashed.path('known_hosts')], { stdio: 'pipe' });
  for (const one of [plain, hashed, other]) await one.reach(target, port);
  expect([plain, hashed, other].map(({ context }) => context.confirm.mock.calls)).toEqual([
    [],
    [],
    [[expect.any(String), expect.stringContaining('ANOTHER key')]],
  ]);
  await expect(knowing(hostKey, '@revoked ').reach(target, port)).rejects.toThrow('revoked');
});

withSshd('a full agent does not use up the tries, and a second factor follows a key', async () => {
  const keys = [makeKey('ed25519'), makeKey('ed25519'), makeKey('ed25519')];
  const { context, startAgent, reach } = laptop();
  await startAgent(...keys);
  // Cancelling at the question shows that it was reached, and no password goes to the system's accounts.
  context.askSecret.mockRejectedValue(new Error('asked for the password'));
  const few = await host(makeKey('ed25519'), ['MaxAuthTries 2', 'AuthenticationMethods any']);
  const both = await host(keys[0], ['AuthenticationMethods publickey,password', 'PermitRootLogin yes']);
  for (const { target, port } of [few, both])
    await expect(reach(target, port)).rejects.toThrow('asked for the password');
});

withSshd(
  'group exchange and an RSA key in the agent work, where the configuration asks for old algorithms',
  async () => {
    const key = makeKey('rsa');
    const { target, port } = await host(key, ['KexAlgorithms diffie-hellman-group-exchange-sha1']);
    const { write, startAgent, reach } = laptop();
    await startAgent(key);
    write('config', 'KexAlgorithms +diffie-hellman-group-exchange-sha1');
    await reach(target, port);
  },
);

withSshd('the configuration is read as ssh itself reads it', () => {
  const { context, write, path } = laptop();
  write('more', 'User included', 'Host late', '  Port 2005');
  write(
    'config',
    ...[
      '# Sites',
      'Host north north-b',
      '\tHostName = 10.0.0.1 # the master',
      '  Port 2001',
      'Host north*',
      'Port 2002',
    ],
    ...[
      'Host *.site !old.site',
      '  hostname %h.example',
      '  USER "field tech"',
      'Host s?uth',
      `Include ${path('more')}`,
    ],
    ...['Match host 10.0.0.* !originalhost north-b', '  User master', 'Match user included', '  Port 2003'],
    ...['Match final host *.example', '  Port 2004', 'Match all', '  User everyone'],
  );
  for (const alias of ['north', 'north-b', 'northern', 'North', 'a.site', 'old.site', 'south', 'late']) {
    const theirs = execFileSync('ssh', ['-G', '-T', '-F', path('config'), alias], { encoding: 'utf8' });
    const { user, host, port } = routeTo({ target: `ssh://${alias}` }, SshConfig.of(context.account));
    expect([`user ${user}`, `hostname ${host.toLowerCase()}`, `port ${port}`]).toEqual(
      theirs.match(/^(?:user|hostname|port) .*/gm),
    );
  }
});

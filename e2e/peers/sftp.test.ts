import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { createOpener } from '#main/links/open';
import { systemClock } from '#main/links/system-clock';
import { SftpFiles } from '#main/procedures/files/sftp';
import { SftpChannel } from '#main/procedures/files/sftp-channel';
import { scratchFolder } from '#main/testing/rig';
import { bytesOf } from '#shared/bytes';
import { DEFAULT_LINE } from '#shared/profile';
import { testWith } from '../support/needs';
import { freePort, listen, makeKey, soon, startSshd } from './programs';

const withSshd = testWith('pty', 'sshd');
const IMAGE = randomBytes(700_001);

/** `options` are sftp-server's. With null, the host has no SFTP. */
async function host(options: string | null = '') {
  const [port, userKey, folder] = [await freePort(), makeKey('ed25519'), realpathSync(scratchFolder())];
  const settings =
    options === null ? [] : ['ForceCommand none', `Subsystem sftp internal-sftp -d ${folder} ${options}`];
  await startSshd({ port, userKey, hostKey: makeKey('ed25519'), command: 'cat', settings });
  const account = { name: 'tech', home: scratchFolder(), env: {} };
  const profile = { target: `ssh://${userInfo().username}@127.0.0.1:${port}`, ssh: { keyFile: userKey } };
  const cancel = new AbortController();
  const context = { clock: systemClock, home: scratchFolder(), account, confirm: async () => {} };
  const link = await createOpener(profile, context)(DEFAULT_LINE, cancel.signal);
  onTestFinished(() => link.close());
  const files = new SftpFiles(new SftpChannel(() => link, systemClock));
  const job = { clock: systemClock, signal: cancel.signal, step: vi.fn(), progress: vi.fn() };
  const path = join(folder, 'start.sh');
  writeFileSync(path, 'old');
  const put = (to = path) =>
    files.write(to, { size: IMAGE.length, read: (at, length) => IMAGE.subarray(at, at + length) }, { job });
  const untouched = () => expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['start.sh'], 'old']);
  return { link, files, folder, path, job, cancel, put, untouched };
}

withSshd('files are listed, sent and fetched, and a replaced one keeps its permissions and its links', async () => {
  const { files, folder, path, job, put } = await host();
  chmodSync(path, 0o750);
  mkdirSync(join(folder, 'Tromsø'));
  symlinkSync(path, join(folder, 'link'));
  expect(await files.list(undefined, job.signal)).toMatchObject({
    path: folder,
    entries: [
      { name: 'link', size: 3 },
      { name: 'start.sh', kind: 'file', path },
      { name: 'Tromsø', kind: 'folder' },
    ],
  });
  expect([await files.lossAt(path), await files.lossAt(`${path}.new`)]).toEqual([
    expect.stringContaining('lost'),
    undefined,
  ]);
  expect([await put(join(folder, 'link')), await put(`${path}.new`)]).toMatchObject([
    { outcome: 'verified' },
    { outcome: 'verified' },
  ]);
  expect([readFileSync(path).equals(IMAGE), statSync(path).mode & 0o777]).toEqual([true, 0o750]);
  const pieces = [];
  await files.read(`${path}.new`, (bytes) => pieces.push(bytes), { job });
  expect(Buffer.concat(pieces).equals(IMAGE)).toBe(true);
  await expect(files.read(`${path}.gone`, () => {}, { job })).rejects.toThrow('The host has no');
  await expect(put(join(folder, 'Tromsø'))).rejects.toThrow('not an ordinary file');
});

withSshd('a cancel, or a file that arrives changed, leaves the old one and nothing else', async () => {
  const { folder, job, cancel, put, untouched } = await host();
  job.step.mockImplementation((step) => {
    const part = readdirSync(folder).find((name) => name.endsWith('.part'));
    if (step === 'Reading it back') writeFileSync(join(folder, part), Buffer.alloc(IMAGE.length));
  });
  await expect(put()).rejects.toMatchObject({ outcome: 'refused', problem: { kind: 'not-taken' } });
  untouched();
  job.progress.mockImplementation(() => cancel.abort());
  await expect(put()).rejects.toThrow('Cancelled');
  untouched();
});

withSshd('a host that will not write refuses, and one that will not read leaves it unverified', async () => {
  const readOnly = await host('-R');
  await expect(readOnly.put()).rejects.toMatchObject({ outcome: 'refused' });
  readOnly.untouched();
  const { put, path, folder } = await host('-P read,posix-rename');
  expect(await put()).toMatchObject({ outcome: 'unverified' });
  expect([readFileSync(path).equals(IMAGE), readdirSync(folder)]).toEqual([true, ['start.sh']]);
});

withSshd('a host with no SFTP says so, and its terminal goes on', async () => {
  const { link, files, job } = await host(null);
  await expect(files.list(undefined, job.signal)).rejects.toThrow('does not offer SFTP');
  const heard = listen(link);
  link.write(bytesOf('still here\r'));
  await soon(() => expect(heard()).toContain('still here'));
});

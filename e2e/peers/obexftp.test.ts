import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { craftport, simulate } from '../support/cli';
import { testWith } from '../support/needs';
import { start } from './programs';

testWith('obexftp', 'pty')(
  'obexftp and Craftport each fetch what the other has sent to the simulated phone',
  async () => {
    const { target } = await simulate('sony-ericsson', 'pty');
    const [theirs, ours] = [scratchFolder(), scratchFolder()];
    // It exits with 255 even when it delivers.
    const obexftp = (...args: string[]) => once(start('obexftp', ['-t', target, ...args], theirs), 'exit');
    const [first, second] = [randomBytes(3000), randomBytes(3000)];
    writeFileSync(join(theirs, 'first.bin'), first);
    writeFileSync(join(ours, 'second.bin'), second);

    const put = await craftport(['objects', 'put', target, join(ours, 'second.bin'), '--json']);
    expect(put).toMatchObject({ code: 0, json: { name: 'second.bin', bytes: 3000, outcome: 'unverified' } });
    await obexftp('-p', 'first.bin', '-g', 'second.bin', '-g', 'telecom/pb.vcf');
    expect(readFileSync(join(theirs, 'second.bin'))).toEqual(second);
    expect(readFileSync(join(theirs, 'pb.vcf'), 'latin1')).toContain('N:Control room');
    const get = await craftport(['objects', 'get', target, 'first.bin', join(ours, 'first.bin'), '--mux']);
    expect(get).toMatchObject({ code: 0 });
    expect(readFileSync(join(ours, 'first.bin'))).toEqual(first);
  },
);

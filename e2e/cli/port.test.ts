import { expect, onTestFinished } from 'vitest';
import { openSerial } from '#main/links/serial';
import { systemClock } from '#main/links/system-clock';
import { scratchFolder } from '#main/testing/rig';
import { DEFAULT_LINE } from '#shared/profile';
import { listen, plugAdapter, soon } from '../peers/programs';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';
import { startCraftport } from '../support/processes';

const test = testWith('unix', 'socat');

for (const [how, signal] of [
  ['quitting', 'SIGTERM'],
  ['crashing', 'SIGKILL'],
] as const) {
  test(`${how} frees the port`, async () => {
    const { path, far } = await plugAdapter();
    const device = listen(far);
    const holder = startCraftport(['transfer', 'receive', path, scratchFolder()], { CRAFTPORT_HOME: scratchFolder() });
    onTestFinished(() => holder.stop('SIGKILL'));
    await soon(() => expect(device()).toContain('**\x18B'));
    await expect(openSerial(path, DEFAULT_LINE, systemClock)).rejects.toMatchObject({ problem: { kind: 'port-busy' } });
    await holder.stop(signal);
    await (await openSerial(path, DEFAULT_LINE, systemClock)).close();
  });
}

test('a busy port exits with 1, naming the cause and the cure', async () => {
  const { path } = await plugAdapter();
  const link = await openSerial(path, DEFAULT_LINE, systemClock);
  onTestFinished(() => link.close());
  expect(await craftport(['send', path, 'AT', '--device=3gpp'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is in use by .* Close it there/),
  });
});

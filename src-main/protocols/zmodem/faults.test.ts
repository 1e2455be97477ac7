// Through the whole console, so that the person's keys and the reconnecting are the real ones.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { transferApi } from '#shared/api/transfer';
import { bytesOf } from '#shared/bytes';
import { sleep } from '#shared/clock';
import { seededRandom } from '#shared/random';
import { MemoryFolder, randomBytes } from '../../testing/memory-files';
import { rig, scratchFolder } from '../../testing/rig';
import { receiveFiles } from './receive';

const SEEDS = Number(process.env.CRAFTPORT_SEEDS ?? 6);
const BYTES = randomBytes(12_000);
/** Five of Ctrl-X would cancel the transfer, if keys got into it. */
const KEYS = '\x18\x18\x18\x18\x18<typed>';

test.for(Array.from({ length: SEEDS }, (_, at) => at + 1))(
  'a file arrives whole or not at all, no key gets into it, and it is never sent again unasked, seed %i',
  async (seed) => {
    const random = seededRandom(seed);
    const cable = {
      baud: 19_200,
      seed,
      splitBytes: 4 + Math.floor(random() * 40),
      delayMs: random() * 150,
      flipEvery: 4000,
    };
    const site = await rig('axell', {
      cable,
      peer: () => ({ attach: () => () => {} }),
      profile: { device: 'terminal' },
    });
    const { clock, connection } = site;
    const path = join(scratchFolder(), 'a.bin');
    writeFileSync(path, BYTES);

    for (const pulled of [true, false]) {
      const folder = new MemoryFolder();
      const { far, faults } = site.cable;
      const receiving = receiveFiles(far, { clock, accept: folder.accept }).catch(() => {});
      const files = [site.console.files.offer(path)];
      const job = site.console.jobs.get(await site.call(transferApi.send, { ...site.on, files }));
      await clock.until(() => connection.unit.session.heldFor !== undefined);
      const from = site.sent.length;
      const repeat = async (pauseMs, work) => {
        for (await sleep(clock, random() * pauseMs); job.running; await sleep(clock, random() * pauseMs)) await work();
      };
      const pullAt = 1000 + random() * 10_000;
      if (pulled) far.received.on(() => site.sent.length - from > pullAt && site.unplug());
      let sentDuring = '';
      await clock.run(
        Promise.all([
          receiving.then(() => {
            sentDuring = site.sent.slice(from);
          }),
          repeat(300, () => site.status.link.kind === 'open' && connection.type(bytesOf(KEYS))),
          repeat(6000, async () => {
            faults.dead = true;
            await sleep(clock, random() * 500);
            faults.dead = false;
          }),
        ]),
      );

      expect(sentDuring).not.toContain('<typed>');
      if (pulled) {
        expect([job.view.state, folder.files.size]).toMatchObject([
          { problem: { kind: expect.stringMatching(/disconnected|transfer-damaged/) } },
          0,
        ]);
        site.unplug();
        site.sent = '';
        site.plug();
        await clock.advance(30_000);
        expect([site.status.link.kind, site.sent]).toEqual(['open', '']);
      } else if (job.view.state.kind === 'done') {
        expect(Buffer.compare(folder.files.get('a.bin'), BYTES)).toBe(0);
      } else {
        // Whole blocks were lost, which ZMODEM cannot mend.
        expect([job.view.state, folder.files.size]).toMatchObject([{ problem: { kind: 'transfer-damaged' } }, 0]);
      }
    }
  },
);

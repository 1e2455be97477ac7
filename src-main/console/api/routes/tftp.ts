import { constants } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type TftpEvent, tftpApi } from '#shared/api/tftp';
import { formatDate } from '#shared/format';
import type { FileRef } from '#shared/model/job';
import { unwritable } from '../../../disk';
import { laptopAddresses } from '../../../links/laptop-addresses';
import { describeEvent, serveFolder } from '../../../procedures/tftp/job';
import { ServedFolder } from '../../../procedures/tftp/served-folder';
import { safeName } from '../../../procedures/transfer/incoming-file';
import { handle, type Routes } from '../handler';

const MAX_OFFERED = 50;

const placeOf = (root: string, path: string): string =>
  join(root, ...path.split(/[/\\]/).filter(Boolean).map(safeName));

const routes: Routes = ({ clock, files, jobs }) => [
  handle(tftpApi.addresses, laptopAddresses),
  handle(tftpApi.serve, ({ files: served, writable, ...options }) =>
    jobs.start({ title: 'TFTP server', critical: true }, async (job) => {
      const root = writable ? files.keptFolder(`${formatDate(clock.now())} TFTP`) : files.folder();
      const copies = served.map(({ file, path }) => ({ from: files.pathOf(file), to: placeOf(root, path) }));
      const arrived: FileRef[] = [];
      const onEvent = (event: TftpEvent): void => {
        job.print(describeEvent(event));
        const offers = event.ok && event.request === 'write' && arrived.length < MAX_OFFERED;
        if (offers) arrived.push(files.offer(placeOf(root, event.name.replace(/(?<![^/\\])\.[/\\]/g, ''))));
      };
      try {
        for (const { from, to } of copies) {
          await mkdir(dirname(to), { recursive: true })
            .then(() => copyFile(from, to, constants.COPYFILE_FICLONE))
            .catch((error: unknown) => Promise.reject(unwritable(to, error)));
        }
        const folder = new ServedFolder(root, { writable, replace: false });
        const count = `${served.length} ${served.length === 1 ? 'file' : 'files'}`;
        job.print(writable ? `Files that devices send are kept in ${root}.` : 'Devices can only read.');
        return { ...(await serveFolder(job, count, { ...options, folder, onEvent })), files: arrived };
      } finally {
        await Promise.allSettled(copies.map(({ to }) => rm(to)));
      }
    }),
  ),
];

export default routes;

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { desktopApi as api, type KeptFile } from '#shared/api/desktop';
import { badInput } from '#shared/problem';
import { type Content, writeSafely } from '../../../disk';
import { plainFileName } from '../../../records/downloads';
import { diagnosticsOf } from '../../diagnostics/diagnostics';
import { handle, type Routes } from '../handler';

const routes: Routes = (services) => {
  const { desktop, files } = services;

  async function save(name: string, make: () => Content | Promise<Content>): Promise<KeptFile | null> {
    const path = await desktop.choosePath(plainFileName(name));
    if (path === undefined) return null;
    await writeSafely(path, await make());
    return { ...files.offer(path), path };
  }

  return [
    handle(api.save, ({ name, content }) =>
      save(name, () => (content instanceof Uint8Array ? content : files.contentOf(content))),
    ),
    handle(api.savePdf, ({ name, page }) => save(name, async () => desktop.toPdf(await readFile(files.pathOf(page))))),
    handle(api.showInFolder, ({ file }) => {
      const path = files.pathOf(file);
      if (!existsSync(path)) throw badInput(`${path} is no longer there.`, 'It has been moved or deleted since.');
      return desktop.showInFolder(path);
    }),
    handle(api.zoom, ({ step }) => desktop.zoom(step)),
    handle(api.diagnostics, () => diagnosticsOf(services)),
  ];
};

export default routes;

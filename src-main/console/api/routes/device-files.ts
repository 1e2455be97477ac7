import { deviceFilesApi as api } from '#shared/api/device-files';
import { MAX_DEVICE_FILE_BYTES } from '#shared/model/device-file';
import type { FileRef } from '#shared/model/job';
import { readTextFile } from '../../../records/text-file';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ connections: { devices }, files }) => {
  const textOf = async (file: FileRef | { text: string }): Promise<string> =>
    'text' in file ? file.text : readTextFile(files.pathOf(file), { name: file.name, maxBytes: MAX_DEVICE_FILE_BYTES });
  return [
    handle(api.list, () => devices.list()),
    handle(api.check, async ({ file }) => devices.check(file.name, await textOf(file))),
    handle(api.add, async ({ file }) => devices.add(file.name, await textOf(file))),
    handle(api.remove, ({ name }) => devices.remove(name)),
    handle(api.read, ({ name }) => devices.textOf(name)),
  ];
};

export default routes;

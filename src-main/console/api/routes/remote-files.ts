import { remoteFilesApi } from '#shared/api/remote-files';
import type { Preview } from '#shared/model/files';
import { badInput, fault } from '#shared/problem';
import { getFile, previewFile, putFile } from '../../../procedures/files/jobs';
import type { FileSource } from '../../../procedures/files/source';
import { decodeText } from '../../../records/text-file';
import type { Connection } from '../../connection/connection';
import { handle, type Routes } from '../handler';

function sourceOf({ files }: Connection): FileSource {
  if (files) return files;
  throw fault('unsupported', 'This device offers no files.', 'Check that it is the right device and family.');
}

function textIn(bytes: Uint8Array): string | null {
  try {
    return decodeText(bytes, 'The file');
  } catch {
    return null;
  }
}

const routes: Routes = ({ connections }) => {
  const peeked = new WeakMap<Connection, { path: string; preview: Preview }>();

  return [
    handle(remoteFilesApi.list, ({ connection, path }, signal) =>
      sourceOf(connections.get(connection)).list(path, signal),
    ),
    handle(remoteFilesApi.get, ({ connection: id, path }) => {
      const connection = connections.get(id);
      const remote = { source: sourceOf(connection), path };
      return connection.startJob({ title: `Fetch ${path}`, panel: 'files', critical: true }, (job, wire) =>
        getFile(remote, job, wire),
      );
    }),
    handle(remoteFilesApi.peek, ({ connection: id, path }) => {
      const connection = connections.get(id);
      const remote = { source: sourceOf(connection), path };
      peeked.delete(connection);
      return connection.startJob({ title: `Read ${path}`, panel: 'files' }, async (job, wire) => {
        peeked.set(connection, { path, preview: await previewFile(remote, job, wire, textIn) });
        return { data: { name: path } };
      });
    }),
    handle(remoteFilesApi.preview, ({ connection, path }) => {
      const last = peeked.get(connections.get(connection));
      if (last?.path !== path) throw badInput(`${path} has not been read.`, 'Open it again.');
      return last.preview;
    }),
    handle(remoteFilesApi.put, ({ connection: id, path, file }) => {
      const connection = connections.get(id);
      const remote = { source: sourceOf(connection), path };
      return connection.startJob({ title: `Send ${path}`, panel: 'files', critical: true }, (job, wire) =>
        putFile(remote, file, job, wire),
      );
    }),
  ];
};

export default routes;

import { FILE_CHUNK_BYTES, filesApi } from '#shared/api/console';
import type { FileRef } from '#shared/model/job';
import { api } from './api';

/** Opens the system's chooser, which a browser allows only soon after a click or a key. Null if it is dismissed. */
export function chooseFile(accept = ''): Promise<File | null> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept });
    input.addEventListener('change', () => resolve(input.files?.[0] ?? null));
    input.addEventListener('cancel', () => resolve(null));
    input.click();
  });
}

/** Hands a file to the main process. */
export async function uploadFile(file: File): Promise<FileRef> {
  const held = await api(filesApi.create, { name: file.name, size: file.size });
  for (let offset = 0; offset < file.size; offset += FILE_CHUNK_BYTES) {
    const bytes = new Uint8Array(await file.slice(offset, offset + FILE_CHUNK_BYTES).arrayBuffer());
    await api(filesApi.append, { id: held.id, bytes });
  }
  return held;
}

/** Fetches a file that the main process holds. */
export async function readFile({ id }: FileRef): Promise<Blob> {
  const chunks: BlobPart[] = [];
  for (let offset = 0; ; ) {
    const bytes = await api(filesApi.read, { id, offset });
    if (bytes.length === 0) return new Blob(chunks);
    chunks.push(bytes.slice());
    offset += bytes.length;
  }
}

const DOWNLOAD_GRACE_MS = 60_000;

export function saveAs(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}

export async function saveFile(file: FileRef): Promise<void> {
  saveAs(file.name, await readFile(file));
}

import { FILE_CHUNK_BYTES, filesApi } from '#shared/api/console';
import { desktopApi, type KeptFile } from '#shared/api/desktop';
import type { FileRef } from '#shared/model/job';
import { describeProblem, problemOf } from '#shared/problem';
import { type ToastAction, toast } from '../ui/toast';
import { api, IN_ELECTRON } from './api';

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

/** The browser's own way, which can reach another disk than the Downloads folder's. */
async function download(name: string, content: Blob | FileRef): Promise<void> {
  const href = URL.createObjectURL(content instanceof Blob ? content : await readFile(content));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}

export function showInFolder(file: FileRef): Promise<void> {
  return api(desktopApi.showInFolder, { file });
}

/** Says where the file went, or why it did not. True if it was saved. */
async function announce(saving: Promise<KeptFile | null>, otherWay?: ToastAction): Promise<boolean> {
  try {
    const kept = await saving;
    if (kept) toast(`Saved as ${kept.path}`, 'good', { label: 'Show in folder', run: () => showInFolder(kept) });
    return kept !== null;
  } catch (error) {
    toast(describeProblem(problemOf(error)), 'bad', otherWay);
    return false;
  }
}

function save(name: string, source: Blob | FileRef): Promise<boolean> {
  const saving = async (): Promise<KeptFile | null> => {
    if (!(source instanceof Blob)) return api(desktopApi.save, { name, content: source });
    // What fits in one message needs no room in the temporary folder.
    const fits = source.size <= 8 * FILE_CHUNK_BYTES;
    const content = fits ? new Uint8Array(await source.arrayBuffer()) : await uploadFile(new File([source], name));
    return api(desktopApi.save, { name, content });
  };
  return announce(saving(), IN_ELECTRON ? undefined : { label: 'Download instead', run: () => download(name, source) });
}

export function saveAs(name: string, content: BlobPart): void {
  void save(name, new Blob([content], { type: 'application/octet-stream' }));
}

/** True if it was saved. */
export function saveFile(file: FileRef): Promise<boolean> {
  return save(file.name, file);
}

export function saveAsPdf(page: FileRef): Promise<boolean> {
  return announce(api(desktopApi.savePdf, { name: page.name.replace(/\.html$/, '.pdf'), page }));
}

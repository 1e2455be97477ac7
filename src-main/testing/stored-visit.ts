import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WireChunk } from '#shared/exchange';
import { readCapture } from '../records/visits/reader';

/** The folders of the visits in a data folder, oldest first. */
export function visitFolders(home: string): string[] {
  const root = join(home, 'visits');
  return readdirSync(root)
    .sort()
    .map((id) => join(root, id));
}

/** What a visit captured in one direction, a block at a time. */
export async function* captured(folder: string, wanted: WireChunk['direction']): AsyncGenerator<Buffer> {
  for await (const chunks of readCapture(folder)) {
    yield Buffer.concat(chunks.filter(({ direction }) => direction === wanted).map(({ bytes }) => bytes));
  }
}

export async function capturedText(folder: string, direction: WireChunk['direction']): Promise<string> {
  let text = '';
  for await (const block of captured(folder, direction)) text += block.toString('latin1');
  return text;
}

/** Every file under `home` by name, and each capture again with its chunks joined, as keys come one to a chunk. */
export async function everythingStored(home: string): Promise<Record<string, string>> {
  const stored: Record<string, string> = {};
  for (const entry of readdirSync(home, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) stored[path] = readFileSync(path, 'latin1');
  }
  for (const folder of visitFolders(home)) {
    for (const direction of ['rx', 'tx'] as const)
      stored[`${folder} ${direction}`] = await capturedText(folder, direction);
  }
  return stored;
}

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './rig';

/** The file with which "Adding a device" starts. */
export const RECTIFIER: string =
  /```yaml\n([^`]+)/.exec(readFileSync(new URL('../../docs/adding-a-device.md', import.meta.url), 'utf8'))?.[1] ?? '';

/** A data folder with these files, by their paths in it. */
export function homeWith(files: Record<string, string | Buffer>): string {
  const home = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(join(home, path, '..'), { recursive: true });
    writeFileSync(join(home, path), content);
  }
  return home;
}

import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, parse, resolve } from 'node:path';

/** Where the person looks for a file that has just arrived. */
export function downloadsFolder(): string {
  const { CRAFTPORT_DOWNLOADS } = process.env;
  if (CRAFTPORT_DOWNLOADS) return resolve(CRAFTPORT_DOWNLOADS);
  return [linuxDownloads(), join(homedir(), 'Downloads')].find((folder) => folder && existsSync(folder)) ?? homedir();
}

/** A Linux desktop names the folder in the person's language. */
function linuxDownloads(): string | undefined {
  try {
    const list = readFileSync(
      join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'user-dirs.dirs'),
      'utf8',
    );
    return /^XDG_DOWNLOAD_DIR="(.+)"/m.exec(list)?.[1]?.replace('$HOME', homedir());
  } catch {
    return undefined;
  }
}

/** One name, with no folder in it, that every system takes. */
export function plainFileName(name: string): string {
  return name.replace(/[\\/:*?"<>|\p{Cc}]|^\.+$/gu, '_').replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i, '_');
}

/** `name` in `folder`, or "name (2)" and so on where that is taken. */
export function freePath(folder: string, name: string): string {
  const { name: stem, ext } = parse(name);
  let path = join(folder, name);
  for (let copy = 2; existsSync(path); copy++) path = join(folder, `${stem} (${copy})${ext}`);
  return path;
}

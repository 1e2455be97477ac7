// With the settings of build/systems/wine.mjs, the product runs on Windows Node. Tests and simulators stay outside.
import { realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const { CRAFTPORT_WINE_NODE = '', CRAFTPORT_WINE_ROOT, WINEPREFIX = '' } = process.env;

export const UNDER_WINE = CRAFTPORT_WINE_NODE !== '';

/** The arguments for `wine`. */
export function inWine(args: string[]): string[] {
  const path = (relative: string): string => `${CRAFTPORT_WINE_ROOT}\\${relative}`;
  const preload = ['--require', path('e2e\\support\\wine-preload.cjs')];
  return [CRAFTPORT_WINE_NODE, ...preload, path('out\\main\\craftport.js'), ...args.map((arg) => asPort(arg))];
}

/** Under Wine, a pty is plugged into a COM port and goes by its name. Anything else stays as it is. */
export function asPort(target: string, port = 'COM12'): string {
  if (!UNDER_WINE || !isPty(target)) return target;
  const device = join(WINEPREFIX, 'dosdevices', port.toLowerCase());
  rmSync(device, { force: true });
  symlinkSync(target, device);
  return port;
}

/** A path that the product printed, as the test knows it. */
export function outsideWine(path: string): string {
  return UNDER_WINE ? path.replace(/^Z:/, '').replaceAll('\\', '/') : path;
}

function isPty(path: string): boolean {
  try {
    return realpathSync(path).startsWith('/dev/pts/');
  } catch {
    return false;
  }
}

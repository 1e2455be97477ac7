import { sleep } from '#shared/clock';
import type { Versions } from '../board';
import type { Controller } from '../controller';
import { refuse } from '../rules';
import { stamp } from '../stamps';
import { isFirmware, numberOf, stepsIn, typeOf } from './file-names';
import { type Shelf, type StoredFile, storeOf } from './store';

const STAGE_MS = 1500;
/** 15.11.10 */
const AWAITING_RESET_MS = 10_000;
const PARTS = { system: 'System', common: 'Common', target: 'Target' } as const;

const differing = (one: Versions, other: Versions): (keyof Versions)[] =>
  (['system', 'common', 'target'] as const).filter((part) => one[part] !== other[part]);

/** Why the installer would not take a file (15.7, 18.1). */
export function objectionTo(unit: Controller, { name, whole }: StoredFile): string | undefined {
  if (!whole) return `Checksum error in ${name}.`;
  const unsuited = storeOf(unit).mishaps.delete('requirements');
  if (!isFirmware(name)) return unsuited ? 'Filter settings not compatible.' : undefined;
  const unmet = stepsIn(name, unit.versions).find(
    ({ part, from }) => unsuited || numberOf(unit.versions[part]) !== from,
  );
  return unmet && `${PARTS[unmet.part]} firmware requirements are not met.`;
}

/** Refuses at once what cannot start. The promise never rejects, and gives the reason for a failure. */
export function install(
  unit: Controller,
  shelf: Shelf,
  file: StoredFile,
  print: (line: string) => void = () => {},
): Promise<string | undefined> {
  const store = storeOf(unit);
  if (store.installing) refuse('An installation is already in progress.');
  if (file.shelf !== shelf) refuse(`File ${file.name} not found.`);
  store.installing = true;
  const firmware = isFirmware(file.name);
  const startedAt = stamp(unit.wallMs);
  const tell = (status: number, message = ''): void => {
    store.installs[shelf] = `${status} ${file.name} ${startedAt} ${message}`.trim();
  };
  const stage = (message: string): Promise<void> => {
    // The manual gives 3 for both, and shows 4 for a package (18.4.11).
    tell(shelf === 'PKG' ? 4 : 3, message);
    print(message);
    return sleep(unit.clock, STAGE_MS);
  };
  const end = (failure: string | undefined, resets: boolean): string | undefined => {
    tell(failure ? (resets ? 2 : 1) : 0, failure);
    const announce = (): void => {
      if (!firmware) notifyPackage(unit, file.name, 'install', !failure);
      else if (failure) unit.alarms.notify({ code: 'FWF', text: failure });
      else changeVersions(unit, upgraded(unit.versions, file.name), 'upgraded');
    };
    if (firmware && !failure) store.fallback = structuredClone({ versions: unit.versions, settings: unit.settings });
    if (resets) restart(unit, AWAITING_RESET_MS, announce);
    else announce();
    store.installing = resets;
    return failure;
  };
  return (async () => {
    await stage('Verifying package compatibilities...');
    const objection = objectionTo(unit, file);
    if (objection) return end(objection, false);
    await stage('Patching configurations...');
    const aborted = `${firmware ? 'Firmware update' : 'Package installation'} aborted, not enough space.`;
    if (store.mishaps.delete('space') || store.mishaps.has('full')) return end(aborted, true);
    return end(undefined, firmware || store.mishaps.delete('restart'));
  })();
}

/** 18.6 */
export function notifyPackage(unit: Controller, name: string, what: 'install' | 'download', ok: boolean): void {
  const text = `${name.slice(0, 36)} ${what} ${ok ? 'success' : 'failure'}.`;
  unit.alarms.notify({ code: 'PKG', hardware: typeOf(name), position: what.toUpperCase(), status: ok ? 0 : 1, text });
}

/** 15.11.7 */
export function fallbackList(unit: Controller): string {
  const old = storeOf(unit).fallback?.versions;
  if (!old) return '';
  return differing(old, unit.versions)
    .map((part) => `${PARTS[part]}: ${old[part]}`)
    .join(' ');
}

export function fallbackOf(unit: Controller): NonNullable<ReturnType<typeof storeOf>['fallback']> {
  return storeOf(unit).fallback ?? refuse('There is no firmware to fall back to.');
}

/** 15.11.8 */
export function fallBack(unit: Controller): void {
  const { versions, settings } = fallbackOf(unit);
  storeOf(unit).fallback = undefined;
  restart(unit, 1000, () => {
    unit.settings = settings;
    changeVersions(unit, versions, 'fallback');
  });
}

function restart(unit: Controller, afterMs: number, then: () => void): void {
  const stop = unit.booted.on(() => {
    stop();
    then();
  });
  unit.clock.after(afterMs, () => unit.reboot());
}

function upgraded(versions: Versions, name: string): Versions {
  const steps = stepsIn(name, versions).map(({ part, to }) => [part, versions[part].replace(/[\d.]*$/, to)]);
  return { ...versions, ...Object.fromEntries(steps) };
}

/** 15.14.1 */
function changeVersions(unit: Controller, versions: Versions, how: 'upgraded' | 'fallback'): void {
  const parts = differing(unit.versions, versions);
  unit.versions = versions;
  for (const part of parts) {
    unit.alarms.notify({ code: 'FWU', text: `${PARTS[part]} firmware ${how} to version ${versions[part]}.` });
  }
}

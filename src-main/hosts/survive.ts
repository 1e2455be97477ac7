import type { ProgramLog } from '../console/diagnostics/program-log';

/** A host with a window has other connections open, perhaps in mid-upgrade. A bug in one must not end them all. */
export function surviveBugs(log: ProgramLog): void {
  process.on('uncaughtException', (error) => {
    log.failed('Craftport', error);
    console.error('Craftport met a fault of its own, and goes on:', error);
  });
}

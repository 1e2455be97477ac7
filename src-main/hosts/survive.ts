/** A host with a window has other connections open, perhaps in mid-upgrade. A bug in one must not end them all. */
export function surviveBugs(): void {
  process.on('uncaughtException', (error) => console.error('Craftport met a fault of its own, and goes on:', error));
}

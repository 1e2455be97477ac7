/** Whether a process of this user's has that id. What a killed one left behind must not pass for its work. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** What went wrong, as plain data, so that it crosses the process boundary and lands in JSON. */
export interface Problem {
  /** The device's own word (`ERROR`, `CME`) or ours in lower case (`timeout`, `disconnected`). */
  kind: string;
  code?: number | null;
  /** The cause. */
  message: string;
  /** What the person can do about it. */
  next?: string;
}

/** A problem on its way up the stack. */
export class Fault extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function fault(kind: string, message: string, next?: string): Fault {
  return new Fault(next === undefined ? { kind, message } : { kind, message, next });
}

/** The caller's mistake, found before anything was sent. The command line exits with 2 for it. */
export function badInput(message: string, next?: string): Fault {
  return fault('bad-input', message, next);
}

export function cancelled(): Fault {
  return fault('cancelled', 'Cancelled.');
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Fault) return error.problem;
  if (error instanceof Error && error.name === 'AbortError') return cancelled().problem;
  return {
    kind: 'internal',
    message: error instanceof Error ? error.message : String(error),
    next: 'This is a fault in Craftport. Try again, and report it if it comes back.',
  };
}

export function describeProblem({ message, next }: Problem): string {
  if (!next) return message;
  return `${message}${/[.!?]$/.test(message) ? '' : '.'} ${next}`;
}

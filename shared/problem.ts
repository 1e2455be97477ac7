/** What went wrong, as plain data, so that it crosses the process boundary and lands in JSON. */
export interface Problem {
  /** The device's own word (`ERROR`, `CME`) or ours (`timeout`, `disconnected`). `originOf` tells them apart. */
  kind: string;
  code?: number | null;
  /** The cause. */
  message: string;
  /** What the person can do about it. */
  next?: string;
}

const KINDS = {
  /** The device said no, in its own words. */
  device: [
    'ERROR',
    'CME',
    'CMS',
    'ABORTED',
    'NO CARRIER',
    'NO DIALTONE',
    'NO ANSWER',
    'BUSY',
    'DELAYED',
    'BLACKLISTED',
  ],
  /** The device accepted a change, and reads back without it. Each spelling is released. */
  'read-back': ['not-taken', 'NOT TAKEN', 'not-confirmed', 'rejected'],
  /** Something came, but it cannot be relied on. */
  reply: ['garbled', 'undecoded', 'broken-frame', 'collision', 'doubtful', 'too-long'],
  /** Nothing came. */
  silence: ['timeout', 'lost'],
  /** The link or the login is gone. */
  line: ['disconnected', 'logged-out'],
} as const;

/** Every other kind is Craftport's own: bad input, a cancel, a file that cannot be read. */
export type ProblemOrigin = keyof typeof KINDS | 'craftport';
export type RefusalKind = (typeof KINDS.device)[number];

const ORIGINS = new Map<string, ProblemOrigin>(
  (Object.keys(KINDS) as (keyof typeof KINDS)[]).flatMap((origin) => KINDS[origin].map((kind) => [kind, origin])),
);

export function originOf({ kind }: Problem): ProblemOrigin {
  return ORIGINS.get(kind) ?? 'craftport';
}

/** The device's own word, as opposed to silence, noise or a lost link. */
export function isRefusal(problem: Problem | null | undefined): boolean {
  return problem ? originOf(problem) === 'device' : false;
}

/** The shell's mode that a command needs was not reached, so the command itself never went out. */
export function stoppedShort(problem: Problem | null | undefined): boolean {
  return ['wrong-mode', 'needs-password', 'password-refused'].includes(problem?.kind ?? '');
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

/** How one command behaves on the wire. */
export interface Conduct {
  /** How long the device may stay silent. Absent for a command that is not in the catalog. */
  timeoutMs?: number;
  /** The same, once a line of its answer has come. */
  resultWithinMs?: number | undefined;
  /** It only reads, so a NO CARRIER in its answer is about some call, and not its own result. */
  reads?: boolean;
  /** Lines are expected before its OK. */
  informs?: boolean;
  /** The prompt after which it takes a payload. */
  prompt?: string;
  /** The payload is this many bytes, and not ended by Ctrl-Z. */
  payloadBytes?: number;
  secretPayload?: boolean;
  /** Any character breaks it off (V.250, 5.6.1). */
  abortable?: boolean;
  /** After its OK the line no longer speaks AT. Completes "Paused: ...". */
  leaves?: string;
  /** Whether a line belongs to its answer. Undefined leaves it to `Dialect.report`. */
  owns(line: string): boolean | undefined;
  /** What comes after one of its lines and must not be read as lines: so many bytes, or a text to its CR LF. */
  follows?(line: string): number | 'text' | undefined;
  /** Whether free text starts with this line: a page, whose own lines can look like anything. */
  opensText?(line: string): boolean;
  /** With the whole answer in hand: the places of those lines that were reports after all. */
  strays?(lines: readonly string[]): number[];
}

/** How one unsolicited result behaves on the wire. */
export interface ReportConduct {
  /** As `Conduct.follows`. */
  follows?: number | 'text' | undefined;
  /** The device has just started. */
  restart?: boolean | undefined;
}

/** What the engine must be told of a device's commands. Its catalog supplies it. */
export interface Dialect {
  /** For one command, not a chained line. `payload` is absent for a command that the person types. */
  conduct(command: string, payload?: string): Conduct;
  /** Undefined for a line that is no known report. */
  report(line: string): ReportConduct | undefined;
  /** The words for a numbered error. */
  explain(kind: 'CME' | 'CMS', code: number): { message: string; next?: string } | undefined;
}

export type ClaimState = 'holds' | 'fails' | 'unknown';

/** An exchange that a claim rests on. */
export interface Source {
  command: string;
  node?: string;
  at: number;
}

/** One thing that must be true of a site, and what the evidence says of it. It starts as unknown. */
export interface ClaimResult {
  id: string;
  state: ClaimState;
  /** What must be true: "RF is on". */
  text: string;
  /** What the device said. Secrets are masked. */
  evidence: string[];
  sources: Source[];
  /** What was found, or why it is not known. */
  detail?: string;
  /** The id of the node that it is about. */
  node?: string;
  /** Not every model has what it rests on. */
  optional?: boolean;
  /** It is optional, and the unit says that it lacks the command. It stays unknown, and is no finding. */
  notChecked?: boolean;
  /** Its turn has not come yet. */
  pending?: boolean;
}

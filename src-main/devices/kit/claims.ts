// A site check is a list of claims. This is what one is written with; check.ts settles them.
import type { ClaimResult } from '#shared/model/claim';
import type { Finding } from '#shared/model/finding';
import type { Known } from './known';
import type { Query, Reading } from './query';

/** What a claim may do. Everything that it reads is asked afresh in this check, and becomes its evidence. */
export interface Proof {
  /** No answer leaves the claim unknown, and so does looking at a value that the answer lacks. */
  read<T>(query: Query<T>): Promise<Known<T>>;
  /** As `read`, for a reply in which a gap has a meaning, such as a place with no destination. */
  readWithGaps<T>(query: Query<T>): Promise<T>;
  /** As `read`, but undefined where the unit lacks the command: for one of several ways to learn the same thing. */
  readIfPresent<T>(query: Query<T>): Promise<Known<T> | undefined>;
  /** For a refusal that is itself the fault, such as "no SIM". After one, the claim can fail but cannot hold. */
  attempt<T>(query: Query<T>): Promise<Reading<T>>;
  /** The next read of it goes to the wire again, and the claim no longer rests on the last. */
  forget(query: Query<unknown>): void;
  /** Adds evidence that is no reply, such as a report heard during the check. */
  cite(evidence: string): void;
  /** Puts forward claims that this one has led to, such as those of each node. They are settled next. */
  follow(...claims: Claim[]): void;
}

/** A finding, whose evidence is the claim's unless it brings its own. */
export type Shortfall = Omit<Finding, 'evidence'> & Partial<Pick<Finding, 'evidence'>> & Pick<ClaimResult, 'culprits'>;

export type Judgement =
  | { state: 'holds'; detail: string | undefined }
  | { state: 'fails'; shortfalls: Shortfall[] }
  | { state: 'unknown'; why: string; finding: Partial<Shortfall> };

export interface Claim {
  id: string;
  /** What must be true, as the technician would say it: "RF is on". */
  text: string;
  /** The node that it is about. Its label leads the texts, and its id ends the claim's own. */
  about?: { id: string; label: string };
  /** Not every model has what it reads. Where the unit says so, it is listed as not checked, and is no finding. */
  optional?: boolean;
  prove(proof: Proof): Promise<Judgement>;
}

export function claim(id: string, text: string, prove: Claim['prove']): Claim {
  return { id, text, prove };
}

export function optionalClaim(id: string, text: string, prove: Claim['prove']): Claim {
  return { id, text, optional: true, prove };
}

export function about(node: NonNullable<Claim['about']>, claims: readonly Claim[]): Claim[] {
  return claims.map((each) => ({ ...each, about: node }));
}

export const holds = (detail?: string): Judgement => ({ state: 'holds', detail });

export const fails = (first: Shortfall, ...more: Shortfall[]): Judgement => ({
  state: 'fails',
  shortfalls: [first, ...more],
});

/** For answers that were read, and settle nothing: they disagree, or there is nothing in them to judge. */
export const unknown = (why: string, finding: Partial<Shortfall> = {}): Judgement => ({
  state: 'unknown',
  why,
  finding,
});

/** Fails with each shortfall, and holds if there is none. */
export function failsIfAny([first, ...more]: readonly Shortfall[], detail?: string): Judgement {
  return first ? fails(first, ...more) : holds(detail);
}

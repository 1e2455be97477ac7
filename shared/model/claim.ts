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
  /** That node's name, which leads `text`. */
  nodeLabel?: string;
  /** The ids of the nodes on which a claim about the whole site fails. */
  culprits?: string[];
  /** Not every model has what it rests on. */
  optional?: boolean;
  /** It is optional, and the unit says that it lacks the command. It stays unknown, and is no finding. */
  notChecked?: boolean;
  /** Its turn has not come yet. */
  pending?: boolean;
}

/** Leads evidence that no device gave. */
export const ON_THEIR_WORD = 'Entered by the technician: ';

/** A node is not proved while a claim about the whole site fails because of it. */
export const concerns = ({ node, culprits }: ClaimResult, id: string): boolean =>
  node === id || !!culprits?.includes(id);

/** "2 failed, 1 not known, 41 proved, 3 not checked". */
export function tallyOf(claims: readonly ClaimResult[]): string {
  return Object.entries(STANDINGS)
    .map(([standing, words]) => ({ words, count: claims.filter((claim) => standingOf(claim) === standing).length }))
    .flatMap(({ words, count }) => (count > 0 ? `${count} ${words.toLowerCase()}` : []))
    .join(', ');
}

export const STANDINGS = {
  fails: 'Failed',
  unknown: 'Not known',
  holds: 'Proved',
  notChecked: 'Not checked',
  pending: 'Waiting',
};
export type Standing = keyof typeof STANDINGS;

/** Its state, with the two kinds of unknown that are no finding told apart. */
export function standingOf({ state, notChecked, pending }: ClaimResult): Standing {
  return pending ? 'pending' : notChecked ? 'notChecked' : state;
}

export interface ClaimGroup {
  /** Undefined for the claims about the site as a whole. */
  node: string | undefined;
  title: string;
  /** Their texts no longer name the node. */
  claims: ClaimResult[];
}

/** In the order of the check. */
export function claimsByNode(claims: readonly ClaimResult[]): ClaimGroup[] {
  const groups = new Map<string | undefined, ClaimGroup>();
  const whole = claims.some(({ node }) => node !== undefined) ? 'The site as a whole' : 'This device';
  for (const claim of claims) {
    const { node, nodeLabel } = claim;
    const group = groups.get(node) ?? { node, title: nodeLabel ?? node ?? whole, claims: [] };
    group.claims.push(nodeLabel ? { ...claim, text: claim.text.replace(`${nodeLabel}: `, '') } : claim);
    groups.set(node, group);
  }
  return [...groups.values()];
}

/** What a check looks at, each thing once. */
export function checklistOf(claims: readonly ClaimResult[]): string[] {
  return [...new Set(claimsByNode(claims).flatMap((group) => group.claims.map(({ text }) => text)))];
}

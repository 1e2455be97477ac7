// Settles claims. The good answer is never the default: it is what is left when evidence has ruled out the others.
import type { ClaimResult } from '#shared/model/claim';
import type { CheckedClaims, Finding } from '#shared/model/finding';
import type { Level } from '#shared/model/levels';
import type { Wire } from '../../session/wire';
import { type Claim, type Judgement, unknown } from './claims';
import { Evidence } from './evidence';
import type { Language } from './language';
import { Unread } from './query';
import { Reader } from './reader';

/** One silence may be a dropped byte. The device on the cable is never given up on: its silence ends the check. */
const patience = (node: string | undefined): number => (node === undefined ? Infinity : 2);

const labelled = ({ about }: Claim, text: string): string => (about ? `${about.label}: ${text}` : text);
/** "RF is on" keeps its capitals. */
const inSentence = (text: string): string => text.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());

function unsettled(claim: Claim): ClaimResult {
  const { id, text, about, optional } = claim;
  return {
    id: about ? `${id}/${about.id}` : id,
    state: 'unknown',
    text: labelled(claim, text),
    evidence: [],
    sources: [],
    ...(about && { node: about.id, nodeLabel: about.label }),
    ...(optional && { optional }),
  };
}

async function judge(claim: Claim, evidence: Evidence): Promise<Judgement | Unread> {
  try {
    const judgement = await claim.prove(evidence.proof);
    if (judgement.state !== 'holds') return judgement;
    return evidence.gap ?? (evidence.lines.length > 0 ? judgement : unknown('Nothing was read that shows it.'));
  } catch (error) {
    if (error instanceof Unread) return error;
    throw error;
  }
}

async function settle(claim: Claim, evidence: Evidence, language: Language): Promise<[ClaimResult, ...Finding[]]> {
  let judgement = await judge(claim, evidence);
  const result = { ...unsettled(claim), evidence: evidence.lines, sources: evidence.sources };
  if (judgement instanceof Unread) {
    const { problem, query } = judgement;
    if (claim.optional && language.lacks(problem)) {
      return [{ ...result, notChecked: true, detail: `Not checked: this unit has no ${query.name}.` }];
    }
    const fix = { text: problem.next ?? `Type ${query.line} in the terminal, and judge it yourself.` };
    judgement = unknown(problem.message, { id: language.unreadId(query, claim.about?.id), fix });
  }
  if (judgement.state === 'holds') {
    return [{ ...result, state: 'holds', ...(judgement.detail && { detail: judgement.detail }) }];
  }
  if (judgement.state === 'fails') {
    const detail = judgement.shortfalls.map(({ text }) => text).join('; ');
    const findings = judgement.shortfalls.map(({ id, severity, text, evidence = result.evidence, fix }) => ({
      id,
      severity,
      text: labelled(claim, text),
      evidence,
      fix: fix?.panel && claim.about ? { node: claim.about.id, ...fix } : fix,
    }));
    const culprits = judgement.shortfalls.flatMap((each) => each.culprits ?? []);
    return [{ ...result, state: 'fails', detail, ...(culprits.length > 0 && { culprits }) }, ...findings];
  }
  const { why, finding } = judgement;
  const said = result.evidence.some((line) => line.includes(why)) ? result.evidence : [...result.evidence, why];
  const text = labelled(claim, finding.text ?? `It is not known whether ${inSentence(claim.text)}`);
  return [
    { ...result, detail: why },
    { id: `unread/${result.id}`, severity: 'indeterminate', evidence: said, ...finding, text },
  ];
}

/** Settles each claim, and those that it leads to, in order. Findings that share an id are given once. */
export async function prove(
  claims: readonly Claim[],
  wire: Wire,
  language: Language,
  onClaim?: (claim: ClaimResult) => void,
  measure?: (reader: Reader) => Promise<Level[]>,
): Promise<CheckedClaims> {
  const reader = new Reader(wire, language, { patience });
  const results: ClaimResult[] = [];
  const findings = new Map<string, Finding>();

  async function settleAll(list: readonly Claim[]): Promise<void> {
    for (const claim of list) onClaim?.({ ...unsettled(claim), pending: true });
    for (const claim of list) {
      const evidence = new Evidence(reader, language);
      const [result, ...found] = await settle(claim, evidence, language);
      results.push(result);
      for (const finding of found) if (!findings.has(finding.id)) findings.set(finding.id, finding);
      onClaim?.(result);
      await settleAll(evidence.followers);
    }
  }

  await settleAll(claims);
  if (findings.size === 0 && !results.some(({ state }) => state === 'holds')) {
    const text = 'Nothing could be checked on this device';
    const evidence = results.flatMap((result) => result.evidence);
    findings.set('unread', { id: 'unread', severity: 'indeterminate', text, evidence });
  }
  return { claims: results, findings: [...findings.values()], ...(measure && { levels: await measure(reader) }) };
}

import { type ClaimResult, STANDINGS, standingOf } from '#shared/model/claim';
import type { CheckResult } from '#shared/model/run';
import type { Check, Condition, Reading } from '#shared/model/walkthrough';
import { describeProblem, fault, isRefusal, type Problem, problemOf } from '#shared/problem';
import { fill, fillKnown, numberIn } from './blanks';
import type { Look, Row } from './sources';
import { comparisonsOf } from './tests';

const MOST_EVIDENCE = 60;

interface Found {
  /** Null is unknown. */
  value: string | null;
  evidence: string[];
}

/** Null for a cell that is absent, unknown, or more than one value. */
export function cellOf({ cells }: Row, path = 'value'): string | null {
  let cell: unknown = cells;
  for (const key of path.split('.')) {
    cell = typeof cell === 'object' && cell !== null && Object.hasOwn(cell, key) ? Reflect.get(cell, key) : null;
  }
  return cell === undefined || typeof cell === 'object' ? null : String(cell);
}

/** `doubted`: a cell that the device gave no value for passes every test. */
function kept(rows: readonly Row[], look: Look, reading: Reading, doubted = false): Row[] {
  const filters = Object.entries(reading.where ?? {}).map(([path, test]) => ({
    path,
    comparisons: comparisonsOf(typeof test === 'object' ? test : { is: test }, look.known),
  }));
  const isUnread = ({ cells }: Row, path: string): boolean => cells[path] === null || cells[path] === 'unknown';
  return rows.filter((row) =>
    filters.every(
      ({ path, comparisons }) =>
        (doubted && isUnread(row, path)) || comparisons.every(({ passes }) => passes(cellOf(row, path) ?? '')),
    ),
  );
}

export async function rowsOf(look: Look, reading: Reading): Promise<Row[]> {
  return kept(await look.rows(reading), look, reading);
}

export async function find(look: Look, reading: Reading): Promise<Found[]> {
  return foundIn(await rowsOf(look, reading), reading);
}

function foundIn(rows: readonly Row[], { field, take, unit }: Reading): Found[] {
  if (take === 'count') {
    return [{ value: String(rows.length), evidence: rows.length > 0 ? rows.map(({ label }) => label) : ['None'] }];
  }
  const found = rows.map((row): Found => {
    const value = cellOf(row, field);
    const said = row.said || (value === null ? 'unknown' : [value || 'empty', unit].filter(Boolean).join(' '));
    return { value, evidence: [row.label.endsWith(`, ${said}`) ? row.label : `${row.label}: ${said}`] };
  });
  if (take !== 'highest') return found;
  const numbers = found.filter(({ value }) => numberIn(value ?? '') !== undefined);
  numbers.sort((one, other) => Number(other.value) - Number(one.value));
  return [...numbers, ...found].slice(0, 1);
}

type Weighed = Omit<CheckResult, 'label' | 'advice'>;

function capped(lines: readonly string[]): string[] {
  const more = lines.length > MOST_EVIDENCE ? [`And ${lines.length - MOST_EVIDENCE} more`] : [];
  return [...lines.slice(0, MOST_EVIDENCE), ...more];
}

function weigh(look: Look, condition: Condition, all: readonly Row[]): Weighed {
  const comparisons = comparisonsOf(condition, look.known, condition.unit);
  const counted = comparisons.map(({ words }) => words).join(' and ');
  // For a yes or a no, the label says it all.
  const wanted =
    typeof condition.is === 'boolean' ? '' : condition.take === 'count' && counted === '0' ? 'none' : counted;
  const found = foundIn(kept(all, look, condition), condition);
  if (found.length === 0) return { verdict: 'fails', wanted, evidence: ['The device shows nothing of the kind.'] };
  const unknown = found.filter(({ value }) => value === null);
  const failing = found.filter(({ value }) => value !== null && !comparisons.every(({ passes }) => passes(value)));
  const verdict = failing.length > 0 ? 'fails' : unknown.length > 0 ? 'unknown' : 'holds';
  const lines = (verdict === 'holds' ? found : [...failing, ...unknown]).flatMap(({ evidence }) => evidence);
  return { verdict, wanted, evidence: capped(lines) };
}

/** A count or a highest value passes only if it stands on rows, and those that were not read could not spoil it. */
async function proveCondition(look: Look, check: Condition): Promise<Weighed> {
  const all = await look.rows(check);
  const result = weigh(look, check, all);
  const unknown = (evidence: string[]): Weighed => ({ ...result, verdict: 'unknown', evidence: capped(evidence) });
  const notRead = (rows: readonly Row[]): Weighed => unknown(rows.map(({ label }) => `${label}: unknown`));
  if (result.verdict !== 'holds' || !check.take) return result;
  if (all.length === 0 && !look.provesNone(check)) return unknown(['The device listed nothing, which proves nothing.']);
  const sure = kept(all, look, check);
  if (check.take === 'highest') {
    const unread = sure.filter((row) => cellOf(row, check.field) === null);
    return unread.length > 0 && (check.atMost ?? check.below) !== undefined ? notRead(unread) : result;
  }
  const possible = kept(all, look, check, true);
  const atMost = weigh(look, { ...check, where: undefined }, possible);
  return atMost.verdict === 'holds' ? result : notRead(possible.filter((row) => !sure.includes(row)));
}

/** Each id must name a claim. One that the unit lacks the command for is passed over, as long as another holds. */
async function proveClaims(look: Look, ids: readonly string[]): Promise<Weighed> {
  const isNamed = ({ id }: ClaimResult, wanted: string): boolean => id === wanted || id.startsWith(`${wanted}/`);
  const claims = (await look.check()).claims.filter((claim) => ids.some((id) => isNamed(claim, id)));
  const missing = ids.filter((id) => !claims.some((claim) => isNamed(claim, id)));
  const has = (standing: string): boolean => claims.some((claim) => standingOf(claim) === standing);
  const verdict = has('fails') ? 'fails' : missing.length > 0 || has('unknown') || !has('holds') ? 'unknown' : 'holds';
  const telling = claims.filter(({ state }) => verdict === 'holds' || state !== 'holds');
  const evidence = [
    ...missing.map((id) => `The site check did not come to the claim "${id}".`),
    ...telling.map((claim) =>
      [`${STANDINGS[standingOf(claim)]}: ${claim.text}`, claim.detail].filter(Boolean).join('. '),
    ),
  ];
  return { verdict, wanted: '', evidence: capped(evidence), claims };
}

/** The device has answered: it has no such thing. */
const isAbsence = (problem: Problem): boolean => isRefusal(problem) || problem.kind === 'NO TABLE';

/** Whether a branch is taken. Throws where that is not known, so that no step is left out on a guess. */
export async function applies(look: Look, conditions: readonly Condition[] = []): Promise<boolean> {
  for (const condition of conditions) {
    const rows = await look.rows(condition).catch((error: unknown) => {
      if (!isAbsence(problemOf(error))) throw error;
    });
    const result = rows ? weigh(look, condition, rows) : undefined;
    if (result?.verdict === 'unknown') {
      const message = `It is not known whether this applies here. ${result.evidence.join('; ')}`;
      throw fault('undecided', message, 'Try again, or skip the step.');
    }
    if (result?.verdict !== 'holds') return false;
  }
  return true;
}

/** The checks that apply. What could not be read is `unknown`, and never a pass. */
export async function judge(look: Look, checks: readonly Check[]): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const check of checks) {
    const [label = '', ...advice] = [check.label, ...check.try].map((text) => fill(text, look.known));
    try {
      if (!(await applies(look, check.when))) continue;
      const ids = check.claims?.map((id) => fillKnown(id, look.known));
      const result = await (ids ? proveClaims(look, ids) : proveCondition(look, check));
      results.push({ label, ...result, advice: result.verdict === 'holds' ? [] : advice });
    } catch (error) {
      const problem = problemOf(error);
      if (problem.kind === 'cancelled') throw error;
      const evidence = [describeProblem(problem)];
      results.push({ label, verdict: 'unknown', wanted: '', evidence, advice: isAbsence(problem) ? advice : [] });
    }
  }
  return results;
}

export const allHold = (results: readonly CheckResult[]): boolean =>
  results.every(({ verdict }) => verdict === 'holds');

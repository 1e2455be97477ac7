import type { CheckResult } from '#shared/model/run';
import type { Check, Condition, Reading } from '#shared/model/walkthrough';
import { describeProblem, fault, isRefusal, type Problem, problemOf } from '#shared/problem';
import { fill, numberIn } from './blanks';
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

export async function rowsOf(look: Look, reading: Reading): Promise<Row[]> {
  const filters = Object.entries(reading.where ?? {}).map(([path, test]) => ({
    path,
    comparisons: comparisonsOf(typeof test === 'object' ? test : { is: test }, look.known),
  }));
  return (await look.rows(reading)).filter((row) =>
    filters.every(({ path, comparisons }) => comparisons.every(({ passes }) => passes(cellOf(row, path) ?? ''))),
  );
}

export async function find(look: Look, reading: Reading): Promise<Found[]> {
  const { field, take, unit } = reading;
  const rows = await rowsOf(look, reading);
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

async function weigh(look: Look, condition: Condition): Promise<Omit<CheckResult, 'label' | 'advice'>> {
  const comparisons = comparisonsOf(condition, look.known, condition.unit);
  const counted = comparisons.map(({ words }) => words).join(' and ');
  // For a yes or a no, the label says it all.
  const wanted =
    typeof condition.is === 'boolean' ? '' : condition.take === 'count' && counted === '0' ? 'none' : counted;
  const found = await find(look, condition);
  if (found.length === 0) return { verdict: 'fails', wanted, evidence: ['The device shows nothing of the kind.'] };
  const unknown = found.filter(({ value }) => value === null);
  const failing = found.filter(({ value }) => value !== null && !comparisons.every(({ passes }) => passes(value)));
  const verdict = failing.length > 0 ? 'fails' : unknown.length > 0 ? 'unknown' : 'holds';
  const lines = (verdict === 'holds' ? found : [...failing, ...unknown]).flatMap(({ evidence }) => evidence);
  const more = lines.length > MOST_EVIDENCE ? [`And ${lines.length - MOST_EVIDENCE} more`] : [];
  return { verdict, wanted, evidence: [...lines.slice(0, MOST_EVIDENCE), ...more] };
}

/** The device has answered: it has no such thing. */
const isAbsence = (problem: Problem): boolean => isRefusal(problem) || problem.kind === 'NO TABLE';

/** Whether a branch is taken. Throws where that is not known, so that no step is left out on a guess. */
export async function applies(look: Look, conditions: readonly Condition[] = []): Promise<boolean> {
  for (const condition of conditions) {
    const result = await weigh(look, condition).catch((error: unknown) => {
      if (!isAbsence(problemOf(error))) throw error;
    });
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
      const result = await weigh(look, check);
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

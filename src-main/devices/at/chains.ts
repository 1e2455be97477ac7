// One line may chain several commands, which are answered in turn under one final result (V.250, 5.2.1).
import { isDeepStrictEqual } from 'node:util';
import type { Data } from '#shared/exchange';
import { prefixOf } from '../../protocols/at/syntax';
import type { Usage } from './forms';

interface Chained {
  usage: Usage | undefined;
  /** Those that its answer may carry. */
  prefixes: readonly string[];
}

/** The lines that answer each command. */
export function shareOut(lines: readonly string[], commands: readonly Chained[]): string[][] {
  if (commands.length === 1) return [[...lines]];
  const shares = commands.map((command) => ({ ...command, lines: [] as string[] }));
  const prefixes = lines.map((line) => prefixOf(line) ?? '');
  const answering = shares.filter(({ usage }) => usage?.shape);
  let turn = answering[0] ?? shares[0];
  for (const [at, line] of lines.entries()) {
    const prefix = prefixes[at] ?? '';
    const due = answering.slice(turn ? answering.indexOf(turn) : 0);
    const [owner, ...laterOwners] = due.filter(({ prefixes }) => prefixes.includes(prefix));
    if (owner) {
      // Of a command that is asked twice, the first answer ends with its one line, or where its list starts again.
      const othersLeft = (): number => prefixes.slice(at).filter((other) => other === prefix).length;
      const isWhole = (): boolean =>
        owner.usage?.shape?.fit !== undefined || owner.lines[0] === line || othersLeft() <= laterOwners.length;
      turn = laterOwners.length > 0 && owner.lines.length > 0 && isWhole() ? laterOwners[0] : owner;
    } else if (!turn?.usage?.spec.follows) {
      // A line with no prefix goes to the next command that has had no answer, or else continues the last.
      turn = due.find((share) => share.lines.length === 0) ?? turn;
    }
    turn?.lines.push(line);
  }
  return shares.map((share) => share.lines);
}

/**
 * Two answers as one record. Lists add up, and a value that the later lacks is kept from the earlier, unless the two
 * disagree: the cell of `+CREG` must not stand beside the state of `+CEREG`.
 */
export function merged(earlier: Data, later: Data): Data {
  const isValue = (value: unknown): boolean => value !== null && value !== undefined && !Array.isArray(value);
  const disagree = Object.entries(later).some(
    ([key, value]) => isValue(value) && isValue(earlier[key]) && value !== earlier[key],
  );
  const both = Object.entries(later).map(([key, value]) => {
    const before = earlier[key];
    if (!Array.isArray(before) || !Array.isArray(value)) return [key, disagree ? value : (value ?? before ?? null)];
    return [key, [...before, ...value.filter((item) => !before.some((other) => isDeepStrictEqual(item, other)))]];
  });
  return { ...earlier, ...Object.fromEntries(both) };
}

// A SET or an ACT prints nothing when it succeeds, so words are success only where they are listed here.
import { matchLine } from '#shared/catalog/lines';
import type { Problem } from '#shared/problem';
import { axellCatalog, type Name } from '.';

/** The last line of each action that speaks when it succeeds. */
const SUCCESS = new Map<string, RegExp>(
  Object.entries({
    USERADD: /^User \S+ added\.?$/i,
    USERDEL: /^User \S+ deleted\.?$/i,
    USERPROMOTE: /^User \S+ promoted to /i,
    USERDEMOTE: /^User \S+ demoted to /i,
    PASSWORD: /^Password (for \S+ )?changed( successfully)?\.?$/i,
    DSA: /^Direct Slave Access initiated/i,
    'NODE IDENTIFY': /^\w{4} \d /,
    PATHFORCE: /^Successfully gained/i,
    // No manual at hand gives its words.
    OLA: /^(?!.*\b(not?|fail\w*|errors?)\b).*\b(success\w*|completed)\b/i,
  } satisfies Partial<Record<Name, RegExp>>),
);

const FAILURE =
  /\b(fail(ed|ure|s)?|cannot|can't|could not|unable|denied|refused|illegal|invalid|incorrect|wrong|aborted|busy|unchanged|sorry|not (changed|match|allowed|permitted|possible|found|supported))\b/i;

/** What is wrong with the reply to a line that changes something, where it holds no `Error:`. */
export function objectionIn(line: string, reply: readonly string[]): Problem | null {
  const lines = reply.map((text) => text.trim()).filter(Boolean);
  const [first, last] = [lines[0], lines.at(-1)];
  if (first === undefined || last === undefined || /^\s*GET\s/i.test(line)) return null;
  const { command, form, args = [] } = matchLine(axellCatalog, line) ?? {};
  const isSilent = /^\s*(SET|ACT)\s/i.test(line);
  if (!isSilent && (!form || form.risk === 'read' || form.endless)) return null;
  if (SUCCESS.get(command?.name ?? '')?.test(last)) return null;

  // A typed command's progress, and a boot's, may mention failures that are not its own. So may a file's name.
  const telling = isSilent && !form?.restarts ? lines : [first, last];
  const ownWords = (text: string): string[] => text.split(' ').filter((word) => !args.includes(word));
  const failure = telling.findLast((text) => FAILURE.test(ownWords(text).join(' ')));
  if (failure) return { kind: 'ERROR', message: failure, next: 'Mend what it names, then send it again.' };
  if (!isSilent || form?.restarts) return null;
  const mayRepeatSecret = form?.params.some(({ secret }) => secret) ?? true;
  return {
    kind: 'doubtful',
    message: `The controller answered with words that are not known to mean success${mayRepeatSecret ? '.' : `: ${last}`}`,
    next: 'Read the value to see whether it changed, before you send it again.',
  };
}

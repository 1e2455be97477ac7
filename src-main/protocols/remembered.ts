const MOST_REMEMBERED = 256;

/**
 * `work`, done once for each command. Polls and logs ask the same few again and again. A line with values is never
 * kept, since it may hold a PIN.
 */
export function remembered<T>(work: (command: string) => T): (command: string) => T {
  const answers = new Map<string, { answer: T }>();
  return (command) => {
    const kept = answers.get(command);
    if (kept) return kept.answer;
    const answer = work(command);
    if (answers.size >= MOST_REMEMBERED) answers.clear();
    if (!/=(?!\?$)/.test(command)) answers.set(command, { answer });
    return answer;
  };
}

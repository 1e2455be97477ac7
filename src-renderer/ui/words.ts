/** A test for text that holds every word of `query`, in any order. The text must be in lower case. */
export function holdsWords(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.includes(word));
}

/** As `holdsWords`, but each must begin a word of the text: "gain" is not in "against". */
export function beginsWords(query: string): (text: string) => boolean {
  const escaped = query.toLowerCase().replace(/[^\p{L}\d\s]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
  const patterns = escaped
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => new RegExp(/^\p{L}/u.test(word) ? `(?<!\\p{L})${word}` : word, 'u'));
  return (text) => patterns.every((pattern) => pattern.test(text));
}

/** What technicians call one thing. */
const SYNONYMS = [
  ['backup', 'back up'],
  ['attenuation', 'attenuator', 'gain', 'pad'],
  ['fibre', 'fiber', 'optical', 'opto'],
  ['restart', 'reboot'],
  ['upgrade', 'update', 'flash'],
  ['firmware', 'software'],
  ['alarm', 'fault'],
  ['settings', 'configuration', 'config'],
  ['login', 'log in', 'logged in', 'logon', 'sign in'],
  ['logout', 'log out', 'logged out', 'sign out'],
  ['sms', 'text message'],
  ['baud', 'bit rate'],
  ['clock', 'date'],
  ['name', 'rename', 'tag'],
  ['mute', 'rf off'],
  ['aim', 'align'],
  ['commission', 'install'],
  ['report', 'certificate', 'handover'],
  ['walkthrough', 'wizard'],
  ['level', 'dbm'],
];

/** The words of a question that say nothing of what it is about. */
const FILLERS = new Set('a an the is are of to for do does i my me how what where which why can s please'.split(' '));

export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\d]+/gu) ?? [];
}

/** In lower case, and in the singular. */
export function stemOf(word: string): string {
  return word.toLowerCase().replace(/(?<=\p{L}{2}[^su])s$/u, '');
}

/** Each word of a search that counts, with the others that mean the same. */
export function meaningsOf(query: string): { word: string; others: string[] }[] {
  const words = wordsIn(query).map(stemOf);
  const telling = words.filter((word) => !FILLERS.has(word));
  return (telling.length > 0 ? telling : words).map((word) => {
    const alike = SYNONYMS.find((group) => group.some((one) => stemOf(one) === word)) ?? [];
    return { word, others: alike.filter((one) => stemOf(one) !== word) };
  });
}

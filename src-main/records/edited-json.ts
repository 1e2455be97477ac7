/**
 * `JSON.parse` for a file that people edit, where deleting the last entry's line leaves a comma. A space takes the
 * comma's place, so that an error's position holds.
 */
export function parseEditedJson(text: string): unknown {
  return JSON.parse(text.replace(/"(?:[^"\\\n]|\\.)*"?|,(?=\s*[}\]])/g, (token) => (token === ',' ? ' ' : token)));
}

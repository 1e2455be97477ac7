// Replies that decode, and prove nothing all the same.
import type { Proof } from '../../kit/claims';
import { notUnderstood, type Query, Unread } from '../../kit/query';

const NOISE = /[^\t\n\x20-\x7e]/;

/** Leaves the claim unknown unless the reply, as it came, passes `test`. */
export async function expectRaw(
  { attempt }: Proof,
  query: Query<unknown>,
  test: (raw: string) => boolean,
): Promise<void> {
  const { raw, problem } = await attempt(query);
  if (problem || !test(raw)) throw new Unread(problem ?? notUnderstood(query.line), query);
}

/** For a reply of free words, such as a host name, which noise does not keep from being decoded. */
export async function readWords<T>(proof: Proof, query: Query<T>): Promise<T> {
  await expectRaw(proof, query, (raw) => !NOISE.test(raw));
  return proof.readWithGaps(query);
}

/** As `readWords`, but undefined where the unit lacks the attribute. */
export async function readWordsIfPresent<T>(proof: Proof, query: Query<T>): Promise<T | undefined> {
  return (await proof.readIfPresent(query)) === undefined ? undefined : readWords(proof, query);
}

/** Gives a password once. Asked again, it has no answer: a password is never retried. */
export function answerOnce(password: string): () => string | undefined {
  const answers = [password];
  return () => answers.pop();
}

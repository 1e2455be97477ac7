import { expect, test, vi } from 'vitest';
import { badInput } from '#shared/problem';
import { sendAsAdmin } from './admin-password';

/** Sends two lines in one job, to a device whose password is `right`. */
async function sendTwo(answer: () => Promise<string>) {
  const job = { ask: vi.fn(answer) };
  const tried: string[] = [];
  const wire = {
    async send(_line, { converse }) {
      const password = converse?.('Password:');
      if (password === undefined) return { error: { kind: 'needs-password' } };
      tried.push(password);
      return { error: password === 'right' ? null : { kind: 'password-refused' } };
    },
  };
  const errors = [(await sendAsAdmin(job, wire, 'one')).error, (await sendAsAdmin(job, wire, 'two')).error];
  return { asked: job.ask.mock.calls.length, tried, errors };
}

test('a job asks for the password once', async () => {
  expect(await sendTwo(async () => 'right')).toEqual({ asked: 1, tried: ['right', 'right'], errors: [null, null] });
});

test('a refused one is not tried again', async () => {
  const errors = [{ kind: 'password-refused' }, { kind: 'needs-password' }];
  expect(await sendTwo(async () => 'wrong')).toEqual({ asked: 1, tried: ['wrong'], errors });
});

test('with nobody to ask, it says how to give one', async () => {
  const { errors } = await sendTwo(() => Promise.reject(badInput('It is needed.', 'Set it.')));
  expect(errors[0]).toEqual({ kind: 'needs-password', next: 'Set it.' });
});

// A job's questions, put at the shell. With nobody there, they are answered by flags and the environment, or refused.
import { withDecimalPoints } from '#shared/catalog/lines';
import type { Param, Values } from '#shared/catalog/types';
import { checkValue, expectation } from '#shared/catalog/values';
import type { FileRef, JobAnswer, Question } from '#shared/model/job';
import { badInput, cancelled, fault } from '#shared/problem';
import { printable, say } from './output';

const PASSWORD_VARIABLES = { user: 'CRAFTPORT_PASSWORD', admin: 'CRAFTPORT_ADMIN_PASSWORD', other: undefined };
const STREAMS = { output: process.stderr };

export const attended = (): boolean => process.stdin.isTTY === true && process.stderr.isTTY === true;

/** Ctrl+C at a prompt is a cancel like any other. */
const orCancelled = <T>(answer: Promise<T>): Promise<T> => answer.catch(() => Promise.reject(cancelled()));

export async function askText(
  title: string,
  check: (text: string) => string | undefined,
  initial?: string,
): Promise<string> {
  const { default: input } = await import('@inquirer/input');
  return orCancelled(
    input({ message: printable(title), default: initial, validate: (text) => check(text) ?? true }, STREAMS),
  );
}

export async function askPassword(
  title: string,
  role: keyof typeof PASSWORD_VARIABLES,
  variable: string | undefined = PASSWORD_VARIABLES[role],
): Promise<string> {
  const given = variable && process.env[variable];
  if (given !== undefined) return given;
  if (!attended())
    throw badInput(
      `${title} is needed.`,
      variable ? `Set ${variable}, or run this in a terminal.` : 'Run this in a terminal.',
    );
  const { default: password } = await import('@inquirer/password');
  return orCancelled(password({ message: printable(title) }, STREAMS));
}

/** Throws unless the person agrees. */
export async function askToConfirm(text: string, yes: boolean | undefined): Promise<true> {
  if (yes) return true;
  if (!attended()) throw fault('unconfirmed', text, 'Add --yes to go ahead.');
  const { default: confirm } = await import('@inquirer/confirm');
  if (await orCancelled(confirm({ message: `${printable(text)} Go ahead?`, default: false }, STREAMS))) return true;
  throw cancelled();
}

/** A person is asked as for a disruptive command. With nobody there, or with `--yes`, it is a warning. */
export async function heedCaution(text: string, yes: boolean | undefined): Promise<void> {
  if (attended() && !yes) await askToConfirm(text, false);
  else say(`Warning: ${text}`);
}

export async function askValues(params: readonly Param[]): Promise<Values> {
  const values: Values = {};
  for (const param of params) {
    const { name, label, type, initial = '' } = param;
    const check = (text: string): string | undefined =>
      checkValue(param, withDecimalPoints([param], { [name]: text })[name] ?? '');
    if (!attended()) {
      const refusal = check(initial);
      if (refusal) throw badInput(refusal, 'Run this in a terminal, to be asked for it.');
      values[name] = initial;
    } else {
      values[name] = await (param.secret
        ? askPassword(label, 'other')
        : askText(`${label} (${expectation(type)})`, check, initial));
    }
  }
  return withDecimalPoints(params, values);
}

export async function askQuestion(
  question: Question,
  yes: boolean | undefined,
  fileAt: (path: string) => FileRef,
): Promise<JobAnswer> {
  const { title } = question;
  const nobody = (): Error => badInput(`"${title}" needs an answer.`, 'Run this in a terminal.');
  switch (question.kind) {
    case 'confirm':
      return askToConfirm(`${title.replace(/(?<![.?!])$/, '.')} ${question.consequence}`, yes);
    case 'password':
      return askPassword(title, question.role, question.variable);
    case 'form':
      if (attended()) say([title, question.text].filter(Boolean).join('\n'));
      return askValues(question.params);
    case 'file':
      if (!attended()) throw nobody();
      return fileAt(await askText(title, (path) => (path ? undefined : 'Give the path of the file.')));
    case 'choice': {
      const { choices, unattended } = question;
      if (unattended !== undefined && (yes || !attended())) return unattended;
      if (!attended()) throw nobody();
      say(
        [title, ...choices.map(({ label, help }, at) => `  ${at + 1}. ${label}${help ? `: ${help}` : ''}`)].join('\n'),
      );
      const chosen = (text: string): string | undefined => choices[Number(text) - 1]?.value;
      return (
        chosen(
          await askText('Number', (text) => (chosen(text) === undefined ? `Give 1 to ${choices.length}.` : undefined)),
        ) ?? ''
      );
    }
  }
}

import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import { describeProblem, problemOf } from '#shared/problem';
import type { Tint } from './badge';
import { Button, IconButton } from './button';
import { Notice } from './notice';

export interface ToastAction {
  label: string;
  run(): unknown;
}

interface Toast {
  text: string;
  tone: Tint;
  action: ToastAction | undefined;
  /** The dialog that would hide it, and so shows it while it is open. */
  dialog: Element | undefined;
}

const MOST_TOASTS = 4;
const SHOWN_MS = 5000;
const PRESSING_SHOWN_MS = 20_000;

const useToasts = create<Toast[]>(() => []);

function dismiss(gone: Toast): void {
  useToasts.setState((toasts) => toasts.filter((other) => other !== gone), true);
}

export function toast(text: string, tone: Tint = 'good', action?: ToastAction): void {
  const pressing = tone === 'bad' || action !== undefined;
  const dialog = pressing ? [...document.querySelectorAll('dialog[open]')].at(-1) : undefined;
  dialog?.addEventListener('close', () => useToasts.setState((toasts) => [...toasts], true), { once: true });
  const added = { text, tone, action, dialog };
  useToasts.setState((toasts) => [...toasts.filter((other) => other.text !== text), added].slice(-MOST_TOASTS), true);
  setTimeout(() => dismiss(added), pressing ? PRESSING_SHOWN_MS : SHOWN_MS);
}

/** Runs work that has no place of its own to fail in, and shows a failure as a toast. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    const problem = problemOf(error);
    if (problem.kind !== 'cancelled') toast(describeProblem(problem), 'bad');
    return undefined;
  }
}

function ToastView({ shown }: { shown: Toast }): ReactNode {
  const { text, tone, action, dialog } = shown;
  const actions = (
    <>
      {action && (
        <Button small onClick={() => attempt(action.run)}>
          {action.label}
        </Button>
      )}
      <IconButton small icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
    </>
  );
  const notice = (
    <Notice tone={tone} actions={actions}>
      {text}
    </Notice>
  );
  const body = dialog?.querySelector(':scope[open] > .dialog-body');
  return body ? createPortal(notice, body) : notice;
}

export function Toasts(): ReactNode {
  return useToasts().map((shown) => <ToastView key={shown.text} shown={shown} />);
}

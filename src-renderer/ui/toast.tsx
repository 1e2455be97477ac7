import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { describeProblem, problemOf } from '#shared/problem';
import type { Tint } from './badge';
import { IconButton } from './button';
import { Notice } from './notice';

interface Toast {
  text: string;
  tone: Tint;
}

const MOST_TOASTS = 4;
const SHOWN_MS = 5000;
const FAILURE_SHOWN_MS = 20_000;

const useToasts = create<Toast[]>(() => []);

function dismiss(gone: Toast): void {
  useToasts.setState((toasts) => toasts.filter((other) => other !== gone), true);
}

export function toast(text: string, tone: Tint = 'good'): void {
  const added = { text, tone };
  useToasts.setState((toasts) => [...toasts.filter((other) => other.text !== text), added].slice(-MOST_TOASTS), true);
  setTimeout(() => dismiss(added), tone === 'bad' ? FAILURE_SHOWN_MS : SHOWN_MS);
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

export function Toasts(): ReactNode {
  return useToasts().map((shown) => (
    <Notice
      key={shown.text}
      tone={shown.tone}
      actions={<IconButton small icon={X} label="Dismiss" onClick={() => dismiss(shown)} />}
    >
      {shown.text}
    </Notice>
  ));
}

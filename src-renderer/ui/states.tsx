import { CircleAlert, Inbox, LoaderCircle, type LucideIcon } from 'lucide-react';
import { Component, type ReactNode, Suspense } from 'react';
import { type Problem, problemOf } from '#shared/problem';
import type { Loaded } from '../state/load';
import { Button } from './button';

export function Spinner(): ReactNode {
  return <LoaderCircle className="spin" />;
}

interface EmptyProps {
  icon?: LucideIcon;
  title: string;
  children?: ReactNode;
}

export function Empty({ icon: Icon = Inbox, title, children }: EmptyProps): ReactNode {
  return (
    <div className="state">
      <Icon />
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Loading({ label = 'Loading…', children }: { label?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state state-loading" role="status">
      <Spinner />
      <span>{label}</span>
      {children}
    </div>
  );
}

interface FailedProps {
  problem: Problem;
  onRetry?(): void;
  children?: ReactNode;
}

export function Failed({ problem, onRetry, children }: FailedProps): ReactNode {
  return (
    <div className="state state-failed" role="alert">
      <CircleAlert />
      <strong>{problem.message}</strong>
      {problem.next && <p>{problem.next}</p>}
      <div className="row">
        {onRetry && <Button onClick={onRetry}>Try again</Button>}
        {children}
      </div>
    </div>
  );
}

interface AwaitProps<T> {
  loaded: Loaded<T>;
  label?: string;
  children(value: T): ReactNode;
}

/** The loading and failed states of `useLoad`. */
export function Await<T>({ loaded, label, children }: AwaitProps<T>): ReactNode {
  if (loaded.kind === 'loading') return <Loading label={label} />;
  if (loaded.kind === 'failed') return <Failed problem={loaded.problem} onRetry={loaded.reload} />;
  return children(loaded.value);
}

/** Keeps a fault in one view from taking the others down, and waits for a lazy one. */
export class Boundary extends Component<{ children: ReactNode; quiet?: boolean }, { problem: Problem | null }> {
  override state: { problem: Problem | null } = { problem: null };

  static getDerivedStateFromError(error: unknown): { problem: Problem } {
    return { problem: problemOf(error) };
  }

  override render(): ReactNode {
    const { problem } = this.state;
    if (problem) return <Failed problem={problem} onRetry={() => this.setState({ problem: null })} />;
    return <Suspense fallback={this.props.quiet ? null : <Loading />}>{this.props.children}</Suspense>;
  }
}

import type { ReactNode } from 'react';

interface CardProps {
  title: ReactNode;
  /** At the end of the title's line. */
  tools?: ReactNode;
  /** No padding, for a table or a list. */
  flush?: boolean;
  children: ReactNode;
}

export function Card({ title, tools, flush, children }: CardProps): ReactNode {
  return (
    <section className="card">
      <div className="card-head">
        <h2>{title}</h2>
        {tools && <div className="row wrap">{tools}</div>}
      </div>
      <div className={flush ? undefined : 'card-body stack'}>{children}</div>
    </section>
  );
}

/** Takes the height that is left and scrolls, from the keyboard too. Its children are stacked. */
export function Scroll({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
    <section className="scroll stack" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

/** Text exactly as it is on the wire. */
export function Raw({ children }: { children: ReactNode }): ReactNode {
  return <pre className="raw">{children}</pre>;
}

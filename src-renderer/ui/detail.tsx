import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './button';
import { Scroll } from './card';

interface DetailProps {
  /** For a screen reader: "Node", "Log entry". */
  label: string;
  title: ReactNode;
  tools?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** Under a list: all about the item that is selected. */
export function Detail({ label, title, tools, onClose, children }: DetailProps): ReactNode {
  return (
    <section className="detail" aria-label={label} onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <div className="card-head">
        <h2 className="row grow">{title}</h2>
        {tools}
        <IconButton small icon={X} label="Close the detail" onClick={onClose} />
      </div>
      <Scroll label={`${label}, in detail`}>{children}</Scroll>
    </section>
  );
}

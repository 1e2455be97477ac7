import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { attempt } from './toast';

interface TileProps {
  icon?: LucideIcon;
  label: string;
  description?: string | undefined;
  /** A failure is shown as a toast. */
  run(): unknown;
}

/** A large button: a name and a line about it. */
export function Tile({ icon: Icon, label, description, run }: TileProps): ReactNode {
  return (
    <button type="button" className="tile" onClick={() => attempt(run)}>
      {Icon && <Icon />}
      <span className="grow">
        <strong>{label}</strong> {description && <small>{description}</small>}
      </span>
    </button>
  );
}

interface ReadingTileProps extends ComponentProps<'button'> {
  label: string;
  /** A line under the value. */
  note?: ReactNode;
}

/** One value at a glance, which leads to more about it. Put them in `<div className="tiles">`. */
export function ReadingTile({ label, note, children, ...button }: ReadingTileProps): ReactNode {
  return (
    <button type="button" className="reading-tile" {...button}>
      <small>{label}</small> <strong>{children}</strong> <small>{note}</small>
    </button>
  );
}

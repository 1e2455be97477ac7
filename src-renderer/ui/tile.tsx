import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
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

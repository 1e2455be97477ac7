import type { ReactNode } from 'react';
import type { Choice } from '#shared/catalog/types';
import { Button } from './button';
import { Checkbox, type ControlProps } from './fields';

interface PicksProps extends ControlProps {
  label: string;
  picks: readonly Choice[];
  /** The ticked values, with commas between them. */
  value: string;
  onChange(value: string): void;
}

export function Picks({ label, picks, value, onChange, id, 'aria-describedby': note }: PicksProps): ReactNode {
  const ticked = new Set(value.split(','));
  const all = picks.every((pick) => ticked.has(pick.value));
  const tick = (wanted: (value: string) => boolean): void =>
    onChange(
      picks
        .map((pick) => pick.value)
        .filter(wanted)
        .join(','),
    );
  return (
    <>
      <fieldset id={id} className="picks" aria-label={label} aria-describedby={note}>
        {picks.map((pick) => (
          <Checkbox
            key={pick.value}
            label={pick.label}
            value={ticked.has(pick.value)}
            onChange={(on) => tick((other) => (other === pick.value ? on : ticked.has(other)))}
          />
        ))}
      </fieldset>
      <div>
        <Button small onClick={() => tick(() => !all)}>
          {all ? 'Select none' : 'Select all'}
        </Button>
      </div>
    </>
  );
}

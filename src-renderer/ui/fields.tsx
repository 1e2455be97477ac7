import { CircleAlert, Search } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId } from 'react';
import type { Choice } from '#shared/catalog/types';

/** What ties a control to its label and its note. */
export interface ControlProps {
  id?: string;
  'aria-label'?: string | undefined;
  'aria-describedby'?: string | undefined;
  'aria-invalid'?: boolean;
}

interface FieldProps {
  label: string;
  help?: ReactNode;
  error?: string | undefined;
  optional?: boolean | undefined;
  children(control: ControlProps): ReactNode;
}

export function Field({ label, help, error, optional, children }: FieldProps): ReactNode {
  const id = useId();
  const note = error ?? help;
  return (
    <div className="field">
      <div>
        <label htmlFor={id}>{label}</label>
        {optional && <span className="muted"> (optional)</span>}
      </div>
      {children({ id, 'aria-describedby': note ? `${id}-note` : undefined, 'aria-invalid': Boolean(error) })}
      {note && (
        <p id={`${id}-note`} className="field-note" data-tone={error ? 'bad' : undefined}>
          {error && <CircleAlert />}
          {note}
        </p>
      )}
    </div>
  );
}

type Valued<Tag extends 'input' | 'select' | 'textarea', Value = string> = Omit<
  ComponentProps<Tag>,
  'value' | 'onChange'
> & { value: Value; onChange(value: Value): void };

export function TextInput({ onChange, unit, ...rest }: Valued<'input'> & { unit?: string | undefined }): ReactNode {
  const input = (
    <input
      autoComplete="off"
      spellCheck={false}
      {...rest}
      className={`input ${rest.className ?? ''}`}
      onChange={(event) => onChange(event.target.value)}
    />
  );
  if (!unit) return input;
  return (
    <span className="row">
      {input}
      <span className="muted nowrap">{unit}</span>
    </span>
  );
}

export function TextArea({ onChange, ...rest }: Valued<'textarea'>): ReactNode {
  return (
    <textarea
      rows={4}
      {...rest}
      className={`input ${rest.className ?? ''}`}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

export function Select({ choices, onChange, ...rest }: Valued<'select'> & { choices: readonly Choice[] }): ReactNode {
  return (
    <select {...rest} className={`input ${rest.className ?? ''}`} onChange={(event) => onChange(event.target.value)}>
      {choices.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Checkbox({
  label,
  value,
  onChange,
  ...rest
}: Valued<'input', boolean> & { label: ReactNode }): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...rest} checked={value} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

export function SearchInput({ label, ...rest }: Valued<'input'> & { label: string }): ReactNode {
  return (
    <span className="search">
      <Search />
      <TextInput type="search" aria-label={label} placeholder={label} {...rest} />
    </span>
  );
}

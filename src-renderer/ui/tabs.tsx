import { Tabs as Primitive, ToggleGroup } from 'radix-ui';
import type { ReactNode } from 'react';
import { formatCount } from '#shared/format';

export interface TabSpec {
  value: string;
  label: string;
  count?: number | undefined;
}

interface Choosing {
  label: string;
  tabs: readonly TabSpec[];
  value: string;
  onChange(value: string): void;
}

function Caption({ label, count }: TabSpec): ReactNode {
  return (
    <>
      {label} {count ? <span className="count">{formatCount(count)}</span> : null}
    </>
  );
}

/** Fills its parent. `children` is what the chosen tab shows; `tools` go at the end of the strip. */
export function Tabs(props: Choosing & { tools?: ReactNode; children: ReactNode }): ReactNode {
  const { label, tabs, value, onChange, tools, children } = props;
  return (
    <Primitive.Root className="fill" value={value} onValueChange={onChange}>
      <div className="tabs">
        <Primitive.List aria-label={label}>
          {tabs.map((tab) => (
            <Primitive.Trigger key={tab.value} value={tab.value}>
              <Caption {...tab} />
            </Primitive.Trigger>
          ))}
        </Primitive.List>
        {tools && <div className="row">{tools}</div>}
      </div>
      <Primitive.Content className="fill" value={value} tabIndex={-1}>
        {children}
      </Primitive.Content>
    </Primitive.Root>
  );
}

/** A few views or modes side by side, for a toolbar. */
export function Segmented({ label, tabs, value, onChange }: Choosing): ReactNode {
  // The primitive keeps the empty string for "none chosen", and our values may be empty.
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={`:${value}`}
      onValueChange={(next) => next && onChange(next.slice(1))}
    >
      {tabs.map((tab) => (
        <ToggleGroup.Item key={tab.value} value={`:${tab.value}`}>
          <Caption {...tab} />
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

import type { ReactNode } from 'react';
import { headingOf, type SheetColumn } from '#shared/model/sheet';

/** Two rows: each group with its unit, over its columns' labels. */
export function GridHead({ columns }: { columns: readonly SheetColumn[] }): ReactNode {
  const alone = (label: string, className?: string): ReactNode => (
    <th key={label} scope="col" rowSpan={2} className={className}>
      {label}
    </th>
  );
  const above = columns.map(({ group, unit, label, kind }, at) => {
    if (!group) return alone(label, kind === 'task' ? undefined : 'sheet-words');
    if (group === columns[at - 1]?.group) return null;
    return (
      <th key={group} scope="colgroup" colSpan={columns.filter((column) => column.group === group).length}>
        {headingOf({ heading: group, unit })}
      </th>
    );
  });
  return (
    <thead>
      <tr>
        {alone('Position')}
        {alone('Serial')}
        {above}
        {alone('Claims', 'sheet-claims')}
      </tr>
      <tr className="sheet-labels">
        {columns.flatMap(({ id, group, label }) =>
          group ? (
            <th key={id} scope="col">
              {label}
            </th>
          ) : (
            []
          ),
        )}
      </tr>
    </thead>
  );
}

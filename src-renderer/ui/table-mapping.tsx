import type { ReactNode } from 'react';
import type { TableChoices, TableLayout } from '#shared/model/table-file';
import { type Column, DataTable } from './data-table';
import { Field, Select } from './fields';

type Heading = TableLayout['headings'][number];

interface TableMappingProps {
  layout: TableLayout;
  choices: TableChoices;
  /** What it means to choose no sheet. */
  anySheet: string;
  onChange(choices: TableChoices): void;
}

/** Lets a person say what a spreadsheet leaves open: its sheet, its code page, and what each heading means. */
export function TableMapping({ layout, choices, anySheet, onChange }: TableMappingProps): ReactNode {
  const { sheets, readings, encoding, headings } = layout;
  const meanings = [
    { value: '', label: 'Not used' },
    ...layout.columns.map(({ id, heading }) => ({ value: id, label: heading })),
  ];
  const map = (heading: string, column: string): void => {
    // A column has one heading, so the one that it had is let go.
    const others = Object.entries(choices.columns ?? {}).map(([other, was]) => [other, was === column ? '' : was]);
    onChange({ ...choices, columns: { ...Object.fromEntries(others), [heading]: column } });
  };
  const columns: Column<Heading>[] = [
    { id: 'heading', label: 'Heading in the file', cell: ({ heading }) => heading },
    { id: 'sample', label: 'First value', cell: ({ sample }) => <span className="muted">{sample}</span> },
    {
      id: 'column',
      label: 'Read as',
      cell: ({ heading, column }) => (
        <Select
          aria-label={`Read ${heading} as`}
          choices={meanings}
          value={column ?? ''}
          onChange={(value) => map(heading, value)}
        />
      ),
    },
  ];
  // Another sheet or code page has other headings, so what was said of these is dropped.
  return (
    <>
      {sheets.length > 1 && (
        <Field label="Sheet">
          {(control) => (
            <Select
              {...control}
              choices={[{ value: '', label: anySheet }, ...sheets.map((sheet) => ({ value: sheet, label: sheet }))]}
              value={choices.sheet ?? ''}
              onChange={(sheet) => onChange({ sheet: sheet || undefined })}
            />
          )}
        </Field>
      )}
      {readings.length > 1 && (
        <Field label="Code page" help="Choose the one in which the words are spelt right.">
          {(control) => (
            <Select
              {...control}
              choices={[
                ...(encoding === null ? [{ value: '', label: 'Choose…' }] : []),
                ...readings.map((one) => ({ value: one.encoding, label: `${one.sample} (${one.label})` })),
              ]}
              value={encoding ?? ''}
              onChange={(value) => onChange({ encoding: value })}
            />
          )}
        </Field>
      )}
      <DataTable label="Headings" columns={columns} rows={headings} keyOf={({ heading }) => heading} empty="" />
    </>
  );
}

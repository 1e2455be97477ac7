import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { csvOf } from '#shared/csv';
import type { Table, TableRow } from '#shared/model/site';
import { saveAs } from '../state/files';
import { ActionButtons, useActionsOn } from './actions';
import { TINT_ICONS, Unknown } from './badge';
import { IconButton } from './button';
import { Card } from './card';
import { type Column, DataTable } from './data-table';

const MOST_ROWS_DRAWN_WHOLE = 200;
const TONE_WORDS = { good: 'Good', warning: 'Warning', bad: 'Fault' };

const toneColumn: Column<TableRow> = {
  id: '#tone',
  label: 'State',
  unlabelled: true,
  width: 28,
  cell({ tone }) {
    const Icon = tone && TINT_ICONS[tone];
    return Icon && <Icon className="toned" data-tone={tone} role="img" aria-label={TONE_WORDS[tone]} />;
  },
};

function exportTable({ title, columns, rows }: Table): void {
  const header = columns.map(({ label }) => label);
  const cells = rows.map((row) => columns.map(({ id }) => row.cells[id]));
  saveAs(`${title}.csv`, csvOf(header, cells));
}

/** One of `site.tables`, with its rows' actions. `children` go beside its title. */
export function SiteTable({ table, children }: { table: Table; children?: ReactNode }): ReactNode {
  const { title, rows, empty } = table;
  const actions = useActionsOn({ table: table.id });
  const columns = table.columns.map<Column<TableRow>>((column) => ({
    ...column,
    cell: ({ cells }) => (cells[column.id] === null ? <Unknown /> : cells[column.id]),
    sortBy: ({ cells }) => cells[column.id] ?? null,
  }));
  if (rows.some(({ tone }) => tone)) columns.unshift(toneColumn);
  if (actions.length > 0) {
    columns.push({
      id: '#actions',
      label: 'Actions',
      unlabelled: true,
      cell: ({ id }) => (
        <div className="row end">
          <ActionButtons small most={actions.length > 2 ? 0 : 2} actions={actions} subject={id} />
        </div>
      ),
    });
  }
  const long = rows.length > MOST_ROWS_DRAWN_WHOLE;
  const tools = rows.length > 0 && (
    <IconButton small icon={Download} label={`Export ${title} as CSV`} onClick={() => exportTable(table)} />
  );
  return (
    <Card
      title={title}
      tools={
        <>
          {children}
          {tools}
        </>
      }
      flush
    >
      <div className={long ? 'table-window' : undefined}>
        <DataTable label={title} columns={columns} rows={rows} keyOf={({ id }) => id} empty={empty} fill={long} />
      </div>
    </Card>
  );
}

import { Equal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { visitsApi } from '#shared/api/visits';
import { sameUnit, siteOf, type Visit, type VisitComparison } from '#shared/model/visit';
import { api } from '../state/api';
import { useLoad } from '../state/load';
import { openDialog } from '../ui/ask';
import { Unknown } from '../ui/badge';
import { Scroll } from '../ui/card';
import { type Column, DataTable } from '../ui/data-table';
import { Dialog } from '../ui/dialog';
import { Field, Select } from '../ui/fields';
import { Notice } from '../ui/notice';
import { Await, Empty } from '../ui/states';
import { momentOf } from './operations';

type Difference = VisitComparison['differences'][number];

const whenOf = ({ state, startedAt }: Visit): string => (state === 'recording' ? 'Now' : momentOf(startedAt));

function Differences({ before, after, differences, warnings }: VisitComparison): ReactNode {
  const columns: Column<Difference>[] = [
    { id: 'topic', label: 'Topic', cell: ({ topic }) => <span className="muted">{topic}</span> },
    { id: 'label', label: 'What', cell: ({ label }) => label },
    { id: 'before', label: whenOf(before), cell: (row) => row.before ?? <Unknown /> },
    { id: 'after', label: whenOf(after), cell: (row) => <strong>{row.after ?? <Unknown />}</strong> },
  ];
  return (
    <Scroll label="What differs">
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <DataTable
        label="Differences"
        columns={columns}
        rows={differences}
        keyOf={(row) => String(differences.indexOf(row))}
        empty={<Empty icon={Equal} title="Nothing that was compared differs" />}
      />
    </Scroll>
  );
}

function Comparing({ visit, others }: { visit: Visit; others: Visit[] }): ReactNode {
  const [other, choose] = useState(others[0]?.id ?? '');
  const comparison = useLoad((signal) => api(visitsApi.compare, { visit: visit.id, other }, signal), other);
  const choices = others.map((each) => ({
    value: each.id,
    label: `${whenOf(each)} · ${siteOf(each)}${sameUnit(each, visit) ? '' : ' (another unit)'}`,
  }));
  return (
    <>
      <Field
        label={`Compare ${siteOf(visit)} (${whenOf(visit)}) with`}
        help="Each visit is taken as it stood at its end."
      >
        {(field) => <Select {...field} choices={choices} value={other} onChange={choose} />}
      </Field>
      <Await loaded={comparison}>{(value) => <Differences {...value} />}</Await>
    </>
  );
}

/** It starts with the newest other visit to the same unit: today's, or seen from today's, the last. */
export async function showComparison(id: string): Promise<void> {
  const [visit, { visits }] = await Promise.all([api(visitsApi.read, { visit: id }), api(visitsApi.list, {})]);
  const others = visits
    .filter((other) => other.id !== id && other.device === visit.device)
    .sort((one, other) => Number(sameUnit(other, visit)) - Number(sameUnit(one, visit)));
  await openDialog((close) => (
    <Dialog whole={others.length > 0} title="Compare visits" onClose={close}>
      {others.length > 0 ? (
        <Comparing visit={visit} others={others} />
      ) : (
        <Empty title="There is no other visit to this kind of device">
          <p>A colleague's can be added under Past visits, from its zip.</p>
        </Empty>
      )}
    </Dialog>
  ));
}

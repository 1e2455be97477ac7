import { Download } from 'lucide-react';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { choices } from '#shared/catalog/values';
import { formatDate } from '#shared/format';
import { useStatus } from '../state/connection';
import { saveAs } from '../state/files';
import { useNodeNames } from '../state/node-names';
import { Button } from '../ui/button';
import { Checkbox, SearchInput, Select, TextInput } from '../ui/fields';
import { sortedBy } from '../ui/sort';
import { type Episode, withRepeatsCounted } from './episodes';
import { alarmsCsv } from './export';
import { type Filter, NO_FILTER, searchable } from './filter';

const KINDS = choices({
  '': 'All severities',
  critical: 'Critical',
  major: 'Major or worse',
  minor: 'Minor or worse',
  uncleared: 'Not cleared',
  unacknowledged: 'Not acknowledged',
});

/** The episodes that pass the person's filter, and the toolbar that sets it and exports them, every repeat included. */
export function useFiltered(episodes: readonly Episode[], list: 'open alarms' | 'alarm log'): [Episode[], ReactNode] {
  const title = useStatus((status) => status.title);
  const nameOf = useNodeNames();
  const [filter, setFilter] = useState(NO_FILTER);
  const applied = useDeferredValue(filter);
  const search = useMemo(() => searchable(episodes, nameOf), [episodes, nameOf]);
  const shown = useMemo(() => search(applied), [search, applied]);
  const [counting, setCounting] = useState(false);
  const rows = useMemo(() => (counting ? withRepeatsCounted(shown) : shown), [counting, shown]);
  const hasLogins = useMemo(() => episodes.some(({ entry }) => entry.login), [episodes]);
  const raisers = useMemo(() => new Set(episodes.map(({ entry }) => entry.node ?? '')), [episodes]);
  // The chosen node stays on offer when its last alarm clears.
  const nodes = sortedBy([...new Set([...raisers, filter.node])].filter(Boolean), nameOf);
  const change =
    <Key extends keyof Filter>(key: Key) =>
    (value: Filter[Key]) =>
      setFilter({ ...filter, [key]: value });
  const save = (): void => saveAs(`${title} ${list} ${formatDate(Date.now())}.csv`, alarmsCsv(shown, nameOf));

  const toolbar = (
    <search className="toolbar" aria-label={`Filter the ${list}`}>
      <SearchInput label={`Search the ${list}`} value={filter.query} onChange={change('query')} />
      <Select
        aria-label="Severity"
        choices={KINDS.filter(({ value }) => list === 'alarm log' || value !== 'uncleared')}
        value={filter.kind}
        onChange={change('kind')}
      />
      {(nodes.length > 1 || filter.node) && (
        <Select
          aria-label="Node"
          choices={[{ value: '', label: 'All nodes' }, ...nodes.map((value) => ({ value, label: nameOf(value) }))]}
          value={filter.node}
          onChange={change('node')}
        />
      )}
      <Button icon={Download} disabled={shown.length === 0} onClick={save}>
        Export CSV
      </Button>
      {list === 'alarm log' && (
        <div className="row wrap alarm-range">
          <span className="muted">From</span>
          <TextInput type="date" aria-label="First day" value={filter.from} onChange={change('from')} />
          <span className="muted">to</span>
          <TextInput type="date" aria-label="Last day" min={filter.from} value={filter.to} onChange={change('to')} />
          {hasLogins && <Checkbox label="Hide logins" value={filter.hideLogins} onChange={change('hideLogins')} />}
          <Checkbox label="Count repeats" value={counting} onChange={setCounting} />
        </div>
      )}
    </search>
  );
  return [rows, toolbar];
}

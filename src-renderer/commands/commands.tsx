import './commands.css';
import { Command as Chooser } from 'cmdk';
import { SearchX } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { riskOf } from '#shared/catalog/lines';
import type { Catalog, Command } from '#shared/catalog/types';
import { useCatalog } from '../state/catalog';
import { usePanelPart } from '../state/view';
import { Scroll } from '../ui/card';
import { Field, Select } from '../ui/fields';
import { Await, Empty } from '../ui/states';
import { Segmented } from '../ui/tabs';
import { CommandForm } from './command-form';
import { captionOf } from './completion';
import { RiskMark } from './risk';
import { commandSearch } from './search';

/** Past this many letters, the forms' names no longer fit side by side. */
const SEGMENTED_LETTERS = 36;

interface CommandPageProps {
  catalog: Catalog;
  command: Command;
  /** The device has told its ranges, which refine the forms. */
  onRanges(): void;
}

function CommandPage({ catalog, command, onRanges }: CommandPageProps): ReactNode {
  const { name, summary, topic, notes, section, forms } = command;
  const [chosen, choose] = useState('0');
  const [node, setNode] = useState('');
  const form = forms[Number(chosen)];
  const choices = forms.map((one, at) => {
    const label = captionOf(one);
    const shared = forms.some((other) => other !== one && captionOf(other) === label);
    const values = one.params.map((param) => param.label).join(', ');
    return { value: String(at), label: shared ? `${label}: ${one.head}${values}` : label };
  });
  const fits = choices.map(({ label }) => label).join('').length <= SEGMENTED_LETTERS;
  return (
    <>
      <header>
        <div className="row">
          <h2 className="command-name grow">{name}</h2>
          <RiskMark risk={form?.risk} />
        </div>
        <p>{summary}</p>
        <small className="muted">
          {topic} {section && `· Manual, ${section}`}
        </small>
      </header>
      {notes && <p className="muted">{notes}</p>}
      {forms.length > 1 && fits && (
        <div>
          <Segmented label="What to do" tabs={choices} value={chosen} onChange={choose} />
        </div>
      )}
      {forms.length > 1 && !fits && (
        <Field label="What to do">
          {(field) => <Select {...field} choices={choices} value={chosen} onChange={choose} />}
        </Field>
      )}
      {form && (
        <CommandForm
          key={chosen}
          {...{ catalog, form, node }}
          onNode={setNode}
          onAnswered={() => form.verb === 'test' && onRanges()}
        />
      )}
    </>
  );
}

function Browser({ catalog, onRanges }: Omit<CommandPageProps, 'command'>): ReactNode {
  const page = useRef<HTMLDivElement>(null);
  const [query, setQuery] = useState('');
  const [chosen, choose] = useState('');
  const [sought, seek] = usePanelPart('commands');
  useEffect(() => {
    if (!sought) return;
    setQuery(sought);
    choose(sought);
    seek('');
  });
  const search = useMemo(() => commandSearch(catalog), [catalog]);
  const found = useMemo(() => search(query), [search, query]);
  const command = found.find(({ name }) => name === chosen) ?? found[0];
  const topics = query.trim() ? [undefined] : [...new Set(found.map(({ topic }) => topic))];
  const enterForm = (): void =>
    void requestAnimationFrame(() =>
      page.current?.querySelector<HTMLElement>('[data-state="on"], .input, button')?.focus(),
    );

  return (
    <div className="commands">
      <Chooser
        label="Search the commands"
        className="command-list"
        shouldFilter={false}
        vimBindings={false}
        disablePointerSelection
        value={command?.name ?? ''}
        onValueChange={choose}
        onKeyDown={({ key }) => key === 'Enter' && enterForm()}
      >
        <div className="toolbar">
          <Chooser.Input
            className="input"
            placeholder="Search by name or meaning"
            value={query}
            onValueChange={setQuery}
          />
        </div>
        <Chooser.List label="Commands">
          {topics.map((topic) => (
            <Chooser.Group key={topic ?? ''} heading={topic}>
              {found
                .filter((one) => topic === undefined || one.topic === topic)
                .map((one) => (
                  <Chooser.Item key={one.name} value={one.name}>
                    <span className="row">
                      <code className="grow">{one.name}</code>{' '}
                      {riskOf(one) === 'disruptive' && <RiskMark risk="disruptive" />}
                    </span>{' '}
                    <small className="muted">{one.summary}</small>
                  </Chooser.Item>
                ))}
            </Chooser.Group>
          ))}
        </Chooser.List>
      </Chooser>
      <div ref={page} className="fill command-page">
        <Scroll label="Command">
          {command ? (
            <CommandPage key={command.name} {...{ catalog, command, onRanges }} />
          ) : (
            <Empty icon={SearchX} title="No command matches">
              Try another word. The terminal sends any command, catalogued or not.
            </Empty>
          )}
        </Scroll>
      </div>
    </div>
  );
}

export function Commands(): ReactNode {
  const loaded = useCatalog();
  return <Await loaded={loaded}>{(catalog) => <Browser catalog={catalog} onRanges={loaded.reload} />}</Await>;
}

import type { ReactNode } from 'react';
import type { Phrase } from '#shared/catalog/phrases';
import type { Catalog } from '#shared/catalog/types';
import type { SentLine } from '#shared/model/outcome';
import { Toned, Unknown } from '../ui/badge';
import { Card, Raw } from '../ui/card';
import { DataTable } from '../ui/data-table';
import { Facts } from '../ui/facts';
import { OutcomeNotice } from '../ui/outcome';
import { readReply, silenceOf } from './reading';

function PhraseTable({ label, columns, rows }: Extract<Phrase, { kind: 'table' }>): ReactNode {
  return (
    <Card title={label} flush>
      <DataTable
        label={label}
        columns={columns.map((heading, at) => ({
          id: String(at),
          label: heading,
          cell: (row: number) => <span className="nowrap">{rows[row]?.[at] ?? <Unknown />}</span>,
        }))}
        rows={[...rows.keys()]}
        keyOf={String}
        empty=""
      />
    </Card>
  );
}

export function Phrases({ phrases }: { phrases: readonly Phrase[] }): ReactNode {
  const facts = phrases.flatMap((phrase, at) => (phrase.kind === 'value' ? { id: String(at), ...phrase } : []));
  return (
    <>
      {facts.length > 0 && <Facts facts={facts} />}
      {phrases.map((phrase) => phrase.kind === 'table' && <PhraseTable key={phrase.label} {...phrase} />)}
    </>
  );
}

/** A reply in words, and under that as it came. */
export function ReplyView({ catalog, exchange }: { catalog: Catalog; exchange: SentLine }): ReactNode {
  const { command, data, lines, error, outcome, outcomeText } = exchange;
  const { phrases } = readReply(catalog, command, data);
  return (
    <>
      {(error || outcome) && <OutcomeNotice outcome={outcome} text={outcomeText} problem={error} />}
      <Phrases phrases={phrases} />
      {!error && !outcome && lines.length === 0 && phrases.length === 0 && (
        <Toned tone="neutral">{silenceOf(catalog, command)}</Toned>
      )}
      {lines.length > 0 && <Raw>{lines.join('\n')}</Raw>}
    </>
  );
}

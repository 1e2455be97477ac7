// A reply whose words can be marked as values, and the list in which those are named.
import { ArrowRightToLine, X } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { isNumber, type Mark, markOf, type Word, wordsIn } from '#shared/model/lesson';
import { IconButton } from '../ui/button';
import { Select, TextInput } from '../ui/fields';

const KINDS: { value: Mark['kind']; label: string }[] = [
  { value: 'number', label: 'Number, plotted' },
  { value: 'text', label: 'Text' },
  { value: 'model', label: 'Model' },
  { value: 'serial', label: 'Serial number' },
  { value: 'firmware', label: 'Firmware version' },
  { value: 'secret', label: 'Secret, left out' },
];

interface Marking {
  lines: readonly string[];
  marks: readonly Mark[];
  onChange(marks: Mark[]): void;
}

/** A reply has hundreds of words, so Tab enters it once and the arrows move within it. */
function moveByArrows(event: KeyboardEvent<HTMLButtonElement>): void {
  const { key, currentTarget: word } = event;
  const words = [...(word.closest('.teach-reply')?.querySelectorAll('button') ?? [])];
  const at = words.indexOf(word);
  const elsewhere = (other: HTMLElement): boolean => other.parentElement !== word.parentElement;
  const targets: Record<string, HTMLElement | undefined> = {
    ArrowLeft: words[at - 1],
    ArrowRight: words[at + 1],
    ArrowUp: words.slice(0, at).findLast(elsewhere),
    ArrowDown: words.slice(at).find(elsewhere),
  };
  if (key in targets) event.preventDefault();
  targets[key]?.focus();
}

export function MarkedReply({ lines, marks, onChange }: Marking): ReactNode {
  const firstLine = lines.findIndex((text) => wordsIn(text).length > 0);
  const drawn = (text: string, line: number): ReactNode => {
    const pieces: ReactNode[] = [];
    let done = 0;
    for (const word of wordsIn(text)) {
      if (word.from < done) continue;
      const mark = marks.find((each) => each.line === line && each.from === word.from);
      pieces.push(
        text.slice(done, word.from),
        <button
          key={word.from}
          type="button"
          tabIndex={line === firstLine && done === 0 ? 0 : -1}
          aria-pressed={mark !== undefined}
          onKeyDown={moveByArrows}
          onClick={() => onChange(mark ? marks.filter((each) => each !== mark) : [...marks, markOf(lines, line, word)])}
        >
          {text.slice(word.from, mark?.to ?? word.to)}
        </button>,
      );
      done = mark?.to ?? word.to;
    }
    return <div key={line}>{[...pieces, text.slice(done)]}</div>;
  };
  return (
    <fieldset className="teach-reply mono">
      <legend className="unseen">Reply</legend>
      {lines.map(drawn)}
    </fieldset>
  );
}

export function MarkList({ lines, marks, onChange }: Marking): ReactNode {
  const row = (mark: Mark): ReactNode => {
    const text = lines[mark.line] ?? '';
    const value = text.slice(mark.from, mark.to);
    const change = (changes: Partial<Mark>): void =>
      onChange(marks.map((each) => (each === mark ? { ...mark, ...changes } : each)));
    const next = wordsIn(text).find(({ from }) => from >= mark.to);
    const isFree = ({ from }: Word): boolean => !marks.some((each) => each.line === mark.line && each.from === from);
    return (
      <li key={`${mark.line} ${mark.from}`}>
        <code className="clip" title={value}>
          {value}
        </code>
        <TextInput
          aria-label={`Name of ${value}`}
          placeholder="Name"
          maxLength={100}
          disabled={mark.kind === 'secret'}
          value={mark.kind === 'secret' ? '' : mark.name}
          onChange={(name) => change({ name })}
        />
        <Select
          aria-label={`Kind of ${value}`}
          choices={KINDS.filter((kind) => kind.value !== 'number' || isNumber(value))}
          value={mark.kind}
          onChange={(chosen) => change({ kind: KINDS.find((kind) => kind.value === chosen)?.value ?? 'text' })}
        />
        <TextInput
          aria-label={`Unit of ${value}`}
          placeholder="Unit"
          maxLength={20}
          disabled={mark.kind !== 'number'}
          value={mark.kind === 'number' ? mark.unit : ''}
          onChange={(unit) => change({ unit })}
        />
        <IconButton
          icon={ArrowRightToLine}
          label={`Take the next word into ${value}`}
          disabled={!next || !isFree(next)}
          onClick={() => next && change({ to: next.to, kind: mark.kind === 'number' ? 'text' : mark.kind })}
        />
        <IconButton
          icon={X}
          label={`Unmark ${value}`}
          onClick={() => onChange(marks.filter((each) => each !== mark))}
        />
      </li>
    );
  };
  return (
    <ul className="teach-marks" aria-label="Values">
      {marks.map(row)}
    </ul>
  );
}

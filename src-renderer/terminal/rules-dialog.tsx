import { Plus, Trash } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { param, text } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import { askValues, openDialog } from '../ui/ask';
import { Button, IconButton } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Checkbox, Select, TextInput } from '../ui/fields';
import { Notice } from '../ui/notice';
import { highlightRules } from './highlights';
import { MAX_RULE_LENGTH, MAX_RULES, mistakeIn, type Rule, rulesSchema, USUAL_RULES } from './rules';

const MARKS = [
  { value: 'bad', label: 'Red box' },
  { value: 'warning', label: 'Amber dashes' },
  { value: 'good', label: 'Green line' },
  { value: 'info', label: 'Blue box' },
  { value: 'none', label: 'Not marked' },
];
const HELP = 'Whole words or phrases, in any case, with commas between them. A star is the rest of a word: fail*.';

export function editRules(): Promise<void> {
  return openDialog((close) => <RulesDialog onClose={close} />);
}

/** The quick way to one more rule, starting from what is selected. */
export async function watchFor(selected: string): Promise<void> {
  const initial = selected.replace(/\s+/g, ' ').trim().slice(0, MAX_RULE_LENGTH);
  await askValues({
    title: 'Tell me when text appears',
    text: `${HELP} It is looked for in every connection, until you remove it from the highlight rules.`,
    params: [param('text', 'Text', text({ maxLength: MAX_RULE_LENGTH }), { initial })],
    submit: 'Watch for it',
    onSubmit({ text = '' }) {
      const rule: Rule = { text, mark: 'info', notify: true };
      const others = highlightRules.get().filter((other) => other.text !== text);
      const mistake = others.length < MAX_RULES ? mistakeIn(rule) : `There are ${MAX_RULES} rules already. Remove one.`;
      if (mistake) throw badInput(mistake);
      highlightRules.set([rule, ...others]);
    },
  });
}

function RulesDialog({ onClose }: { onClose(): void }): ReactNode {
  const [rules, setRules] = useState(highlightRules.get());
  const mistake = rules.map(mistakeIn).find(Boolean);
  const save = (): void => {
    highlightRules.set(rules.filter(({ text }) => text.trim()));
    onClose();
  };
  return (
    <Dialog wide title="Highlight rules" onClose={onClose}>
      <p className="muted">{HELP} The upper rule wins.</p>
      {rules.map((rule, at) => {
        const change = (changes: Partial<Rule>): void => setRules(rules.with(at, { ...rule, ...changes }));
        return (
          <fieldset key={at} className="highlight-rule" aria-label={`Rule ${at + 1}`}>
            <TextInput
              aria-label="Text"
              maxLength={MAX_RULE_LENGTH}
              value={rule.text}
              onChange={(text) => change({ text })}
            />
            <Select
              aria-label="Mark"
              choices={MARKS}
              value={rule.mark}
              onChange={(mark) => change({ mark: rulesSchema.element.shape.mark.parse(mark) })}
            />
            <Checkbox label="Tell me" value={rule.notify} onChange={(notify) => change({ notify })} />
            <IconButton icon={Trash} label="Remove" onClick={() => setRules(rules.toSpliced(at, 1))} />
          </fieldset>
        );
      })}
      {mistake && <Notice tone="bad">{mistake}</Notice>}
      <div className="buttons">
        <Button
          icon={Plus}
          disabled={rules.length >= MAX_RULES}
          onClick={() => setRules([{ text: '', mark: 'info', notify: false }, ...rules])}
        >
          Add a rule
        </Button>
        <Button onClick={() => setRules(USUAL_RULES)}>Use the usual rules</Button>
        <span className="grow" />
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" disabled={mistake !== undefined} onClick={save}>
          Save
        </Button>
      </div>
    </Dialog>
  );
}

import { type ReactNode, useMemo, useState } from 'react';
import { costOf } from '#shared/catalog/cautions';
import { redactLine } from '#shared/catalog/secrets';
import type { Catalog } from '#shared/catalog/types';
import { counted } from '#shared/format';
import type { Pace } from '#shared/profile';
import { formatBytes } from '#shared/sizes';
import { straighten } from '#shared/terminal';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Checkbox, Field, Select, TextInput } from '../ui/fields';
import { Notice, ProblemNotice } from '../ui/notice';
import { LONGEST_PAUSE_MS, PACINGS } from './settings';

const PREVIEW_CHARACTERS = 20_000;

/** What those of these lines would cost that are disruptive, or have a caution. */
export function consequencesOf(catalog: Catalog, lines: readonly string[]): string[] {
  return [...new Set(lines)].flatMap((line) => {
    const cost = costOf(catalog, line);
    return cost ? `${redactLine(catalog, line.trim())}: ${cost}` : [];
  });
}

interface SendDialogProps {
  title: string;
  /** Null for a file that is not text. */
  text: string | null;
  file: File | undefined;
  catalog: Catalog;
  pace: Pace;
  onSend(what: string | File, pace: Pace): Promise<void>;
  onClose(): void;
}

export function SendDialog({
  title,
  text: original,
  file,
  catalog,
  pace,
  onSend,
  onClose,
}: SendDialogProps): ReactNode {
  const [verbatim, setVerbatim] = useState(original === null);
  const [straight, setStraight] = useState(true);
  const [pacing, setPacing] = useState(original === null ? 'none' : pace.pacing);
  const [pause, setPause] = useState(String(pace.pacingMs));
  const straightened = useMemo(() => straighten(original ?? ''), [original]);
  const text = straight && !verbatim ? straightened : (original ?? '');
  const consequences = useMemo(() => consequencesOf(catalog, text.split('\n')), [catalog, text]);

  const pauses = pacing === 'line' || pacing === 'character';
  const pauseFits = /^\d+$/.test(pause) && Number(pause) <= LONGEST_PAUSE_MS;
  const sending = useTask(async () => {
    await onSend(verbatim && file ? file : text, { pacing, pacingMs: pauseFits ? Number(pause) : pace.pacingMs });
    onClose();
  });
  const entered = text.split('\n').length - 1;

  return (
    <Dialog title={title} wide onClose={onClose}>
      {original === null ? (
        <Notice tone="warning">
          All {formatBytes(file?.size ?? 0)} go to the device as if typed, with no protocol.
        </Notice>
      ) : (
        <>
          {entered > 0 && (
            <Notice tone="warning">
              The device will run {counted(entered, 'line')}, and go on after an error.
              {!text.endsWith('\n') && ' The last line is left for you to finish with Enter.'}
            </Notice>
          )}
          <textarea className="input mono" aria-label="What will be sent" readOnly rows={8} value={preview(text)} />
        </>
      )}
      {consequences.length > 0 && (
        <Notice tone="bad">
          {consequences.slice(0, 5).map((consequence) => (
            <p key={consequence}>{consequence}</p>
          ))}
          {consequences.length > 5 && <p>And {counted(consequences.length - 5, 'more such line')}.</p>}
        </Notice>
      )}
      <div className="terminal-fields">
        <Field label="Pace">
          {(control) => (
            <Select
              {...control}
              choices={PACINGS}
              value={pacing}
              onChange={(value) => setPacing(value as Pace['pacing'])}
            />
          )}
        </Field>
        {pauses && (
          <Field label="Pause" error={pauseFits ? undefined : `A whole number up to ${LONGEST_PAUSE_MS}.`}>
            {(control) => <TextInput {...control} inputMode="numeric" unit="ms" value={pause} onChange={setPause} />}
          </Field>
        )}
      </div>
      {original !== null && !verbatim && straightened !== original && (
        <Checkbox label="Straighten curly quotes, dashes and odd spaces" value={straight} onChange={setStraight} />
      )}
      {file && original !== null && (
        <Checkbox label="Send byte for byte, with the file's own line ends" value={verbatim} onChange={setVerbatim} />
      )}
      {sending.problem && <ProblemNotice problem={sending.problem} />}
      <div className="buttons">
        <Button onClick={onClose}>Cancel</Button>
        <Button
          variant={consequences.length > 0 ? 'danger' : 'primary'}
          busy={sending.busy}
          disabled={pauses && !pauseFits}
          onClick={() => sending.run()}
        >
          Send
        </Button>
      </div>
    </Dialog>
  );
}

/** Control characters are shown as their pictures, so that none hides. */
function preview(text: string): string {
  const shown = text
    .slice(0, PREVIEW_CHARACTERS)
    .replace(/[\0-\t\v-\x1f]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt(0)));
  return text.length > PREVIEW_CHARACTERS
    ? `${shown}\n… and ${counted(text.length - PREVIEW_CHARACTERS, 'more character')}`
    : shown;
}

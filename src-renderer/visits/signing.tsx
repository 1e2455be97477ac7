import { type PointerEvent, type ReactNode, useState } from 'react';
import { MOST_NAME_LENGTH, visitsApi } from '#shared/api/visits';
import { MOST_SIGNATURE_POINTS, PAD, pathOfStrokes, type Signer, type Strokes } from '#shared/model/certificate';
import { api } from '../state/api';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): [number, number] {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  const within = (fraction: number, most: number): number => Math.round(Math.min(1, Math.max(0, fraction)) * most);
  return [within((clientX - left) / width, PAD.width), within((clientY - top) / height, PAD.height)];
}

function SignaturePad({
  strokes,
  onChange,
}: {
  strokes: Strokes;
  onChange(edit: (old: Strokes) => Strokes): void;
}): ReactNode {
  const draw = (event: PointerEvent, fresh: boolean): void => {
    const point = pointOf(event);
    onChange((old) => {
      if (old.flat().length >= MOST_SIGNATURE_POINTS) return old;
      return fresh ? [...old, [point]] : [...old.slice(0, -1), [...(old.at(-1) ?? []), point]];
    });
  };
  return (
    <svg
      className="signature-pad"
      viewBox={`0 0 ${PAD.width} ${PAD.height}`}
      role="img"
      aria-label="Signature"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        draw(event, true);
      }}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && draw(event, false)}
    >
      <path d={pathOfStrokes(strokes)} />
    </svg>
  );
}

interface SigningProps {
  visit: string;
  /** Of the certificate that is on show. */
  digest: string;
  signer: Signer;
  usualName: string;
  onClose(): void;
}

export function Signing({ visit, digest, signer, usualName, onClose }: SigningProps): ReactNode {
  const [name, setName] = useState(usualName);
  const [strokes, setStrokes] = useState<Strokes>([]);
  const sign = useTask((drawn: Strokes) =>
    api(visitsApi.sign, { visit, digest, signer, name, strokes: drawn }).then(onClose),
  );
  return (
    <Dialog wide title={`The ${signer}’s signature`} onClose={onClose}>
      <Field label="Name">
        {(control) => <TextInput {...control} maxLength={MOST_NAME_LENGTH} value={name} onChange={setName} />}
      </Field>
      <SignaturePad strokes={strokes} onChange={setStrokes} />
      <p className="muted">Sign with a finger, a pen or the mouse. It counts only while the visit stays as it is.</p>
      {sign.problem && <ProblemNotice problem={sign.problem} />}
      <div className="buttons">
        <Button variant="quiet" onClick={() => sign.run([])}>
          Sign on paper instead
        </Button>
        <Button disabled={strokes.length === 0} onClick={() => setStrokes([])}>
          Clear
        </Button>
        <Button
          variant="primary"
          busy={sign.busy}
          disabled={strokes.length === 0 || !name.trim()}
          onClick={() => sign.run(strokes)}
        >
          Sign
        </Button>
      </div>
    </Dialog>
  );
}

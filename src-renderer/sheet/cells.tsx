// What each cell of the grid shows, and what is said of the one that is chosen.
import { Check, CircleAlert, Square, SquareCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatTime } from '#shared/format';
import type { Standing } from '#shared/model/claim';
import { describeLevel, describeLimits, describePlanned, verdictOnLevel } from '#shared/model/levels';
import { describeOutcome } from '#shared/model/outcome';
import type { SheetCell, SheetColumn, SheetRow } from '#shared/model/sheet';
import { StateMark } from '../nodes/node-state';
import { type Tint, Toned } from '../ui/badge';
import { standingIn } from './selection';

const CLAIM_TINTS: Partial<Record<Standing, Tint>> = { holds: 'good', fails: 'bad', unknown: 'warning' };

export function toneOf({ mistake, pending, result, level }: SheetCell): Tint | undefined {
  // A fibre with one direction done and the other to come has not failed.
  const failed = pending && result && result.outcome !== 'verified';
  if (mistake || failed || (level && verdictOnLevel(level) === 'outside')) return 'bad';
  return pending ? 'info' : undefined;
}

function Mark({ cell }: { cell: SheetCell }): ReactNode {
  const { mistake, pending, result, level } = cell;
  if (toneOf(cell) === 'bad') {
    return <CircleAlert role="img" aria-label={mistake ? 'Mistake' : level ? 'Outside its limits' : 'Not done'} />;
  }
  if (pending || !result?.done) return null;
  return result.outcome === 'verified' ? (
    <Check data-tone="good" role="img" aria-label="Verified" />
  ) : (
    <TriangleAlert data-tone="warning" role="img" aria-label="Not verified" />
  );
}

function Value({ cell, kind }: { cell: SheetCell; kind: SheetColumn['kind'] }): ReactNode {
  const { entered, now, pending, level, mistake } = cell;
  const unread = (
    <span className="unknown" role="img" aria-label="Not read">
      ?
    </span>
  );
  if (kind === 'measured') {
    if (!level) return null;
    if (level.belowDetection !== undefined) return <small>{describeLevel(level)}</small>;
    return level.value === null ? unread : level.value.toFixed(1);
  }
  if (kind === 'task' && !mistake) {
    return entered ? <SquareCheck role="img" aria-label="To do" /> : !cell.result?.done && <Square className="muted" />;
  }
  if (!pending || kind !== 'setting') return entered ?? (now === null ? unread : now);
  return (
    <>
      {now && <del>{now}</del>} <ins>{entered}</ins>
    </>
  );
}

export function CellContent({ cell, column }: { cell: SheetCell; column: SheetColumn }): ReactNode {
  return (
    <span className="sheet-value">
      <Mark cell={cell} />
      <span className="clip">
        <Value cell={cell} kind={column.kind} />
      </span>
    </span>
  );
}

export function ClaimsMark({ row, outdated }: { row: SheetRow; outdated: boolean }): ReactNode {
  const { state, claims } = row;
  if (state === 'standby' || state === 'lost') return <StateMark state={state} />;
  if (!claims) return null;
  if (outdated) return <span className="muted">Check again</span>;
  return <Toned tone={CLAIM_TINTS[claims.standing] ?? 'neutral'}>{standingIn(row)}</Toned>;
}

export function describeRow({ state, claims }: SheetRow): string {
  if (state === 'standby') return 'It is on standby, and is set up through the master that it listens to.';
  return claims ? [`Claims: ${claims.tally}.`, claims.open.join('; ')].join(' ') : '';
}

export function describeCell({ mistake, pending, now, result, level }: SheetCell, { kind, unit }: SheetColumn): string {
  const said = [
    mistake,
    level && `${describeLevel(level) ?? 'Not known'}. Limits: ${describeLimits(level) || 'none'}.`,
    level?.planned !== undefined && `Planned: ${describePlanned(level)}.`,
    kind === 'measured' && !level && 'Not read.',
    kind === 'planned' && 'It is never written to the device. The site check holds the site to it.',
    kind === 'task' && !result && (pending ? 'It is done when you apply the sheet.' : 'Space asks for it.'),
    kind === 'setting' &&
      pending &&
      `Not written yet. The device has ${now ? [now, unit].join(' ').trim() : 'no known value'}.`,
    result && `At ${formatTime(result.at)}: ${describeOutcome(result.outcome, result.text)}`,
  ];
  return said.filter(Boolean).join(' ');
}

import './sheet.css';
import {
  ArrowDownToLine,
  ClipboardCheck,
  Download,
  Eraser,
  FileUp,
  PanelLeftClose,
  PanelLeftOpen,
  Redo2,
  Undo2,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { checkApi } from '#shared/api/check';
import { jobsApi } from '#shared/api/console';
import { sheetApi } from '#shared/api/sheet';
import { WALKTHROUGH_PANEL } from '#shared/api/walkthroughs';
import { counted } from '#shared/format';
import { type CellEdit, cellsOf, SHEET_PANEL, type SiteSheet, wantEverywhere } from '#shared/model/sheet';
import { TABLE_FILE_TYPES } from '#shared/model/table-file';
import { problemOf } from '#shared/problem';
import { LimitsButton } from '../signal/limits';
import { api } from '../state/api';
import { useAttention } from '../state/attention';
import { useConnectionId, useJobs, useSite } from '../state/connection';
import { chooseFile, saveFile, uploadFile } from '../state/files';
import { useJobPlace } from '../state/job-places';
import { isRunning, jobResult } from '../state/jobs';
import { useTask } from '../state/load';
import { preference } from '../state/preferences';
import { Button, IconButton } from '../ui/button';
import { JobView } from '../ui/job-view';
import { Menu } from '../ui/menu';
import { ProblemNotice } from '../ui/notice';
import { PanelJobs } from '../ui/panel';
import { Loading } from '../ui/states';
import { attempt } from '../ui/toast';
import { describeCell, describeRow } from './cells';
import { FillDialog, FillNotice, type Matched, matchFile } from './fill';
import { Grid } from './grid';
import { Preview } from './preview';
import { cellAt, clamped, filledDown, LEADING, only, type Spot } from './selection';
import { type Editor, useSheet } from './use-sheet';

const wide = preference('sheet.wide', z.boolean(), true);
const KEYS = 'Type to fill a cell in · Ctrl+D fills down · Ctrl+V pastes · Delete clears · Ctrl+Z undoes';

const everyEntry = ({ rows }: SiteSheet): CellEdit[] =>
  rows.flatMap(({ id, cells }) =>
    Object.keys(cells).flatMap((column) => (cells[column]?.entered ? { row: id, column, text: '' } : [])),
  );

function Footer({ sheet, at }: { sheet: SiteSheet; at: Spot }): ReactNode {
  const [row, column, cell] = [sheet.rows[at.row], sheet.columns[at.column - LEADING], cellAt(sheet, at)];
  const said = cell && column ? describeCell(cell, column) : row && describeRow(row);
  const cells = cellsOf(sheet);
  const [waiting, wrong] = [
    cells.filter(({ pending }) => pending).length,
    cells.filter(({ mistake }) => mistake).length,
  ];
  return (
    <div className="sheet-foot">
      <p className="grow" role="status">
        <strong>{[row?.title, cell && column?.heading.toLowerCase()].filter(Boolean).join(', ')}.</strong>{' '}
        {said || <span className="muted">{KEYS}</span>}
      </p>
      <span className="nowrap muted">
        {wrong > 0 && `${counted(wrong, 'mistake')} · `}
        {waiting > 0 ? `${counted(waiting, 'cell')} to write` : 'Nothing to write'}
      </span>
    </div>
  );
}

function Editing({ sheet, editor }: { sheet: SiteSheet; editor: Editor }): ReactNode {
  const connection = useConnectionId();
  const isWide = wide.use();
  const [chosen, select] = useState(only({ row: 0, column: LEADING }));
  const selection = { at: clamped(sheet, chosen.at), end: clamped(sheet, chosen.end) };
  const [fill, setFill] = useState<Matched>();
  const [mapping, setMapping] = useState<Matched>();
  const [previewing, setPreviewing] = useState(false);
  const jobs = useJobs(({ panel }) => panel === SHEET_PANEL || panel === WALKTHROUGH_PANEL);
  const locked = jobs.some(isRunning);
  // The Claims column shows what comes of a check, so only its failure needs a card.
  useJobPlace('check');
  const checks = useJobs(({ panel }) => panel === 'check');
  const check = (): Promise<unknown> => api(checkApi.start, { connection });

  const enter = async (matched: Matched, inPlaceOf?: Matched): Promise<void> => {
    setMapping(undefined);
    setFill(matched);
    await editor.edit(matched.edits, inPlaceOf?.file === matched.file ? inPlaceOf.edits : undefined);
  };
  const reading = useTask(async (pastedText?: string) => {
    const file = pastedText ? new File([pastedText], 'The pasted table') : await chooseFile(TABLE_FILE_TYPES);
    if (!file) return;
    const matched = await matchFile(connection, await uploadFile(file));
    if (matched.problem) setMapping(matched);
    else await enter(matched);
  });

  const apply = async (reviewed: string[]): Promise<void> => {
    setPreviewing(false);
    setFill(undefined);
    await Promise.all(
      jobs.filter((job) => job.panel === SHEET_PANEL).map(({ id }) => api(jobsApi.dismiss, { job: id })),
    );
    const job = await api(sheetApi.apply, { connection, reviewed });
    editor.forgetHistory();
    // The job's own card says how it ended. The claims are worth having once it has run to its end.
    const failure = await jobResult(job).then(() => undefined, problemOf);
    if (!failure || failure.kind === 'incomplete') await check();
  };

  const exportAs = (format: 'xlsx' | 'csv') => async () => saveFile(await api(sheetApi.export, { connection, format }));
  const entries = everyEntry(sheet);

  return (
    <div className="fill sheet" data-wide={isWide || undefined}>
      <div className="toolbar">
        <Button icon={FileUp} busy={reading.busy} disabled={locked} onClick={() => reading.run()}>
          Fill from a file
        </Button>
        {sheet.columns
          .filter(({ kind }) => kind === 'task')
          .map(({ id, heading }) => (
            <Button
              key={id}
              disabled={locked}
              onClick={() => editor.edit(wantEverywhere(sheet, id)).then(() => setPreviewing(true))}
            >
              {heading} all
            </Button>
          ))}
        <span className="row sheet-tools">
          <IconButton icon={Undo2} label="Undo" disabled={locked || !editor.undo} onClick={editor.undo} />
          <IconButton icon={Redo2} label="Redo" disabled={locked || !editor.redo} onClick={editor.redo} />
          <IconButton
            icon={ArrowDownToLine}
            label="Fill down"
            disabled={locked}
            onClick={() => editor.edit(filledDown(sheet, selection))}
          />
          <IconButton
            icon={Eraser}
            label="Clear all entries"
            disabled={locked || entries.length === 0}
            onClick={() => editor.edit(entries)}
          />
          <IconButton
            icon={isWide ? PanelLeftOpen : PanelLeftClose}
            label={isWide ? 'Show the terminal beside it' : 'Use the whole width'}
            onClick={() => wide.set(!isWide)}
          />
        </span>
        <span className="grow" />
        <LimitsButton />
        <Menu
          label="Export"
          icon={Download}
          items={[
            { label: 'Workbook (.xlsx)', run: exportAs('xlsx') },
            { label: 'CSV', run: exportAs('csv') },
          ]}
        />
        <Button icon={ClipboardCheck} busy={checks.some(isRunning)} disabled={locked} onClick={() => attempt(check)}>
          Check
        </Button>
        <Button
          variant="primary"
          disabled={locked || !cellsOf(sheet).some(({ pending }) => pending)}
          onClick={() => setPreviewing(true)}
        >
          Preview
        </Button>
      </div>
      <div className="stack sheet-notices">
        {sheet.problem && <ProblemNotice problem={sheet.problem} />}
        {reading.problem && <ProblemNotice problem={reading.problem} />}
        {fill && <FillNotice fill={fill} onMap={() => setMapping(fill)} onDismiss={() => setFill(undefined)} />}
        <PanelJobs panel={SHEET_PANEL} brief />
        {checks.flatMap((job) => (job.state.kind === 'failed' ? <JobView key={job.id} job={job} brief /> : []))}
      </div>
      <Grid {...{ sheet, editor, selection, locked }} onSelect={select} onTable={reading.run} />
      <Footer sheet={sheet} at={selection.at} />
      {mapping && (
        <FillDialog initial={mapping} onUse={(matched) => enter(matched, fill)} onClose={() => setMapping(undefined)} />
      )}
      {previewing && (
        <Preview onApply={(reviewed) => attempt(() => apply(reviewed))} onClose={() => setPreviewing(false)} />
      )}
    </div>
  );
}

export function Sheet(): ReactNode {
  useAttention('levels');
  const editor = useSheet();
  const { sheet } = editor;
  // Rows that came in one by one would move under the person's hands.
  const listed = useSite(({ freshness }) => freshness.nodes !== undefined && freshness[SHEET_PANEL] !== undefined);
  return sheet?.rows.length && listed ? (
    <Editing sheet={sheet} editor={editor} />
  ) : (
    <Loading label="Reading the site…" />
  );
}

import { sheetApi } from '#shared/api/sheet';
import { walkthroughsApi as api, type OpenedStep } from '#shared/api/walkthroughs';
import type { Values } from '#shared/catalog/types';
import {
  type CheckResult,
  describeStep,
  describeWork,
  isOpen,
  OUTCOME_WORDS,
  type Run,
  type StepRecord,
} from '#shared/model/run';
import type { TableChoices } from '#shared/model/table-file';
import type { Diagram } from '#shared/model/walkthrough';
import { badInput, describeProblem, Fault, type Problem, problemOf } from '#shared/problem';
import type { Cli } from '../cli';
import { say } from '../output';
import { askText, askValues } from '../prompts';
import { readSheetFile } from '../sheet-file';
import type { Answers } from './answers';

const VERDICTS = { holds: 'OK', fails: 'NO', unknown: '??' };

function describeDiagram({ title, boxes, lines }: Diagram): string[] {
  const named = (id: string): string => `[${boxes.find((box) => box.id === id)?.label}]`;
  const drawn = lines.map(({ from, to, label, kind }) => {
    const stroke = kind === 'radio' ? '~~' : '--';
    return `  ${named(from)} ${stroke}${label ? ` ${label} ` : ''}${stroke}> ${named(to)}`;
  });
  return [`${title}:`, ...drawn];
}

function describeOpened({ section, title, text, caution, diagram, intentions }: OpenedStep): string[] {
  return [
    `\n== ${section}: ${title}`,
    ...text,
    ...(caution ? [`CAUTION: ${caution}`] : []),
    ...(diagram ? describeDiagram(diagram) : []),
    ...intentions.map((intention) => `It will: ${intention}`),
  ];
}

function describeCheck({ label, verdict, wanted, evidence, advice }: CheckResult): string[] {
  return [
    `  ${VERDICTS[verdict]}  ${label}${verdict === 'fails' && wanted ? ` (wanted: ${wanted})` : ''}`,
    ...evidence.map((line) => `        ${line}`),
    ...advice.map((line) => `      Try: ${line}`),
  ];
}

function describeRecord(record: StepRecord): string[] {
  const work = describeWork(record).map((line) => `  ${line}`);
  return [...work, ...record.checks.flatMap(describeCheck), `${describeStep(record)}.`];
}

/** Takes a person, or a file of answers, through the open steps of a run. */
export class Guide {
  readonly #on: { connection: string };

  constructor(
    private readonly cli: Cli,
    connection: string,
    private readonly answers: Answers | undefined,
    private sheetFile?: { path: string; choices?: TableChoices } | undefined,
  ) {
    this.#on = { connection };
  }

  /** It answers after Ctrl+C too. */
  async run(): Promise<Run> {
    const { changes } = await this.cli.console().api(api.watch, { ...this.#on, since: 0 });
    if (changes.unsaved) say(describeProblem(changes.unsaved));
    return changes.run as Run;
  }

  /** To the end. With answers from a file, it stops at the first step that fails. */
  async walk(): Promise<void> {
    for (let key: string | undefined, more = true; more; ) {
      try {
        const opened = await this.cli.api(api.open, { ...this.#on, key });
        if (!opened) return;
        say(describeOpened(opened).join('\n'));
        if (opened.appliesSheet) await this.#fillSheet();
        if (this.answers) await this.#answer(opened, this.answers);
        else key = await this.#ask(opened);
      } catch (error) {
        more = await this.#recover(problemOf(error));
        key = undefined;
      }
    }
  }

  /** Once: a second try goes on with what the first has left. */
  async #fillSheet(): Promise<void> {
    const given = this.sheetFile;
    this.sheetFile = undefined;
    const asked =
      given || this.answers ? '' : await askText('A file for the sheet, or Enter for none', () => undefined);
    const path = given?.path ?? asked.trim();
    if (!path) return;
    const { edits } = await readSheetFile(this.cli, this.#on.connection, path, given?.choices);
    await this.cli.api(sheetApi.edit, { ...this.#on, edits, afresh: true });
  }

  async #record(key?: string): Promise<StepRecord | undefined> {
    return (await this.run()).steps.find((step) => (key ? step.key === key : isOpen(step)));
  }

  #entryFor(key: string, answers: Answers): ReturnType<Answers['get']> {
    return answers.get(key) ?? answers.get(key.replace(/\/.*/, ''));
  }

  /** A step that cannot even be opened can still be skipped. */
  async #recover(problem: Problem): Promise<boolean> {
    const key = (await this.#record())?.key;
    const reason = key && this.answers && this.#entryFor(key, this.answers)?.skip;
    if (!key || problem.kind === 'cancelled' || (this.answers && !reason)) throw new Fault(problem);
    say(describeProblem(problem));
    if (reason) await this.cli.api(api.skip, { ...this.#on, key, reason });
    else if ((await choose('Enter to try again, s to skip the step', ['', 's'])) === 's') await this.#skip(key);
    return true;
  }

  async #answer({ key, params }: OpenedStep, answers: Answers): Promise<void> {
    const { values = {}, photos = [], skip } = this.#entryFor(key, answers) ?? {};
    if (skip !== undefined) return this.cli.api(api.skip, { ...this.#on, key, reason: skip });
    const names = params.map(({ name }) => name);
    const stranger = Object.keys(values).find((name) => !names.includes(name));
    if (stranger)
      throw badInput(`Step ${key} asks for no "${stranger}".`, `It asks for: ${names.join(', ') || 'nothing'}.`);
    const held = (await this.#record(key))?.photos.length ?? 0;
    for (const path of photos.slice(held))
      await this.cli.api(api.addPhoto, { ...this.#on, key, file: this.cli.file(path) });
    await this.#perform(key, values, false).catch((error: unknown) => {
      const problem = problemOf(error);
      const next = `Its values are ${names.join(', ') || 'none'}. The same command resumes here.`;
      throw new Fault({ ...problem, message: `Step ${key}: ${problem.message}`, next: problem.next ?? next });
    });
  }

  /** Answers with the key of a step to go back to. */
  async #ask({ key, params, photo }: OpenedStep): Promise<string | undefined> {
    const record = await this.#record(key);
    const checked = record?.outcome === 'failed' && record.checks.length > 0;
    const offer = ['Enter to do it', ...(checked ? ['c to check again'] : []), 's to skip', 'b to go back'];
    const chosen = await choose(`${offer.join(', ')}, Ctrl+C to stop`, ['', 's', 'b', ...(checked ? ['c'] : [])]);
    if (chosen === 'b') return this.#earlier();
    if (chosen === 's') return void (await this.#skip(key));
    try {
      if (chosen === '' && photo && record?.photos.length === 0) {
        const path = await askText(`The path of a photo: ${photo}`, (text) => (text ? undefined : 'Give its path.'));
        await this.cli.api(api.addPhoto, { ...this.#on, key, file: this.cli.file(path) });
      }
      await this.#perform(key, chosen === 'c' ? {} : await askValues(params), chosen === 'c');
      return undefined;
    } catch (error) {
      if (this.cli.signal.aborted) throw error;
      say(describeProblem(problemOf(error)));
      return key;
    }
  }

  async #perform(key: string, values: Values, checksOnly: boolean): Promise<void> {
    const job = await this.cli.api(api.perform, { ...this.#on, key, values, checksOnly });
    const ended = new AbortController();
    this.#tellWhatIsAwaited(key, ended.signal).catch(() => {});
    try {
      await this.cli.job(job);
    } finally {
      ended.abort();
      const record = await this.#record(key);
      if (record) say(describeRecord(record).join('\n'));
    }
  }

  /** Once for each check, so that a watch is not a silent wait. */
  async #tellWhatIsAwaited(key: string, signal: AbortSignal): Promise<void> {
    const told = new Set<string>();
    for (let { cursor: since } = await this.cli.api(api.watch, { ...this.#on, since: 0 }, signal); ; ) {
      const { changes, cursor } = await this.cli.api(api.watch, { ...this.#on, since }, signal);
      since = cursor;
      const record = changes.run?.steps.find((step) => step.key === key && step.outcome === 'waiting');
      for (const check of record?.checks ?? []) {
        if (check.verdict !== 'holds' && !told.has(check.label))
          say(['Waiting for:', ...describeCheck(check)].join('\n'));
        told.add(check.label);
      }
    }
  }

  async #skip(key: string): Promise<void> {
    const reason = await askText('Why', (text) => (text.trim() ? undefined : 'The reason goes into the report.'));
    await this.cli.api(api.skip, { ...this.#on, key, reason });
  }

  async #earlier(): Promise<string | undefined> {
    const steps = (await this.run()).steps.filter(({ outcome }) => outcome !== 'waiting' && outcome !== 'not-needed');
    say(steps.map(({ title, outcome }, at) => `  ${at + 1}. ${title}: ${OUTCOME_WORDS[outcome]}`).join('\n'));
    const number = await choose('The step to repeat, or Enter for none', ['', ...steps.map((_, at) => String(at + 1))]);
    return steps[Number(number) - 1]?.key;
  }
}

async function choose(title: string, allowed: readonly string[]): Promise<string> {
  const tidy = (text: string): string => text.trim().toLowerCase();
  return tidy(await askText(title, (text) => (allowed.includes(tidy(text)) ? undefined : 'That is not one of them.')));
}

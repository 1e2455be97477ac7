// What a person may ask of a connection from a form or a command line, and the checks that come first.
import { acceptValues, matchAll, rangeRefusal } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import type { Values } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import { Timer } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import type { SentLine } from '#shared/model/outcome';
import type { Action } from '#shared/model/site';
import { badInput, fault, isRefusal } from '#shared/problem';
import type { JobContext } from '../../procedures/job';
import { answerOnce } from '../../protocols/answer-once';
import type { Wire } from '../../session/wire';
import type { JobSpec } from '../jobs/jobs';
import { endWithOutcome } from '../jobs/writing';
import type { Connection } from './connection';
import { withOutcome } from './line-outcome';

/** How long a trace is listened to, where nobody is there to stop it. */
const ENDLESS_MS = 10_000;
const OUT_OF_TIME = {
  kind: 'timeout',
  message: 'It had not finished in the time allowed, and was stopped.',
  next: 'Allow it more time.',
};

export interface LineRequest {
  line: string;
  node?: string | undefined;
  payload?: string | undefined;
  asTyped?: boolean;
  confirmed?: boolean;
  checked?: boolean;
  adminPassword?: string | undefined;
  /** Shown in the terminal as if typed. */
  visible?: boolean;
  /** False where nothing may come between this line and the next. */
  readBack?: boolean;
}

export async function sendLine(connection: Connection, request: LineRequest, signal: AbortSignal): Promise<SentLine> {
  const { line, node, payload, asTyped, visible, adminPassword } = request;
  const { device, driver, session } = connection.unit;
  const { catalog } = device;
  const matches = matchAll(catalog, line);
  const forms = matches.map(({ form }) => form);

  if (line.trim() === '') throw badInput('The command is empty.');
  const refusal = request.checked && matches.map(rangeRefusal).find(Boolean);
  if (refusal) throw fault('out-of-range', refusal, 'It was not sent.');
  const carried = forms.find((form) => form.payload)?.payload;
  const unfit = carried && payload !== undefined && checkValue(carried, payload);
  if (unfit) throw badInput(unfit);
  const disruptive = forms.find((form) => form.risk === 'disruptive');
  if (disruptive && !request.confirmed) {
    throw fault('unconfirmed', `${redactLine(catalog, line)} is disruptive. ${disruptive.consequence ?? ''}`.trim());
  }

  const enough = new AbortController();
  const timer = new Timer(connection.clock);
  const { timeoutMs } = connection.profile;
  const endless = forms.some((form) => form.endless);
  const limited = endless || (timeoutMs !== undefined && forms.some((form) => form.trickles));
  if (limited) timer.start(timeoutMs ?? ENDLESS_MS, () => enough.abort());
  const elevates = adminPassword !== undefined && forms.some((form) => form.elevates);
  try {
    const wire = connection.terminalWire(signal);
    const options = {
      node,
      asTyped,
      visible,
      payload: payload === undefined ? undefined : Buffer.from(payload),
      converse: elevates ? answerOnce(adminPassword) : undefined,
      signal: AbortSignal.any([signal, enough.signal]),
    };
    const sentBefore = session.txBytes;
    const exchange = await (driver.send?.(wire, line, options) ?? wire.send(line, options));
    if (exchange.error && !isRefusal(exchange.error) && session.txBytes === sentBefore) return exchange;
    const stopped = enough.signal.aborted && exchange.error?.kind === 'cancelled';
    if (stopped && !endless) return { ...exchange, error: OUT_OF_TIME };
    const ended = stopped ? { ...exchange, ok: true, error: null } : exchange;
    return await withOutcome(connection, ended, { reads: request.readBack ?? true, signal });
  } finally {
    timer.stop();
  }
}

/** Throws unless the site offers it now. */
export function findAction(connection: Connection, id: string, subject: string | undefined): Action {
  const offered = connection.panels.site.actions.filter((action) => action.id === id);
  const action = offered.find(({ only }) => !only || (subject !== undefined && only.includes(subject)));
  if (!action || !connection.unit.driver.actions?.[id]) {
    throw badInput(`This device does not offer "${id}" now.`, 'Read the panels again.');
  }
  if (action.unavailable) throw fault('unavailable', action.unavailable);
  if (action.on && subject === undefined) throw badInput(`"${action.label}" needs something to act on.`);
  return action;
}

/** One of the site's actions with its values checked, as work for a job. */
export function prepareAction(
  connection: Connection,
  id: string,
  subject: string | undefined,
  given: Values,
): { spec: Omit<JobSpec, 'connection'>; work(job: JobContext, wire: Wire): Promise<JobResult | undefined> } {
  const action = findAction(connection, id, subject);
  const values = acceptValues(action.params ?? [], given);

  const { panel, critical, risk, caution } = action;
  const consequence = [action.consequence, caution].filter(Boolean).join(' ');
  const label = action.label.replace(/…$/, '');
  const node = connection.panels.site.nodes.find((each) => each.id === subject);
  const title = subject !== undefined && action.on !== 'alarm' ? `${label}: ${node?.name ?? subject}` : label;
  return {
    spec: { title, panel, critical },
    async work(job, wire) {
      const question = { kind: 'confirm', title, consequence, proceed: label } as const;
      if (risk === 'disruptive') await job.ask(question);
      else if (caution) await job.ask({ ...question, caution: true });
      const { unit } = connection;
      return endWithOutcome(unit, risk !== 'read', async () =>
        unit.driver.actions?.[id]?.({ wire, job, values, subject }),
      );
    },
  };
}

/** Starts one of the site's actions, and answers with its job's id. */
export function startAction(connection: Connection, id: string, subject: string | undefined, given: Values): string {
  const { spec, work } = prepareAction(connection, id, subject, given);
  return connection.startJob(spec, work);
}

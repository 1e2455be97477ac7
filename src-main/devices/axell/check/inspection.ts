import type { Finding } from '#shared/model/finding';
import type { Wire } from '../../../session/wire';
import { ask, type Reading } from '../../kit/query';
import type { Name, ReplyOf } from '../catalog';
import { get } from '../catalog';
import type { PartContext } from '../context';
import type { Unit } from '../roster';

export type Read<N extends Name> = Reading<ReplyOf<N>> & { data: ReplyOf<N>; evidence: string };

/** The check of one unit. Whatever it cannot read becomes a finding by itself, so that nothing passes unseen. */
export class Inspection {
  readonly findings: Finding[] = [];

  constructor(
    readonly context: PartContext,
    private readonly wire: Wire,
    readonly subject: Unit,
  ) {}

  /** `what` completes "... could not be read". `isKnown` rejects a reply that has a dash where its value should be. */
  async read<N extends Name>(
    name: N,
    what: string,
    { args, isKnown }: { args?: (string | number)[]; isKnown?(data: ReplyOf<N>): boolean } = {},
  ): Promise<Read<N> | undefined> {
    const where = { unit: this.subject.unit, args };
    let reading = await this.context.replies.fetch(this.wire, get(name, where));
    if (reading.problem?.kind === 'garbled') reading = await ask(this.wire, get(name, where));
    const { command, data, raw, problem } = reading;
    // A community is a password.
    const evidence = name.includes('COMMUNITY') ? command : `${command}: ${raw}`;
    if (data && (isKnown?.(data) ?? true)) return { command, raw, at: reading.at, data, evidence };
    const said = problem?.kind === 'ERROR' ? [`${command}: ${problem.message}`] : [evidence, problem?.message ?? []];
    const fix = { text: problem?.next ?? `Type ${command} in the terminal, and judge it yourself.` };
    const id = ['unread', name.toLowerCase().replaceAll(' ', '-'), ...(args ?? [])].join('/');
    this.find(id, 'indeterminate', `${what} could not be read`, said.flat(), fix);
    return undefined;
  }

  find(kind: string, severity: Finding['severity'], text: string, evidence: string[], fix: Finding['fix']): void {
    const { id, label } = this.subject;
    this.findings.push({
      id: `${kind}/${id}`,
      severity,
      text: `${label}: ${text}`,
      evidence,
      fix: fix?.panel ? { ...fix, node: id } : fix,
    });
  }
}

/** For `isKnown`. */
export const noDashes = (data: object): boolean => Object.values(data).every((value) => value !== null);

import type { ConnectionStatus } from '#shared/model/connection';
import type { Job } from '#shared/model/job';
import type { Services } from '../api/handler';

export function logEvents({ log, about, clock, connections, jobs, visits, atExit }: Services): void {
  log.note(`Started: Craftport ${about.version}, ${about.host}`);
  atExit(() => log.note('Closed'));
  connections.added.on((connection) => {
    let last = '';
    connection.statusChanged.on(() => {
      const { state } = connection.keeper;
      const now = 'problem' in state ? state.kind + state.problem.kind : state.kind;
      if (now !== last) log.note(describeConnection(connection.status));
      last = now;
    });
    connection.closed.on(() => log.note(`Connection ${connection.id} closed`));
  });
  jobs.ended.on((job) => log.note(describeJob(job, clock.now())));
  visits.changed.on(({ id, status: { problem } }) => {
    log.note(`Visit ${id}: ${problem ? `not recording (${problem.kind})` : 'recording'}`);
  });
}

export function describeConnection({ id, profile, device, link, line }: ConnectionStatus): string {
  // An address can hold a user's name, or a PIN among a simulator's options.
  const carrier = /^([a-z\d]+):/.exec(profile.target)?.[1] ?? 'serial';
  const framing = line && `${line.baud} ${line.dataBits}/${line.parity}/${line.stopBits}, flow ${line.flow}`;
  const state = 'problem' in link ? `${link.kind} (${link.problem.kind})` : link.kind;
  return `Connection ${id} ${state}: ${[carrier, device, framing].filter(Boolean).join(', ')}`;
}

function describeJob({ id, connection, panel = 'no panel', startedAt, steps, state }: Job, now: number): string {
  const ending = state.kind === 'failed' ? `failed (${state.problem.kind})` : state.kind;
  const outcome = state.kind === 'done' && state.result.outcome ? `, ${state.result.outcome}` : '';
  return `Job ${id} of connection ${connection} (${panel}) ${ending}${outcome}: ${steps.length} steps, ${now - startedAt} ms`;
}

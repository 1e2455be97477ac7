import { type ConsoleState, consoleApi, filesApi, jobsApi } from '#shared/api/console';
import { listPorts } from '../../../links/ports';
import { Board } from '../../connection/feeds';
import { handle, type Routes } from '../handler';
import { ThrottledStatus } from '../throttled-status';

const routes: Routes = ({ about, clock, connections, jobs, files }) => {
  const calm = new ThrottledStatus(clock, () => board.touch('connections'));
  const board = new Board<ConsoleState>(['connections', 'jobs'], (key) =>
    key === 'jobs' ? jobs.all : connections.all.map((connection) => calm.of(connection)),
  );
  connections.changed.on(() => board.touch('connections'));
  jobs.changed.on(() => board.touch('jobs'));

  return [
    handle(consoleApi.about, () => about),
    handle(consoleApi.watch, (following, signal) => board.read(following, signal)),
    handle(consoleApi.ports, () => listPorts()),
    handle(consoleApi.catalog, ({ device }) => connections.devices.named(device).catalog),
    handle(consoleApi.devices, () => connections.devices.infos()),

    handle(jobsApi.answer, ({ job, answer }) => jobs.get(job).answer(answer)),
    handle(jobsApi.attend, () => jobs.attend()),
    handle(jobsApi.cancel, ({ job }) => jobs.get(job).cancel()),
    handle(jobsApi.dismiss, ({ job }) => jobs.dismiss(job)),

    handle(filesApi.create, ({ name, size }) => files.create(name, size)),
    handle(filesApi.append, ({ id, bytes }) => files.append(id, bytes)),
    handle(filesApi.read, ({ id, offset }) => files.read(id, offset)),
  ];
};

export default routes;

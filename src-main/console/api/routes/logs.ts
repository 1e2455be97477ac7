import { logsApi } from '#shared/api/logs';
import { decodeLogFile } from '../../visits/decode-log';
import { replayOf } from '../../visits/replay';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ files }) => [
  handle(logsApi.open, async ({ file, device }, signal) => {
    const log = await decodeLogFile(files.pathOf(file), { name: file.name, device, signal });
    const recording = await replayOf({ ...log, title: `${file.name} · ${log.device.label}` });
    return { ...recording, gaps: [...log.notes, ...recording.gaps] };
  }),
];

export default routes;

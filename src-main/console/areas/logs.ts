import { logsApi } from '#shared/api/logs';
import { type Area, handle } from '../area';
import { decodeLogFile } from '../decode-log';
import { replayOf } from '../replay';

const area: Area = ({ files }) => [
  handle(logsApi.open, async ({ file, device }, signal) => {
    const log = await decodeLogFile(files.pathOf(file), { name: file.name, device, signal });
    const recording = await replayOf({ ...log, title: `${file.name} · ${log.device.label}` });
    return { ...recording, gaps: [...log.notes, ...recording.gaps] };
  }),
];

export default area;

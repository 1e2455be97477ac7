import { logsApi, MAX_LOG_BYTES } from '#shared/api/logs';
import { openLogText } from '../../../records/logs/log-text';
import { decodeLog, type LogEntry } from '../../visits/decode-log';
import { replayOf } from '../../visits/replay';
import { handle, type Routes } from '../handler';

const SHOWN_AS_WHOLE = 'The log shows no OK at all, so its values are taken as they stand.';
const WHERE_UNREAD = 'Traffic quotes each such line.';

/** Many programs leave every OK out. The panels would then take no reply, and stay empty. */
function asWhole(entry: LogEntry): LogEntry {
  const answered = entry.type === 'exchange' && entry.error?.kind === 'unfinished' && entry.data;
  return answered ? { ...entry, ok: true, error: null } : entry;
}

const routes: Routes = ({ files }) => [
  handle(logsApi.open, async ({ file, device }, signal) => {
    const { name } = file;
    const log = await decodeLog(await openLogText(files.pathOf(file), name, MAX_LOG_BYTES), { name, device, signal });
    const exchanges = log.entries.filter((entry) => entry.type === 'exchange');
    const lacksOk = exchanges.some(({ data }) => data) && !exchanges.some(({ ok }) => ok);
    const entries = lacksOk ? log.entries.map(asWhole) : log.entries;
    const recording = await replayOf({ ...log, entries, title: `${name} · ${log.device.label}` });
    const more = [entries.some(({ unreadLine }) => unreadLine) && WHERE_UNREAD, lacksOk && SHOWN_AS_WHOLE];
    return { ...recording, gaps: [...log.notes, ...more.filter((note) => note !== false), ...recording.gaps] };
  }),
];

export default routes;

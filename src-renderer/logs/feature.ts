import { FileText } from 'lucide-react';
import { consoleApi } from '#shared/api/console';
import { logsApi, MAX_LOG_BYTES } from '#shared/api/logs';
import { choice, param } from '#shared/catalog/values';
import { badInput } from '#shared/problem';
import type { Feature } from '../feature';
import { api } from '../state/api';
import { chooseFile, uploadFile } from '../state/files';
import { askValues } from '../ui/ask';
import { showRecording } from '../visits/showing';

const LABEL = 'Open a terminal log';

function showLog(file: File, device?: string): void {
  showRecording(async (signal) => {
    if (file.size > MAX_LOG_BYTES)
      throw badInput(
        `${file.name} is larger than the limit of ${MAX_LOG_BYTES / 1024 / 1024} MB.`,
        'Check that it is the right file, or split it.',
      );
    return api(logsApi.open, { file: await uploadFile(file), device }, signal);
  });
}

async function openLog(): Promise<void> {
  const file = await chooseFile();
  if (file) showLog(file);
}

/** For a log that never shows its maker, and would be read as any modem's. */
async function openLogAs(): Promise<void> {
  const file = await chooseFile();
  if (!file) return;
  const families = (await api(consoleApi.devices, {})).filter(({ simulators }) => simulators.length > 0);
  const params = [
    param('device', 'Device', choice(Object.fromEntries(families.map(({ name, label }) => [name, label])))),
  ];
  const values = await askValues({ title: `Read ${file.name}`, params, submit: 'Open' });
  if (values) showLog(file, values.device);
}

export default {
  startEntries: [
    {
      label: LABEL,
      description: 'Saved by PuTTY, Tera Term, minicom or tio, and shown as panels',
      icon: FileText,
      order: 20,
      run: openLog,
    },
  ],
  commands: () => [{ label: `${LABEL} of a chosen device…`, group: 'Logs', run: openLogAs }],
} satisfies Feature;

import { desktopApi } from '#shared/api/desktop';
import { formatDate } from '#shared/format';
import { api } from '../state/api';
import { saveAs } from '../state/files';

export async function saveDiagnostics(): Promise<void> {
  saveAs(`Craftport diagnostics ${formatDate(Date.now())}.txt`, await api(desktopApi.diagnostics, {}));
}

import { DEFAULT_LINE } from '#shared/profile';
import { modemDevice } from '../cellular/family';
import type { Device } from '../device';
import { entries } from './catalog';
import { upgradeErrors } from './catalog/upgrade';
import { MonarchEngine } from './engine';
import { cellsPart } from './parts/cells';
import { firmwarePart } from './parts/firmware';
import { internetPart } from './parts/internet';
import { noisePart } from './parts/noise';
import { AUTO_CONNECT, systemPart } from './parts/system';
import { sequansSimulator } from './simulator';

const sequans: Device = modemDevice({
  name: 'sequans',
  label: 'Sequans Monarch',
  line: { ...DEFAULT_LINE, baud: 115200, flow: 'rtscts' },
  // Modules are also sold under other makers' names, so the Monarch's own command is the second sign.
  recognise: { by: 'at', maker: /sequans/i, query: { ask: AUTO_CONNECT.line, reply: /\+SQNAUTOCONNECT:/ } },
  entries,
  Engine: MonarchEngine,
  // Table 4-8 has this cause under another number than the standard's.
  errors: { CME: { 151: 'The last context may not be brought down', ...upgradeErrors } },
  parts: [cellsPart, noisePart, systemPart, internetPart, firmwarePart],
  unreadNames: {
    'AT+SQNCTM': 'operator-mode',
    'AT+SQNAUTOCONNECT': 'auto-connect',
    'AT+SQNAUTOINTERNET': 'set-up',
    'AT+SMDTH': 'temperature',
    'AT+SQNMONI': 'noise',
    'AT+SQNSUPGRADE': 'upgrade',
  },
  simulators: [sequansSimulator],
});

export default sequans;

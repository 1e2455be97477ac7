import type { Device } from '../device';
import { standard } from './catalog';
import { modemDevice } from './family';
import { cellularSimulators } from './simulator';

const cellular: Device = modemDevice({
  name: '3gpp',
  label: 'Cellular modem (3GPP)',
  recognise: { by: 'at' },
  entries: standard,
  simulators: cellularSimulators,
});

export default cellular;

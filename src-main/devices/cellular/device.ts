import type { Device } from '../device';
import { cellularSimulators } from '../modem-simulator';
import { standard } from './catalog';
import { modemDevice } from './family';

const cellular: Device = modemDevice({
  name: '3gpp',
  label: 'Cellular modem (3GPP)',
  recognise: { by: 'at' },
  entries: standard,
  simulators: cellularSimulators,
});

export default cellular;

import { modemDevice } from '../cellular/family';
import type { Device } from '../device';
import { entries } from './catalog';
import { productPart } from './product';
import { ubloxSimulator } from './simulator';

const ublox: Device = modemDevice({
  name: 'ublox',
  label: 'u-blox module',
  recognise: { by: 'at', maker: /u-?blox/i },
  entries,
  parts: [productPart],
  simulators: [ubloxSimulator],
});

export default ublox;

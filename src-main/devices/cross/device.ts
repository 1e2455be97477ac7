import { DEFAULT_LINE } from '#shared/profile';
import { BracesEngine } from '../../protocols/braces/engine';
import { bracesLogReader } from '../../protocols/logs/braces';
import type { Device } from '../device';
import { catalog, STATUSES } from './catalog';
import { converterDriver } from './driver';
import { simulators } from './simulator';

const optional = STATUSES.filter(({ option }) => option).map(({ name }) => name);

const cross: Device = {
  name: 'cross',
  label: 'Cross Technologies converter',
  line: DEFAULT_LINE,
  recognise: { by: 'braces' },
  catalog,
  simulators,
  createEngine: (host, { address }) => new BracesEngine(host, { address, optional }),
  logReader: bracesLogReader,
  drive: converterDriver,
};

export default cross;

import { DEFAULT_LINE } from '#shared/profile';
import { BracesEngine } from '../../protocols/braces/engine';
import type { Device } from '../device';
import { catalog, STATUSES } from './catalog';
import { ConverterDriver } from './driver';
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
  drive: (context) => new ConverterDriver(context),
};

export default cross;

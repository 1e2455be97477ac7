import { DEFAULT_LINE } from '#shared/profile';
import { PlainEngine } from '../../protocols/plain/engine';
import type { Device } from '../device';

/** Anything at all: a terminal with no panels. */
const terminal: Device = {
  name: 'terminal',
  label: 'Plain terminal',
  line: DEFAULT_LINE,
  catalog: { commands: [], reports: [] },
  simulators: [],
  createEngine: (host) => new PlainEngine(host),
  drive: () => ({ polls: [], decode: () => null, observe: () => {}, identify: async () => null }),
};

export default terminal;

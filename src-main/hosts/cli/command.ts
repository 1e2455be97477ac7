import type { Command } from 'commander';
import type { Cli } from './cli';

/**
 * The default export of `hosts/cli/commands/<name>.ts`. It adds its commands to `program`. An action fails by
 * throwing a `Fault`, or by setting `process.exitCode` once it has said why.
 */
export type CliCommand = (program: Command, cli: Cli) => void;

/** The common flags. They may stand anywhere on the line. */
export interface Flags {
  device?: string;
  baud?: number;
  dataBits?: 5 | 6 | 7 | 8;
  parity?: 'none' | 'even' | 'odd' | 'mark' | 'space';
  stopBits?: 1 | 1.5 | 2;
  flow?: 'none' | 'rtscts' | 'xonxoff';
  address?: string;
  user?: string;
  key?: string;
  legacySsh?: boolean;
  rememberPassword?: boolean;
  /** In seconds. */
  timeout?: number;
  yes?: boolean;
  json?: boolean;
}

export const TARGET_HELP = 'a port, tcp://host:port, telnet://host, rfc2217://host:port, ssh://user@host or sim:DEVICE';

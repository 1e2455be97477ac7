import type { Command } from 'commander';
import type { Cli } from './cli';

/**
 * The default export of `hosts/cli/commands/<name>.ts`. It adds its commands to `program`. An action fails by
 * throwing a `Fault`, or by setting `process.exitCode` once it has said why.
 */
export type CliCommand = (program: Command, cli: Cli) => void;

export const TARGET_HELP = 'a port, tcp://host:port, telnet://host, rfc2217://host:port, ssh://user@host or sim:DEVICE';

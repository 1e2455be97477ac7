import { limitsApi } from '#shared/api/sheet';
import { describeLimits, type Limits, type LimitsInForce } from '#shared/model/levels';
import { badInput } from '#shared/problem';
import type { Cli } from '../cli';
import type { CliCommand } from '../command';
import { numberFrom, table } from '../output';

type Bound = number | 'none';

interface Options {
  least?: Bound;
  most?: Bound;
  tolerance?: number;
  usual?: boolean;
}

const boundFrom = (text: string): Bound => (text === 'none' ? text : numberFrom(-200, 200, 'any')(text));

function changed(before: Limits | undefined, { least, most, tolerance }: Options): Limits {
  const end = (given: Bound | undefined, kept?: number): number | undefined =>
    given === 'none' ? undefined : (given ?? kept);
  return {
    least: end(least, before?.least),
    most: end(most, before?.most),
    toleranceDb: tolerance ?? before?.toleranceDb,
  };
}

async function limits(cli: Cli, level: string | undefined, options: Options): Promise<void> {
  const { device } = cli.flags;
  if (!device) throw badInput('Limits belong to a device family.', 'Give --device NAME.');
  if ((level === undefined) !== (Object.keys(options).length === 0)) {
    throw badInput('To change limits, name the level and what to change.', 'For example: optical --least -8');
  }
  let kinds = await cli.api(limitsApi.read, { device });
  if (level !== undefined) {
    const own = options.usual ? null : changed(kinds.find(({ id }) => id === level)?.limits, options);
    kinds = await cli.api(limitsApi.change, { device, limits: { [level]: own } });
  }
  const rowOf = (kind: LimitsInForce): string[] => {
    const {
      id,
      label,
      limits: { toleranceDb },
    } = kind;
    return [id, label, describeLimits(kind) || 'none', toleranceDb === undefined ? '' : `± ${toleranceDb} dB`];
  };
  cli.show(kinds, () =>
    kinds.length > 0
      ? table(['Level', '', 'Limits', 'From the plan'], kinds.map(rowOf))
      : 'It has no levels with limits.',
  );
}

const command: CliCommand = (program, cli) => {
  program
    .command('limits')
    .description('print or change the limits that levels are graded against; needs --device')
    .argument('[level]', 'the one to change')
    .option('--least <number>', 'its lowest value, or none', boundFrom)
    .option('--most <number>', 'its highest value, or none', boundFrom)
    .option('--tolerance <dB>', 'how far it may lie from a planned level', numberFrom(0, 60, 'any'))
    .option('--usual', 'put back the usual limits')
    .action((level: string | undefined, options: Options) => limits(cli, level, options));
};

export default command;

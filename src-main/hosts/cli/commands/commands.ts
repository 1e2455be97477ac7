import { consoleApi } from '#shared/api/console';
import { readLineOf, riskOf } from '#shared/catalog/lines';
import { badInput } from '#shared/problem';
import type { CliCommand } from '../command';
import { table } from '../output';

const command: CliCommand = (program, cli) => {
  program
    .command('commands')
    .description('list the commands of the family that --device names')
    .action(async () => {
      const { device } = cli.flags;
      if (!device) throw badInput('No device family was named.', 'Add --device, as in --device axell.');
      const { commands } = await cli.api(consoleApi.catalog, { device });
      const list = commands.map((each) => ({
        name: each.name,
        summary: each.summary,
        risk: riskOf(each),
        read: readLineOf(each),
        topic: each.topic,
        cautions: [
          ...new Set(each.forms.flatMap(({ cautions = [] }) => cautions.map(({ consequence }) => consequence))),
        ],
      }));
      cli.show(list, () =>
        table(
          ['Command', 'Risk', 'Summary'],
          list.map(({ name, risk, cautions, summary }) => [
            name,
            cautions.length > 0 ? `${risk}, caution` : risk,
            summary,
          ]),
        ),
      );
    });
};

export default command;

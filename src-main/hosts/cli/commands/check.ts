import { checkApi } from '#shared/api/check';
import { type Finding, isUnread, type SiteCheck, verdictOn } from '#shared/model/finding';
import { type CliCommand, TARGET_HELP } from '../command';

function wordsFor(finding: Finding): string {
  const { severity, text, evidence, fix } = finding;
  const details = [...evidence.flatMap((said) => said.split('\n')), ...(fix ? [`Next: ${fix.text}`] : [])];
  const heading = `${(isUnread(finding) ? 'not read' : severity).toUpperCase().padEnd(10)}${text}`;
  return [heading, ...details].join(`\n${' '.repeat(12)}`);
}

const command: CliCommand = (program, cli) => {
  program
    .command('check')
    .description('the site check: what is left to put right before you leave; it only reads')
    .argument('<target>', TARGET_HELP)
    .option('--strict', 'exits with 1 if there is any finding')
    .action(async (target: string, { strict }: { strict?: boolean }) => {
      const connection = await cli.connect(target);
      const { data } = await cli.job(await cli.api(checkApi.start, { connection }));
      const { findings, checklist } = data as SiteCheck;
      const covered = `Looked at:\n${checklist.map((item) => `  ${item}`).join('\n')}`;
      const parts = findings.length > 0 ? findings.map(wordsFor) : [covered];
      cli.show(findings, () => [...parts, `Can I leave? ${verdictOn(findings).text}`].join('\n\n'));
      if (strict && findings.length > 0) process.exitCode = 1;
    });
};

export default command;

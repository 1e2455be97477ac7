import { checkApi } from '#shared/api/check';
import { type ClaimResult, claimsByNode, STANDINGS, standingOf, tallyOf } from '#shared/model/claim';
import { type Finding, isUnread, type SiteCheck, verdictOn } from '#shared/model/finding';
import { type CliCommand, TARGET_HELP } from '../command';

function wordsFor(finding: Finding): string {
  const { severity, text, evidence, fix } = finding;
  const details = [...evidence.flatMap((said) => said.split('\n')), ...(fix ? [`Next: ${fix.text}`] : [])];
  const heading = `${(isUnread(finding) ? 'not read' : severity).toUpperCase().padEnd(10)}${text}`;
  return [heading, ...details].join(`\n${' '.repeat(12)}`);
}

function claimInWords(claim: ClaimResult): string {
  const { text, detail, evidence } = claim;
  const heading = `  ${STANDINGS[standingOf(claim)].toUpperCase().padEnd(13)}${text}`;
  const details = [...(detail ? [detail] : []), ...evidence].flatMap((said) => said.split('\n'));
  return [heading, ...details].join(`\n${' '.repeat(17)}`);
}

function checkInWords({ findings, claims, checklist }: SiteCheck, everyClaim: boolean | undefined): string {
  const covered = `Looked at:\n${checklist.map((item) => `  ${item}`).join('\n')}`;
  const groups = claimsByNode(claims).map((group) => [group.title, ...group.claims.map(claimInWords)].join('\n'));
  const parts = [...(everyClaim ? groups : findings.length > 0 ? [] : [covered]), ...findings.map(wordsFor)];
  const tally = claims.length > 0 ? `Claims: ${tallyOf(claims)}.${everyClaim ? '' : ' --claims lists them.'}\n` : '';
  return [...parts, `${tally}Can I leave? ${verdictOn(findings).text}`].join('\n\n');
}

const command: CliCommand = (program, cli) => {
  program
    .command('check')
    .description('the site check: what is left to put right before you leave; it only reads')
    .argument('<target>', TARGET_HELP)
    .option('--claims', 'lists every claim with its evidence, those that hold too')
    .option('--strict', 'exits with 1 if there is any finding')
    .action(async (target: string, { strict, claims }: { strict?: boolean; claims?: boolean }) => {
      const connection = await cli.connect(target);
      const { data } = await cli.job(await cli.api(checkApi.start, { connection }));
      const check = data as SiteCheck;
      cli.show(claims ? check.claims : check.findings, () => checkInWords(check, claims));
      if (strict && check.findings.length > 0) process.exitCode = 1;
    });
};

export default command;

import type { Run } from './run';
import { describeVersions, sentence, type Target } from './target';

const FULL_PERCENT = 90;

/** Reads versions, free space and open alarms, and answers with what the person should weigh before going on. */
export async function check({ job }: Run, target: Target): Promise<string[]> {
  job.signal.throwIfAborted();
  const tell = (text: string): string => sentence(`${target.label} ${text}`);
  job.print(tell(`runs ${describeVersions(await target.need('SWV'))}`));
  const warnings: string[] = [];

  const usage = await target.read('SPC');
  const spaces = Object.entries({
    memory: usage?.memoryPercent,
    'system disk': usage?.systemDiskPercent,
    'firmware disk': usage?.firmwareDiskPercent,
    'temporary disk': usage?.tempDiskPercent,
  }).flatMap(([name, percent]) => (typeof percent === 'number' ? { name, percent } : []));
  if (spaces.length === 0) warnings.push(tell('did not say how much space it has'));
  else job.print(`  Free: ${spaces.map(({ name, percent }) => `${name} ${Math.floor(100 - percent)}%`).join(', ')}.`);
  for (const { name, percent } of spaces) {
    if (percent >= FULL_PERCENT) warnings.push(tell(`has used ${percent}% of its ${name}: Clean up may free some`));
  }

  const open = (await target.read('OAC'))?.counts[0] ?? usage?.openAlarms;
  if (typeof open !== 'number') warnings.push(tell('did not say whether it has open alarms'));
  else if (open > 0) warnings.push(tell(`has ${open} open ${open === 1 ? 'alarm' : 'alarms'}`));

  const fallback = await target.read('FMW FALLBACK LIST');
  const previous = fallback && describeVersions(fallback);
  if (previous) warnings.push(tell(`can still fall back to ${previous}: new firmware may end that`));

  for (const warning of warnings) job.print(`  ${warning}`);
  return warnings;
}

export function nameWarnings(name: string): string[] {
  return /\.(arf2|apf)$/i.test(name) ? [] : [`${name} is named neither as firmware (.arf2) nor as a package (.apf).`];
}

import { type Claim, failsIfAny, unknown } from '../kit/claims';
import type { Part } from '../kit/part';
import { judge } from './conditions';
import type { Description } from './description';
import type { ConditionSpec } from './schema';

/** A claim's rows must pass the condition. With the title of an `alarm`, they must not. */
function claimOf(description: Description, id: string, text: string, spec: ConditionSpec, alarm?: string): Claim {
  const wanted = alarm === undefined;
  const { query, spec: command } = description.reading(spec.read);
  const { severity, advice } = spec;
  return {
    id,
    text,
    optional: command.optional,
    async prove({ readWithGaps }) {
      const rows = judge(description, spec, await readWithGaps(query));
      const wrong = rows.filter(({ passes }) => passes === !wanted).map(({ words }) => words);
      const gap = rows.find(({ passes }) => passes === undefined);
      if (wrong.length === 0 && gap) return unknown(`${gap.words}.`);
      if (wanted && rows.length === 0) return unknown(`The reply to ${query.line} lists nothing to judge.`);
      const found = wanted ? wrong.join('; ') : `${alarm} (${wrong.join('; ')})`;
      const shortfall = { id, severity, text: found, fix: advice ? { text: advice } : undefined };
      return failsIfAny(wrong.length > 0 ? [shortfall] : [], rows.length === 1 ? rows[0]?.words : undefined);
    },
  };
}

/** A file's claims, and one for each of its alarms: that it is not open. */
export function claimsPart(description: Description): Part {
  const { claims, alarms } = description.file;
  const all = [
    ...claims.map((spec) => claimOf(description, spec.id, spec.text, spec)),
    ...alarms.map((spec) =>
      claimOf(description, `alarm/${spec.code}`, `No alarm "${spec.title}" is open`, spec, spec.title),
    ),
  ];
  return all.length > 0 ? { claims: () => all } : {};
}

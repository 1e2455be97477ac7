// Health at a glance: the worst of each other panel. What has not been read is never shown as well.
import type { ReactNode } from 'react';
import { capitalised, counted, formatMeasure } from '#shared/format';
import type { PanelName, Site } from '#shared/model/site';
import { useConnectionId, useSite } from '../state/connection';
import { type NameOf, useNodeNames } from '../state/node-names';
import { showPanel } from '../state/view';
import { GradeMark, SeverityMark, Toned, Unknown } from '../ui/badge';
import { bySeverity, rankOf } from '../ui/severity';
import { ReadingTile } from '../ui/tile';

type Verdict = [value: ReactNode, note?: string] | undefined;

/** Without the times of reading, which move with every poll. */
type Summary = Pick<Site, 'alarms' | 'nodes' | 'signal' | 'firmware'> & { alarmsKnown: boolean };

function summaryOf({ alarms, nodes, signal, firmware, freshness }: Site): Summary {
  return { alarms, nodes, signal, firmware, alarmsKnown: !!freshness.alarms && !freshness.alarms.problem };
}

function alarmsVerdict({ alarms, alarmsKnown }: Summary): Verdict {
  const [worst] = alarms.toSorted(bySeverity);
  if (!worst) return alarmsKnown ? toned('good', 'None open') : undefined;
  const mark = <SeverityMark severity={worst.severity}>{alarms.length} open</SeverityMark>;
  return [mark, `${capitalised(worst.severity)}: ${worst.title}`];
}

function toned(tone: 'good' | 'warning' | 'bad' | undefined, words: string, note?: string): Verdict {
  const mark = <Toned tone={tone}>{words}</Toned>;
  return [mark, note];
}

function nodesVerdict({ nodes }: Summary): Verdict {
  const count = (state: string): number => nodes.filter((node) => node.state === state).length;
  const all = counted(nodes.length, 'node');
  if (nodes.length === 0) return undefined;
  if (count('lost') > 0) return toned('bad', `${count('lost')} lost`, `of ${all}`);
  if (count('alarm') > 0) return toned('warning', `${count('alarm')} in alarm`, `of ${all}`);
  if (count('unknown') > 0) return toned(undefined, all, `${count('unknown')} in an unknown state`);
  return toned('good', all, 'None lost or in alarm');
}

function signalVerdict({ signal }: Summary, nameOf: NameOf): Verdict {
  const known = signal.filter(({ value }) => value !== null);
  const [worst] = known.toSorted((one, other) => rankOf(one.grade) - rankOf(other.grade));
  if (!worst || worst.value === null) return undefined;
  const value = formatMeasure(worst.value, worst.unit);
  const several = known.some(({ source }) => source !== worst.source);
  const what = several ? `${nameOf(worst.source)}: ${worst.label}` : worst.label;
  if (!worst.grade) return [value, what];
  const mark = <GradeMark grade={worst.grade} />;
  return [mark, `${what} ${value}`];
}

function firmwareVerdict({ firmware }: Summary): Verdict {
  const odd = new Set(firmware.filter(({ mismatch }) => mismatch).map(({ node }) => node));
  if (odd.size > 0) return toned('warning', 'Mixed', `${counted(odd.size, 'node differs', 'nodes differ')}`);
  const running = firmware.find(({ version }) => version !== null);
  return running && [running.version, running.component === 'firmware' ? 'Running' : capitalised(running.component)];
}

const VERDICTS: Record<PanelName, (site: Summary, nameOf: NameOf) => Verdict> = {
  alarms: alarmsVerdict,
  nodes: nodesVerdict,
  signal: signalVerdict,
  firmware: firmwareVerdict,
};

export function Health(): ReactNode {
  const connection = useConnectionId();
  const site = useSite(summaryOf);
  const panels = useSite((all) => all.panels);
  const read = useSite(({ freshness }) => Object.keys(freshness));
  const nameOf = useNodeNames();
  const tiles = Object.entries(VERDICTS).filter(([panel]) => panels.includes(panel));
  if (tiles.length === 0) return null;
  return (
    <section className="tiles" aria-label="Health">
      {tiles.map(([panel, verdictOf]) => {
        const [value, note] = verdictOf(site, nameOf) ?? [null, read.includes(panel) ? '' : 'Not read yet'];
        return (
          <ReadingTile key={panel} label={capitalised(panel)} note={note} onClick={() => showPanel(connection, panel)}>
            {value ?? <Unknown />}
          </ReadingTile>
        );
      })}
    </section>
  );
}

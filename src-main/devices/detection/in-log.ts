// Which family a saved log is of. Nothing can be asked, so it goes by what happens to be there.
import { isRefusal } from '#shared/problem';
import { nameOf, prefixOf } from '../../protocols/at/syntax';
import type { Logged, LoggedReply } from '../../protocols/logs/logged';
import type { Device } from '../device';
import { devices } from '../registry';

const ASKS_WHO = /^AT(?:I\d*|\+C?GM[IM]\b)/i;
/** 27.007, 27.005 and V.250 own these, so one tells nothing of the maker though only one catalog lists it. */
const STANDARD = /^\+[CGI]/;

/** Where a long log is worth a closer look: these tell the maker, if anything does. */
export const MAKER_CLUE = /AT(?:I\b|\+C?GM[IM]\b|[+*^%$#!](?![CGI])\w+)|^[+*^](?![CGI])\w+:/gm;

/** Many programs leave OK out, so lines are answer enough. */
const answered = ({ error, lines }: LoggedReply): boolean => error?.kind !== 'unfinished' || lines.length > 0;

const modems = devices.flatMap((device) => (device.recognise?.by === 'at' ? { device, ...device.recognise } : []));
const anyModem = modems.find(({ maker, query }) => !maker && !query)?.device;

/** One family for each protocol. */
export const FIRST_READERS = devices.filter(
  (device) => device.logReader && (device.recognise?.by !== 'at' || device === anyModem),
);

/** How much of a log a family's reader made sense of. */
export function senseIn(logged: readonly Logged[]): number {
  return logged.filter((each) => each.type === 'report' || (each.type === 'reply' && answered(each))).length;
}

function namesKnownTo({ catalog }: Device): Set<string | undefined> {
  return new Set([...catalog.commands.map(({ name }) => nameOf(name)), ...catalog.reports.map(({ name }) => name)]);
}

/** Narrows a modem's log to its maker: by its own word, or else by commands that only one family has. */
export function familyIn(logged: readonly Logged[], reader: Device): Device {
  if (reader !== anyModem) return reader;
  const names = new Set<string | undefined>();
  const said = new Set<string>();
  for (const each of logged) {
    if (each.type === 'report') names.add(prefixOf(each.line));
    else if (each.type === 'reply' && answered(each) && !isRefusal(each.error)) {
      names.add(nameOf(each.command));
      if (ASKS_WHO.test(each.command)) for (const line of each.lines) said.add(line.replace(/^[+\w ]+: *"?/, ''));
    }
  }
  const named = modems.find(({ maker }) => [...said].some((line) => maker?.test(line)));
  if (named) return named.device;

  const known = modems.map(({ device }) => ({ device, names: namesKnownTo(device), votes: 0 }));
  for (const name of names) {
    const [owner, rival] = name && !STANDARD.test(name) ? known.filter((family) => family.names.has(name)) : [];
    if (owner && !rival) owner.votes++;
  }
  const [best] = known.sort((a, b) => b.votes - a.votes);
  return best?.votes ? best.device : reader;
}

import { isRefusal } from '#shared/problem';
import { loginOf } from '../../protocols/prompt/login';
import type { Driver, DriverContext } from '../device';
import { Kit } from '../kit/kit';
import type { Language } from '../kit/language';
import { wasAnswered } from '../kit/query';
import { claimsPart } from './claims';
import type { Description } from './description';
import { nameOf } from './forms';
import { FilePanels } from './panels';
import { settingsPart, verifyWritten } from './settings';
import { TypedTables } from './typed-tables';
import { provingWhole } from './whole-replies';

/** 27.007's "operation not supported". */
const CME_UNSUPPORTED = 4;

function languageOf(description: Description): Language {
  return {
    catalog: description.catalog,
    decode({ command, lines, error }) {
      const match = error ? undefined : description.match(command);
      return match ? description.decode(match.command, lines) : null;
    },
    observationsIn(exchange) {
      const match = wasAnswered(exchange) ? description.match(exchange.command) : undefined;
      if (!match) return [];
      const { form, query, stopped = null } = match.command;
      const bare = match.args.length === 0 ? query : undefined;
      const found = { name: nameOf(form), verb: form.verb, args: [], command: bare?.line ?? `${nameOf(form)} …` };
      return [{ ...exchange, ...found, error: exchange.error ?? stopped, keep: bare !== undefined }];
    },
    lacks: (problem) => isRefusal(problem) && (problem.kind === 'ERROR' || problem.code === CME_UNSUPPORTED),
    unreadId: ({ line }) => `unread/${line}`,
  };
}

/** The driver of a file's own commands. For an extension, it runs beside its family's. */
export function fileDriver(description: Description, context: DriverContext): Driver {
  const { shell } = description.file;
  const kit = new Kit(context, languageOf(description));
  const panels = new FilePanels(kit, description);
  const tables = shell?.templates === undefined ? undefined : new TypedTables(kit, shell.templates);
  const driver = kit.assemble([panels, settingsPart(description), claimsPart(description), tables ?? {}], {
    identify: (wire) => panels.identify(wire),
    verify: (wire, exchange) => verifyWritten(description, wire, exchange),
    logIn: shell?.login || shell?.passwordOnly ? loginOf({ noun: 'device' }) : undefined,
    async send(wire, line, options) {
      const exchange = await wire.send(line, options);
      const command = description.match(line)?.command;
      if (exchange.error) return exchange;
      if (command?.stopped) return { ...exchange, ok: false, error: command.stopped };
      const rows = command?.reader.columns.length ? undefined : await tables?.read(exchange);
      return rows ? { ...exchange, data: { rows } } : exchange;
    },
  });
  const { observe, prove } = driver;
  if (shell && prove) driver.prove = (wire, onClaim) => prove(provingWhole(wire), onClaim);
  driver.observe = (exchange) => {
    observe(exchange);
    if (exchange.origin === 'typed' && exchange.ok && !exchange.data) void tables?.read(exchange);
  };
  return driver;
}

// A file that adds to a built-in family. The two drivers run side by side, and share the panels.
import { matchLine } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import type { CheckedClaims } from '#shared/model/finding';
import type { Site } from '#shared/model/site';
import type { SettingsDriver } from '../../procedures/settings/settings-driver';
import type { Wire } from '../../session/wire';
import type { Device, Driver, DriverContext } from '../device';
import { verifyLine } from '../kit/written-line';
import type { Description } from './description';
import { fileDriver } from './driver';
import { withModes } from './shell';

const LISTS = ['panels', 'facts', 'tables', 'actions', 'banners', 'alarms', 'firmware'] as const;

function joinCatalogs(family: Catalog, own: Catalog | undefined): Catalog {
  const added = new Map(own?.commands.map((command) => [command.name, command]));
  const heads = new Set(own?.commands.flatMap(({ forms }) => forms.map(({ head }) => head.trim())));
  const kept = family.commands.flatMap((command) => {
    // A unit may list the same form itself, with none of what the file knows of it.
    const forms = command.forms.filter(({ head }) => !heads.has(head.trim()));
    forms.push(...(added.get(command.name)?.forms ?? []));
    added.delete(command.name);
    return forms.length > 0 ? { ...command, forms } : [];
  });
  return own ? { ...family, commands: [...kept, ...added.values()] } : family;
}

/** A context for each of two drivers, so that neither's lists replace the other's. */
function shared(context: DriverContext): [DriverContext, DriverContext] {
  const given: [Partial<Site>, Partial<Site>] = [{}, {}];
  const contextOf = (own: Partial<Site>): DriverContext => {
    const update = (changes: Partial<Site>): void => {
      Object.assign(own, changes);
      const joined = LISTS.filter((key) => key in changes).map((key) => ({
        [key]: [...new Set(given.flatMap<unknown>((each) => each[key] ?? []))],
      }));
      context.update(Object.assign({}, changes, ...joined));
    };
    return Object.assign(Object.create(context), { update });
  };
  return [contextOf(given[0]), contextOf(given[1])];
}

function joinSettings(family: SettingsDriver, own: SettingsDriver, isOwn: (id: string) => boolean): SettingsDriver {
  const ownerOf = (id: string): SettingsDriver => (isOwn(id) ? own : family);
  return {
    screens: [...family.screens, ...own.screens],
    list: async (wire, node) => [...(await family.list(wire, node)), ...(node ? [] : await own.list(wire))],
    async read(wire, ids, node) {
      const others = ids.filter((id) => !isOwn(id));
      const first = others.length > 0 ? await family.read(wire, others, node) : {};
      return { ...first, ...(await own.read(wire, ids.filter(isOwn), node)) };
    },
    lines: (id, ...more) => ownerOf(id).lines(id, ...more),
    rank: (id, ...more) => ownerOf(id).rank?.(id, ...more) ?? 0,
    conflicts: (values) => family.conflicts?.(values) ?? {},
    reconcile: (saved) => family.reconcile?.(saved) ?? saved,
  };
}

async function proveBoth(
  drivers: Driver[],
  ...asked: Parameters<NonNullable<Driver['prove']>>
): Promise<CheckedClaims> {
  const results: CheckedClaims[] = [];
  for (const driver of drivers) if (driver.prove) results.push(await driver.prove(...asked));
  const claims = results.flatMap((result) => result.claims);
  const checked = claims.some(({ state }) => state !== 'unknown');
  // That one of the two could check nothing is no finding.
  const findings = results.flatMap((result) => result.findings).filter(({ id }) => !checked || id !== 'unread');
  return { ...results[0], claims, findings };
}

/** `extensionOf` is asked after each exchange, until it names one. */
function drive(family: Device, context: DriverContext, extensionOf: () => Description | undefined): Driver {
  const [familyContext, ownContext] = shared(context);
  const base = family.drive(familyContext);
  let added: { description: Description; driver: Driver; settings: SettingsDriver | undefined } | undefined;
  const add = (): void => {
    const description = added ? undefined : extensionOf();
    if (!description) return;
    const driver = fileDriver(description, ownContext);
    const isOwn = (id: string): boolean => Object.hasOwn(description.file.settings, id);
    const both = base.settings && driver.settings && joinSettings(base.settings, driver.settings, isOwn);
    added = { description, driver, settings: both ?? driver.settings };
  };
  const ownerOf = (line: string): Driver =>
    added?.description.match(line) && !matchLine(family.catalog, line) ? added.driver : base;
  const drivers = (): Driver[] => (added ? [base, added.driver] : [base]);
  add();
  const joined: Partial<Driver> = {
    get polls() {
      return drivers().flatMap(({ polls }) => polls);
    },
    get actions() {
      return { ...base.actions, ...added?.driver.actions };
    },
    get settings() {
      return added?.settings ?? base.settings;
    },
    get prove() {
      return drivers().some(({ prove }) => prove) ? proveBoth.bind(undefined, drivers()) : undefined;
    },
    decode: (reply) => ownerOf(reply.command).decode(reply),
    send: (wire, line, options) => ownerOf(line).send?.(wire, line, options) ?? wire.send(line, options),
    verify: (wire, exchange) =>
      ownerOf(exchange.command).verify?.(wire, exchange) ?? verifyLine(family.catalog, wire, exchange),
    observe(exchange) {
      for (const driver of drivers()) driver.observe(exchange);
      add();
    },
    restarted() {
      for (const driver of drivers()) driver.restarted?.();
    },
    catalog: async (wire: Wire) =>
      joinCatalogs((await base.catalog?.(wire)) ?? family.catalog, added?.description.catalog),
  };
  return Object.setPrototypeOf(joined, base);
}

/**
 * `family` with an extension: the one given, or else the one that `forModel` names once the unit has said what it is,
 * which may be only after a login. In that case the device serves one connection.
 */
export function extended(
  family: Device,
  known: Description | undefined,
  forModel: (model: string) => Description | undefined = () => undefined,
): Device {
  let description = known;
  let catalog = joinCatalogs(family.catalog, description?.catalog);
  let tried: string | null = null;
  const extensionOf = ({ identity: { model } }: Site): Description | undefined => {
    if (description || !model || model === tried) return description;
    tried = model;
    description = forModel(model);
    catalog = joinCatalogs(family.catalog, description?.catalog);
    return description;
  };
  return {
    ...family,
    line: { ...family.line, ...known?.file.line },
    get extension() {
      return description?.file.name;
    },
    get catalog() {
      return catalog;
    },
    createEngine: (host, profile) => withModes(family.createEngine(host, profile), () => description),
    drive: (context) => drive(family, context, () => extensionOf(context.site)),
  };
}

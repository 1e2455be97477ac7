// What the Firmware panel offers to do.
import type { Param } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import type { Action } from '#shared/model/site';
import { laptopAddresses } from '../../../links/laptop-addresses';
import { get } from '../catalog';
import { CLEANS_UP, DELETES_FILE } from '../catalog/transfers';
import type { PartContext } from '../context';
import type { Notes } from './run';
import { SITE_PANEL } from './site-record';
import type { Activity } from './standing';
import { describeVersions } from './target';
import { FALLBACK_COSTS, VALIDATE_COSTS } from './upgrade';

export const ACTIVITY_TABLE = 'firmwareActivity';

export type ActionName =
  | 'upgrade'
  | 'site'
  | 'continueSite'
  | 'retryFailed'
  | 'validateAll'
  | 'node'
  | 'upload'
  | 'download'
  | 'serve'
  | 'install'
  | 'save'
  | 'delete'
  | 'cleanUp'
  | 'abort'
  | 'validate'
  | 'validateNode'
  | 'fallBack'
  | 'fallBackNode'
  | 'pauseBus'
  | 'dismiss';

type Offer = Omit<Action, 'id' | 'panel' | 'risk'> & { name: ActionName; panel?: string };

const afterwards = param('afterwards', 'Then', choice({ install: 'Install it', store: 'Only store it' }), {
  initial: 'install',
});
const url = param('url', 'Address', text(), {
  help: 'http://server/file, or user:password@ftp://server/file.',
});
const route = param(
  'route',
  'Route',
  choice({ deploy: 'Upload once, and deploy from the master', direct: 'Upload to each node (ACCESS NODE)' }),
  { initial: 'deploy' },
);
const bus = param('bus', 'Bus', choice({ 0: 'Bus 0', 1: 'Bus 1' }), {
  initial: '0',
  help: 'NODESTAT lists its nodes.',
});

const pauseBus = {
  name: 'pauseBus',
  label: 'Pause the bus',
  help: 'Frees a node that is stuck in direct access.',
  params: [bus],
  consequence: 'For six minutes, no module or node on that bus is watched.',
} satisfies Offer;

/** By the numbers in use, so that "Select all" also takes a node whose entry has not been read yet. */
function nodesParam({ replies, roster }: PartContext): Param {
  const labelOf = (name: string, versions?: { common: string | null; target: string | null }): string =>
    [name, versions?.common, versions?.target].filter(Boolean).join(' · ');
  const nodes = roster.numbers
    .filter((number) => number > 0 && roster.stateOf(number) !== 'standby')
    .map((number) => {
      const member = roster.member(number);
      return { value: member?.serial ?? String(number), label: labelOf(roster.unitNumbered(number).label, member) };
    });
  const master = { value: 'master', label: labelOf('The master, last', replies.value(get('SWV'))) };
  return param('nodes', 'Units', text({ picks: [...nodes, master] }));
}

function onFiles(table: string): Offer[] {
  const on = { table };
  return [
    { name: 'install', label: 'Install…', on, critical: true },
    { name: 'save', label: 'Save to flash', on, help: 'A file in RAM is lost at a restart.' },
    { name: 'delete', label: 'Delete', on, consequence: DELETES_FILE },
  ];
}

function onNodes(serials: string[]): Offer[] {
  const place = { on: 'node', only: serials } as const;
  return [
    { name: 'node', label: 'Upgrade directly…', help: 'Uploads over its fibre.', critical: true, ...place },
    { name: 'validateNode', label: 'Validate its firmware', consequence: VALIDATE_COSTS, ...place },
    { name: 'fallBackNode', label: 'Fall back', consequence: FALLBACK_COSTS, critical: true, ...place },
    { ...pauseBus, ...place },
  ];
}

/** Beside the site upgrade's table. With no table, Validate all finds its own units. */
function onSite({ site }: Notes): Offer[] {
  const validateAll = { name: 'validateAll', label: 'Validate all', help: 'Keeps the new firmware for good.' } as const;
  if (!site?.source) return [{ ...validateAll, ...(site && { panel: SITE_PANEL }) }];
  const unless = (units: unknown[], none: string): Partial<Offer> => ({
    panel: SITE_PANEL,
    unavailable: units.length === 0 ? none : undefined,
  });
  return [
    {
      name: 'continueSite',
      label: 'Continue',
      help: 'Upgrades the units that were not started, and leaves those that failed.',
      critical: true,
      ...unless(site.remaining, 'No unit is waiting.'),
    },
    {
      name: 'retryFailed',
      label: 'Retry failed',
      help: 'Sends the file anew to the units that failed, and installs it.',
      critical: true,
      ...unless(site.failed, 'No unit has failed.'),
    },
    { ...validateAll, ...unless(site.unvalidated, 'No unit is waiting to be validated.') },
  ];
}

/** An upgrade is disruptive too, but confirms by itself: after its checks, with what they found. */
export function offers(context: PartContext, notes: Notes, activities: Activity[]): Action[] {
  const { replies, roster, cannotWrite } = context;
  const master = roster.role === 'master';
  const fallback = replies.value(get('FMW FALLBACK LIST'));
  const noFallback = fallback && !describeVersions(fallback) ? 'No previous firmware is kept.' : undefined;
  const addresses = laptopAddresses();
  const address = param('address', 'This laptop’s address', { kind: 'choice', choices: addresses });
  const abortable = activities.filter(({ state, abort }) => state === 'running' && abort).map(({ id }) => id);
  const all: (Offer | false | undefined)[] = [
    { name: 'upgrade', label: 'Upgrade…', help: 'Uploads and installs firmware or a package.', critical: true },
    master &&
      roster.numbers.length > 1 && {
        name: 'site',
        label: 'Upgrade the site',
        help: 'Installs one file node by node, the master last, and stops at the first failure.',
        params: [nodesParam(context), route],
        critical: true,
      },
    { name: 'upload', label: 'Upload only…', help: 'Stores a file without installing it.', critical: true },
    { name: 'download', label: 'Download by URL', params: [url, afterwards], critical: true },
    {
      name: 'serve',
      label: 'Send over the network',
      help: 'The controller downloads the file from this laptop, which serves nothing else, and only for that long.',
      params: [address, afterwards],
      critical: true,
    },
    { name: 'validate', label: 'Validate', consequence: VALIDATE_COSTS, unavailable: noFallback },
    { name: 'fallBack', label: 'Fall back', consequence: FALLBACK_COSTS, unavailable: noFallback, critical: true },
    { name: 'cleanUp', label: 'Clean up', consequence: CLEANS_UP },
    ...(master && roster.numbers.length > 1 ? onSite(notes) : []),
    ...onFiles('firmwareFiles'),
    ...onFiles('packages'),
    { name: 'abort', label: 'Abort', on: { table: ACTIVITY_TABLE }, only: abortable },
    notes.stranded && pauseBus,
    ...(master
      ? onNodes(
          roster.members
            .filter(({ number }) => number > 0 && roster.stateOf(number) !== 'standby')
            .map(({ serial }) => serial),
        )
      : []),
    notes.unfinished && { name: 'dismiss', label: 'Dismiss', panel: 'firmware/banner' },
  ];
  return all
    .filter((offer) => !!offer)
    .map(({ name, ...offer }) => ({
      id: `firmware.${name}`,
      panel: 'firmware',
      risk: offer.consequence ? 'disruptive' : 'write',
      ...offer,
      unavailable: cannotWrite() ?? offer.unavailable,
    }));
}

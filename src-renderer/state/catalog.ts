import { useEffect, useEffectEvent } from 'react';
import { connectionApi } from '#shared/api/connection';
import { consoleApi } from '#shared/api/console';
import type { Catalog } from '#shared/catalog/types';
import { api } from './api';
import { useConnectionId, useScope, useSite } from './connection';
import { type Loaded, useLoad } from './load';

const NO_CATALOG: Catalog = { commands: [], reports: [] };

/** The family's catalog at once, and with what this unit adds as soon as it has said what it is. */
export function useCatalog(): Loaded<Catalog> {
  const connection = useConnectionId();
  const { device, model } = useScope(({ status, site }) => ({
    device: status.extension ?? status.device,
    model: site.identity.model,
  }));
  const family = useLoad(
    async (signal) => (device && device !== 'terminal' ? api(consoleApi.catalog, { device }, signal) : NO_CATALOG),
    device ?? '',
  );
  const unit = useLoad(
    async (signal) => (model ? api(connectionApi.catalog, { connection }, signal) : null),
    `${connection} ${device} ${model}`,
  );
  // A driver may learn more commands while the Commands panel is on show.
  const learntAt = useSite(({ freshness }) => freshness.commands?.at);
  const reload = useEffectEvent(unit.reload);
  useEffect(() => void (learntAt && reload()), [learntAt]);
  return {
    ...(unit.kind === 'ready' && unit.value ? { kind: 'ready', value: unit.value } : family),
    reload: unit.reload,
  };
}

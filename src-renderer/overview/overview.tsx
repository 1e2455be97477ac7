import type { ReactNode } from 'react';
import { useSite } from '../state/connection';
import { PanelPage, Unread } from '../ui/panel';
import { Empty } from '../ui/states';
import { Health } from './health';

export function Overview(): ReactNode {
  const filled = useSite(({ facts }) => facts.some((group) => group.panel === 'overview'));
  return (
    <PanelPage panel="overview">
      <Health />
      {!filled && (
        <Unread panel="overview">
          <Empty title="The device has said nothing about itself" />
        </Unread>
      )}
    </PanelPage>
  );
}

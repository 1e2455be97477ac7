import { FileText, Search, Unplug } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { deviceFiles } from '../devices/operations';
import { useConnectionId, useStatus } from '../state/connection';
import { Button, IconButton } from '../ui/button';
import { Menu } from '../ui/menu';
import { attempt } from '../ui/toast';
import { release } from '../workspace/operations';
import { highlighting } from './highlights';
import { displayOperations, findIn, sendingOperations } from './operations';
import { findTextLog, stopTextLog, useTextLogs } from './text-log';

export function TerminalTools(): ReactNode {
  const connection = useConnectionId();
  const status = useStatus((all) => ({ ...all, rxBytes: 0, txBytes: 0 }));
  const log = useTextLogs((paths) => paths[connection]);
  useEffect(() => void attempt(() => findTextLog(connection)), [connection]);
  // The menu shows it.
  highlighting.use();
  const holdsPort = status.link.kind !== 'released' && status.link.kind !== 'failed' && status.parent === null;

  return (
    <>
      {log && (
        <Button
          small
          variant="quiet"
          icon={FileText}
          title={`Writing ${log}`}
          onClick={() => attempt(() => stopTextLog(connection))}
        >
          Stop the log
        </Button>
      )}
      <IconButton small icon={Search} label="Search the terminal" onClick={() => findIn(connection)} />
      <IconButton
        small
        icon={Unplug}
        label="Release the port"
        disabled={!holdsPort}
        onClick={() => attempt(() => release(connection))}
      />
      <Menu
        small
        iconOnly
        label="Terminal menu"
        items={[...sendingOperations(status), ...displayOperations(status), deviceFiles]}
      />
    </>
  );
}

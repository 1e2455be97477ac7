import { Download, FileQuestion } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { FileEntry, Preview } from '#shared/model/files';
import { useConnectionId } from '../state/connection';
import { useLoad } from '../state/load';
import { Button } from '../ui/button';
import { Raw } from '../ui/card';
import { Detail } from '../ui/detail';
import { Facts } from '../ui/facts';
import { Notice } from '../ui/notice';
import { SiteTable } from '../ui/site-table';
import { Await, Empty } from '../ui/states';
import { attempt } from '../ui/toast';
import { previewRemote, saveRemote } from './operations';

function Content({ facts = [], tables = [], text, cut }: Preview): ReactNode {
  const explained = facts.length + tables.length > 0;
  return (
    <>
      {cut && <Notice tone="warning">Only the start is shown. Save the file to have all of it.</Notice>}
      {facts.length > 0 && <Facts facts={facts} />}
      {tables.map((table) => (
        <SiteTable key={table.id} table={table} />
      ))}
      {explained && text && (
        <details>
          <summary>As text</summary>
          <Raw>{text}</Raw>
        </details>
      )}
      {!explained && text && <Raw>{text}</Raw>}
      {!explained && !text && <Empty icon={FileQuestion} title={text === null ? 'It is not text' : 'It is empty'} />}
    </>
  );
}

export function FilePreview({ entry, onClose }: { entry: FileEntry; onClose(): void }): ReactNode {
  const connection = useConnectionId();
  const { path, name, summary } = entry;
  const preview = useLoad((signal) => previewRemote(connection, path, signal), path);
  const failed = preview.kind === 'ready' && preview.value === null;
  useEffect(() => void (failed && onClose()), [failed, onClose]);
  const save = (
    <Button small icon={Download} onClick={() => attempt(() => saveRemote(connection, path))}>
      Save
    </Button>
  );
  return (
    <Detail label="File" title={summary ? `${summary} (${name})` : name} tools={save} onClose={onClose}>
      <Await loaded={preview} label={`Reading ${name}…`}>
        {(value) => value && <Content {...value} />}
      </Await>
    </Detail>
  );
}

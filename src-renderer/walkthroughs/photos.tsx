import { Camera, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { walkthroughsApi } from '#shared/api/walkthroughs';
import type { Photo, StepRecord } from '#shared/model/run';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { chooseFile, readFile, uploadFile } from '../state/files';
import { useLoad, useTask } from '../state/load';
import { Button, IconButton } from '../ui/button';
import { ProblemNotice } from '../ui/notice';
import { Await } from '../ui/states';
import { attempt } from '../ui/toast';

function Thumbnail({ stepKey, photo: { file, caption } }: { stepKey: string; photo: Photo }): ReactNode {
  const which = { connection: useConnectionId(), key: stepKey, photo: file };
  const loaded = useLoad(async () => URL.createObjectURL(await readFile(await api(walkthroughsApi.photo, which))));
  const address = loaded.kind === 'ready' ? loaded.value : undefined;
  useEffect(() => (address ? () => URL.revokeObjectURL(address) : undefined), [address]);
  const remove = (): unknown => attempt(() => api(walkthroughsApi.removePhoto, which));
  return (
    <div className="walkthrough-photo row">
      <Await loaded={loaded}>{(source) => <img src={source} alt={caption} />}</Await>
      <IconButton small icon={Trash2} label="Remove the photo" onClick={remove} />
    </div>
  );
}

/** Any step may have photos. `wanted` says what one that needs a photo is to show. */
export function Photos({ record, wanted }: { record: StepRecord; wanted: string | undefined }): ReactNode {
  const connection = useConnectionId();
  const add = useTask(async () => {
    const file = await chooseFile('image/jpeg,image/png,image/webp');
    if (file) await api(walkthroughsApi.addPhoto, { connection, key: record.key, file: await uploadFile(file) });
  });
  return (
    <>
      {wanted && <strong>{wanted}</strong>}
      <div className="row wrap">
        {record.photos.map((photo) => (
          <Thumbnail key={photo.file} stepKey={record.key} photo={photo} />
        ))}
        <Button
          small={!wanted}
          variant={wanted ? 'plain' : 'quiet'}
          icon={Camera}
          busy={add.busy}
          onClick={() => add.run()}
        >
          Add a photo
        </Button>
      </div>
      {add.problem && <ProblemNotice problem={add.problem} />}
    </>
  );
}

import './visits.css';
import { Download, FileDown, ImagePlus, PenLine, Printer } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { z } from 'zod';
import { MOST_NAME_LENGTH, visitsApi } from '#shared/api/visits';
import { param, text } from '#shared/catalog/values';
import { SIGNERS, type Signer } from '#shared/model/certificate';
import type { FileRef } from '#shared/model/job';
import { siteOf } from '#shared/model/visit';
import { api, IN_ELECTRON } from '../state/api';
import { chooseFile, readFile, saveAsPdf, saveFile, uploadFile } from '../state/files';
import { useLoad, useTask } from '../state/load';
import { preference } from '../state/preferences';
import { askValues, openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { ProblemNotice } from '../ui/notice';
import { Await } from '../ui/states';
import { Segmented } from '../ui/tabs';
import { Signing } from './signing';

const usualTechnician = preference('visits.technician', z.string(), '');

function Preview({ file, page }: { file: FileRef; page: string }): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const print = (): void => {
    // A browser names its PDF after the page, not the frame.
    const { title } = document;
    document.title = file.name.replace(/\.html$/, '');
    frame.current?.contentWindow?.print();
    document.title = title;
  };
  return (
    <>
      {/* No script runs in it. The two permissions are what printing it from here takes. */}
      <iframe
        ref={frame}
        className="report-frame"
        title="Report"
        sandbox="allow-same-origin allow-modals"
        srcDoc={page}
      />
      <div className="buttons">
        <Button icon={Download} onClick={() => saveFile(file)}>
          Save as HTML
        </Button>
        <Button variant={IN_ELECTRON ? undefined : 'primary'} icon={Printer} onClick={print}>
          {IN_ELECTRON ? 'Print…' : 'Print, or save as PDF'}
        </Button>
        {IN_ELECTRON && (
          <Button variant="primary" icon={FileDown} onClick={() => saveAsPdf(file)}>
            Save as PDF
          </Button>
        )}
      </div>
    </>
  );
}

const DOCUMENTS = [
  { value: 'certificate', label: 'Certificate' },
  { value: 'report', label: 'Whole report' },
];

async function chooseLogo(): Promise<void> {
  const file = await chooseFile('.png,.jpg,.jpeg,.webp');
  if (file) await api(visitsApi.letterhead, { logo: await uploadFile(file) });
}

function ReportDialog({ visit, onClose }: { visit: string; onClose(): void }): ReactNode {
  const [shown, setShown] = useState('certificate');
  const [signer, setSigner] = useState<Signer>();
  const made = useLoad(async (signal) => {
    const { file, digest } =
      shown === 'certificate'
        ? await api(visitsApi.certificate, { visit }, signal)
        : { file: await api(visitsApi.report, { visit }, signal), digest: undefined };
    const [{ technician }, { logo }] = [await api(visitsApi.read, { visit }), await api(visitsApi.letterhead, {})];
    return { file, digest, technician, logo, page: await (await readFile(file)).text() };
  }, shown);
  const { digest, technician = '', logo } = made.kind === 'ready' ? made.value : {};
  const changeLogo = useTask((change: () => Promise<unknown>) => change().then(made.reload));
  return (
    <Dialog whole title="Report" onClose={onClose}>
      <div className="row wrap">
        <Segmented label="Document" tabs={DOCUMENTS} value={shown} onChange={setShown} />
        <span className="grow" />
        {digest && (
          <>
            <Button variant="quiet" icon={ImagePlus} onClick={() => changeLogo.run(chooseLogo)}>
              {logo ? 'Change the logo…' : 'Add a logo…'}
            </Button>
            {logo && (
              <Button variant="quiet" onClick={() => changeLogo.run(() => api(visitsApi.letterhead, { logo: null }))}>
                Remove the logo
              </Button>
            )}
            {SIGNERS.map((who) => (
              <Button key={who} icon={PenLine} onClick={() => setSigner(who)}>
                Sign as {who}…
              </Button>
            ))}
          </>
        )}
      </div>
      {changeLogo.problem && <ProblemNotice problem={changeLogo.problem} />}
      <Await loaded={made} label={`Making the ${shown}…`}>
        {({ file, page }) => <Preview file={file} page={page} />}
      </Await>
      {signer && digest && (
        <Signing
          visit={visit}
          digest={digest}
          signer={signer}
          usualName={signer === 'technician' ? technician : ''}
          onClose={() => {
            setSigner(undefined);
            made.reload();
          }}
        />
      )}
    </Dialog>
  );
}

/** Asks for what no device knows, then shows the certificate, with the whole report beside it. */
export async function showReport(visit: string): Promise<void> {
  const [known, letterhead] = [await api(visitsApi.read, { visit }), await api(visitsApi.letterhead, {})];
  const name = text({ maxLength: MOST_NAME_LENGTH });
  const named = await askValues({
    title: 'Make the report',
    params: [
      param('site', 'Site', name, { initial: siteOf(known) }),
      param('customer', 'Customer', name, { initial: known.customer, optional: true }),
      param('workOrder', 'Work order', name, { initial: known.workOrder, optional: true }),
      param('technician', 'Technician', name, { initial: known.technician || usualTechnician.get(), optional: true }),
      param('company', 'Your company', name, { initial: letterhead.company, optional: true }),
    ],
    submit: 'Show the report',
    async onSubmit({ site, technician = '', customer, workOrder, company = '' }) {
      await api(visitsApi.label, { visit, site: site === known.title ? '' : site, technician, customer, workOrder });
      if (company !== letterhead.company) await api(visitsApi.letterhead, { company });
      // A colleague's visit comes with their name.
      if (technician && technician !== known.technician) usualTechnician.set(technician);
    },
  });
  if (named) await openDialog((close) => <ReportDialog visit={visit} onClose={close} />);
}

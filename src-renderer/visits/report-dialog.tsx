import './visits.css';
import { Download, FileDown, Printer } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { z } from 'zod';
import { MOST_NAME_LENGTH, visitsApi } from '#shared/api/visits';
import { param, text } from '#shared/catalog/values';
import type { FileRef } from '#shared/model/job';
import { siteOf } from '#shared/model/visit';
import { api, IN_ELECTRON } from '../state/api';
import { readFile, saveAsPdf, saveFile } from '../state/files';
import { useLoad } from '../state/load';
import { preference } from '../state/preferences';
import { askValues, openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Await } from '../ui/states';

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

function ReportDialog({ visit, onClose }: { visit: string; onClose(): void }): ReactNode {
  const report = useLoad(async (signal) => {
    const file = await api(visitsApi.report, { visit }, signal);
    return { file, page: await (await readFile(file)).text() };
  });
  return (
    <Dialog whole title="Report" onClose={onClose}>
      <Await loaded={report} label="Making the report…">
        {(made) => <Preview {...made} />}
      </Await>
    </Dialog>
  );
}

/** Asks for the two things that no device knows, then shows the report. */
export async function showReport(visit: string): Promise<void> {
  const known = await api(visitsApi.read, { visit });
  const name = text({ maxLength: MOST_NAME_LENGTH });
  const named = await askValues({
    title: 'Make the report',
    params: [
      param('site', 'Site', name, { initial: siteOf(known) }),
      param('technician', 'Technician', name, { initial: known.technician || usualTechnician.get(), optional: true }),
    ],
    submit: 'Show the report',
    async onSubmit({ site, technician = '' }) {
      await api(visitsApi.label, { visit, site: site === known.title ? '' : site, technician });
      // A colleague's visit comes with their name.
      if (technician && technician !== known.technician) usualTechnician.set(technician);
    },
  });
  if (named) await openDialog((close) => <ReportDialog visit={visit} onClose={close} />);
}

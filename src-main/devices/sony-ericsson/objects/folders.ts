// A phone lists nothing over AT+CPROT, so these are the manual's own paths ("OBEX Formats").
import type { FileEntry, Folder } from '#shared/model/files';
import { badInput } from '#shared/problem';

type Listed = [path: string, summary: string, only?: FileEntry['only']];

function folder(path: string, files: Listed[], more: Partial<Folder> = {}): Folder {
  const entries = files.map(([file, summary, only]): FileEntry => {
    const name = path === '' ? file : file.slice(path.length + 1);
    return { path: file, name, kind: /\.\w+$/.test(file) ? 'file' : 'folder', summary, only };
  });
  return { path, parent: '', entries, takesFiles: false, ...more };
}

function store(path: string, extension: string, entry: string, ...own: Listed[]): Folder {
  return folder(path, [
    ...own,
    [`${path}/info.log`, 'How many entries, and room for how many', 'get'],
    [`${path}/luid/cc.log`, 'Change counter', 'get'],
    [`${path}/luid/0.log`, 'Change log', 'get'],
    [`${path}/luid/.${extension}`, `Send a file here to add ${entry}`, 'put'],
  ]);
}

const FOLDERS = [
  folder(
    '',
    [
      ['telecom/devinfo.txt', 'Device information', 'get'],
      ['telecom/pb.vcf', 'Phone book'],
      ['telecom/cal.vcs', 'Calendar'],
      ['telecom/rtc.txt', 'Clock'],
      ['telecom/pb', 'More of the phone book'],
      ['telecom/cal', 'More of the calendar'],
    ],
    { parent: null, takesFiles: true, note: 'A new file goes to the phone’s inbox, which cannot be listed.' },
  ),
  store('telecom/pb', 'vcf', 'a contact', ['telecom/pb/0.vcf', 'Own business card']),
  store('telecom/cal', 'vcs', 'an entry'),
];

export function folderAt(path = ''): Folder {
  const wanted = path
    .toLowerCase()
    .replace(/^\/|\/$/g, '')
    .replace(/^telecom$/, '');
  const found = FOLDERS.find((each) => each.path === wanted);
  if (!found) throw badInput(`The phone has no folder ${path}.`, 'Its folders are telecom/pb and telecom/cal.');
  return found;
}

/** What is lost by writing to a path, and the object that shows whether the write took. */
export function targetAt(path: string): { loss?: string; shownBy?: string } {
  const [, name, rest] = /^telecom\/(pb|cal|rtc)([./].*)$/i.exec(path) ?? [];
  if (!name || !rest) return {};
  if (name.toLowerCase() === 'rtc') return { loss: 'The phone’s clock is set to the time in the file.', shownBy: path };
  const [, extension] = /^\/luid\/(\.\w+)$/i.exec(rest) ?? [];
  if (extension) return { shownBy: `telecom/${name}${extension}` };
  const book = name.toLowerCase() === 'pb' ? 'phone book' : 'calendar';
  const loss = rest.startsWith('.')
    ? `The phone’s whole ${book} may be replaced by the file. Save it first to keep a copy.`
    : `That entry of the ${book} is replaced.`;
  return { loss, shownBy: path };
}

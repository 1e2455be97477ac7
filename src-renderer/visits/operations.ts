import { MOST_NOTE_LENGTH, MOST_STRUCK_LENGTH, visitsApi } from '#shared/api/visits';
import { param, text } from '#shared/catalog/values';
import { counted, formatDate, formatTime } from '#shared/format';
import { type Note, siteOf, type Visit } from '#shared/model/visit';
import { badInput } from '#shared/problem';
import { api } from '../state/api';
import { chooseFile, saveFile, uploadFile } from '../state/files';
import { askValues, confirm } from '../ui/ask';
import { toast } from '../ui/toast';

/** "2026-03-02 14:05". */
export const momentOf = (at: number): string => `${formatDate(at)} ${formatTime(at).slice(0, 5)}`;

export async function addNote(visit: string): Promise<void> {
  const added = await askValues({
    title: 'Add a note',
    text: 'It is kept with the visit and printed in its report. Leave passwords out.',
    params: [param('text', 'Note', text({ multiline: true, maxLength: MOST_NOTE_LENGTH }))],
    submit: 'Add',
    onSubmit: (values) => api(visitsApi.addNote, { visit, text: values.text ?? '' }),
  });
  if (added) toast('The note is in the visit.');
}

export async function removeNote(visit: string, note: Note): Promise<void> {
  const question = { title: 'Delete this note?', consequence: note.text.slice(0, 300), proceed: 'Delete' };
  if (await confirm(question)) await api(visitsApi.removeNote, { visit, note: note.id });
}

/** False if the person gives up. */
export async function strikeText(visit: string): Promise<boolean> {
  const struck = await askValues({
    title: 'Strike text from this visit',
    text: 'It goes from the capture, traffic, panels, notes and report for good, and the visit will say that text was struck. Photos, and copies that you have already saved, stay as they are.',
    params: [
      param('text', 'Text to strike, one passage a line', text({ multiline: true, maxLength: MOST_STRUCK_LENGTH })),
    ],
    submit: 'Strike for good',
    async onSubmit(values) {
      const { places } = await api(visitsApi.strike, { visit, text: values.text ?? '' });
      if (places === 0)
        throw badInput('The visit does not hold that text, so nothing was struck.', 'Check its spelling.');
      toast(`Struck from ${counted(places, 'place')}.`);
    },
  });
  return Boolean(struck);
}

export async function exportVisit(visit: string): Promise<void> {
  await saveFile(await api(visitsApi.export, { visit }));
}

/** Null if the person chooses no file. */
export async function importVisit(): Promise<Visit | null> {
  const chosen = await chooseFile('.zip');
  return chosen && api(visitsApi.import, { file: await uploadFile(chosen) });
}

/** A visit that cannot be read is known only by its id. */
export async function removeVisit(visit: Visit | string): Promise<void> {
  const [id, called] =
    typeof visit === 'string' ? [visit, visit] : [visit.id, `${siteOf(visit)}, ${momentOf(visit.startedAt)}`];
  const consequence = `${called}: its capture, notes and photos cannot be brought back.`;
  if (await confirm({ title: 'Delete this visit?', consequence, proceed: 'Delete' })) {
    await api(visitsApi.remove, { visit: id });
  }
}

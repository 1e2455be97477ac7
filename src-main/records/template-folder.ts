import { join } from 'node:path';
import { type ParsedRecord, parseJoined } from '../protocols/textfsm/parse';
import { readTemplate, type Template } from '../protocols/textfsm/template';
import { TemplateIndex } from '../protocols/textfsm/template-index';
import { readTextFile } from './text-file';

const MAX_TEMPLATE_BYTES = 1024 * 1024;

export async function readTemplateFile(path: string, name: string = path): Promise<Template> {
  return readTemplate(await readTextFile(path, { name, maxBytes: MAX_TEMPLATE_BYTES }), name);
}

/** A folder of TextFSM templates with its `index`. Each template is read when it is first needed. */
export class TemplateFolder {
  readonly #templates = new Map<string, Template>();

  private constructor(
    private readonly folder: string,
    readonly index: TemplateIndex,
  ) {}

  static async open(folder: string): Promise<TemplateFolder> {
    const path = join(folder, 'index');
    return new TemplateFolder(
      folder,
      new TemplateIndex(await readTextFile(path, { maxBytes: MAX_TEMPLATE_BYTES }), path),
    );
  }

  /** Undefined where the index has no template for the command. */
  async parse(platform: string, command: string, output: string): Promise<ParsedRecord[] | undefined> {
    const files = this.index.filesFor(platform, command.trim().replace(/\s+/g, ' '));
    return files && parseJoined(await Promise.all(files.map((file) => this.#template(file))), output);
  }

  async #template(file: string): Promise<Template> {
    const template = this.#templates.get(file) ?? (await readTemplateFile(join(this.folder, file), file));
    this.#templates.set(file, template);
    return template;
  }
}

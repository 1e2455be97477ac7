import { MASK } from '#shared/catalog/secrets';
import { badInput } from '#shared/problem';

const LEAST_LENGTH = 3;

/** The files' own vocabulary, without which a visit would not open: keys, and the words that some keys choose from. */
const OWN_KEY = /^[a-z][A-Za-z/-]*$/;
const OWN_WORD = /^[a-z\d][A-Za-z\d-]*$/;
const CHOOSES = new Set(
  'format type kind device origin state severity outcome verdict tone risk panel panels metric grade on'.split(' '),
);
const NAMES_A_FILE_OR_ZONE = new Set(['file', 'timeZone']);

/** What is to be struck, a passage to a line, whatever the case of its letters. It counts the places that it finds. */
export class Passages {
  places = 0;
  /** Each as text, and as wire text, which holds UTF-8 one byte to a character. */
  readonly spellings: string[];
  readonly #pattern: RegExp;

  constructor(text: string) {
    const passages = text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
    if (passages.length === 0) throw badInput('There is no text to strike.', 'Give the passage as the visit has it.');
    if (passages.some((passage) => passage.length < LEAST_LENGTH || /^[*•\s]+$/.test(passage))) {
      const why = `A passage needs at least ${LEAST_LENGTH} characters, and more than a mask.`;
      throw badInput(why, 'Give more of it. Nothing was struck.');
    }
    const spellings = passages.flatMap((passage) => [passage, Buffer.from(passage).toString('latin1')]);
    this.spellings = [...new Set(spellings)].sort((one, other) => other.length - one.length);
    const inJson = this.spellings.map((spelling) => JSON.stringify(spelling).slice(1, -1));
    const sources = [...inJson, ...this.spellings].map((each) => each.replace(/[^\w\s\x80-\uffff]/g, '\\$&'));
    this.#pattern = new RegExp([...new Set(sources)].join('|'), 'gi');
  }

  /** JSON less the passages. Text that is damaged is struck as it stands. */
  fromJson(json: string, indent?: number): string {
    if (json.search(this.#pattern) < 0) return json;
    let value: unknown;
    try {
      value = JSON.parse(json);
    } catch {
      return this.#fromText(json);
    }
    return JSON.stringify(this.#from(value, '', false), null, indent) + (/\n$/.exec(json)?.[0] ?? '');
  }

  #fromText(text: string): string {
    return text.replace(this.#pattern, () => {
      this.places++;
      return MASK;
    });
  }

  #fromKey(key: string): string {
    return OWN_KEY.test(key) ? key : this.#fromText(key);
  }

  /** `decoded` is inside a reply's data, which is all the device's own. */
  #from(value: unknown, key: string, decoded: boolean): unknown {
    if (typeof value === 'number') return decoded && this.#fromText(String(value)) !== String(value) ? null : value;
    if (typeof value === 'string') {
      const own = NAMES_A_FILE_OR_ZONE.has(key) || (CHOOSES.has(key) && OWN_WORD.test(value));
      return own && !decoded ? value : this.#fromText(value);
    }
    if (Array.isArray(value)) {
      return value.map((item) => (key === 'patch' ? this.#fromStep(item) : this.#from(item, key, decoded)));
    }
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(value).map(([name, inner]) => [
      this.#fromKey(name),
      // A run's id is in the names of its photos.
      key === 'run' && name === 'id' ? inner : this.#from(inner, name, decoded || name === 'data'),
    ]);
    return Object.fromEntries(entries);
  }

  /** A step of a patch is a path of keys, and a value under the last of them. */
  #fromStep(step: unknown): unknown {
    if (!Array.isArray(step) || !Array.isArray(step[0])) return this.#from(step, '', false);
    const [path, ...value]: [unknown[], ...unknown[]] = [step[0], ...step.slice(1)];
    const key = String(path.findLast((each) => typeof each === 'string') ?? '');
    return [
      path.map((each) => (typeof each === 'string' ? this.#fromKey(each) : each)),
      ...value.map((each) => this.#from(each, key, false)),
    ];
  }
}

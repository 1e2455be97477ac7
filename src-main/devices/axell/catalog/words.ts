const WORD = /\s*(?:"([^"]*)"(?=\s|$)|(\S+))/y;

/** A reply line, read from left to right. A quoted string is one word. */
export class Words {
  /** How far the line has been read. Set it back to try another layout. */
  at = 0;

  constructor(private readonly line: string) {}

  get ended(): boolean {
    return this.ahead === '';
  }

  /** What has not been read yet. */
  get ahead(): string {
    return this.line.slice(this.at).trim();
  }

  next(): string | undefined {
    WORD.lastIndex = this.at;
    const match = WORD.exec(this.line);
    if (!match) return undefined;
    this.at = WORD.lastIndex;
    return match[1] ?? match[2];
  }

  /** Passes over `text`, which is what `ahead` starts with. */
  skip(text: string): void {
    this.at = this.line.indexOf(text, this.at) + text.length;
  }

  rest(): string {
    const rest = this.ahead;
    this.at = this.line.length;
    return rest;
  }
}

/** `HHMMSS` as `04:08:20`. */
export function timeOf(word: string): string | undefined {
  return /^([01]\d|2[0-3])([0-5]\d)([0-5]\d)$/.exec(word)?.slice(1).join(':');
}

/** `DDMMYY` as `2005-10-18`. The controller's calendar starts in 1970. */
export function dateOf(word: string): string | undefined {
  const [, day, month, year] = /^(\d\d)(\d\d)(\d\d)$/.exec(word) ?? [];
  if (!year) return undefined;
  const date = `${Number(year) >= 70 ? 19 : 20}${year}-${month}-${day}`;
  return new Date(date).toJSON()?.startsWith(date) ? date : undefined;
}

/** The device's clock, with no zone: `2005-10-18T04:08:20`. */
export function momentOf(time: string, date: string): string | undefined {
  const [day, hour] = [dateOf(date), timeOf(time)];
  return day && hour && `${day}T${hour}`;
}

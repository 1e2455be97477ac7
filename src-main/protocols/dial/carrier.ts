const NO_CARRIER = '\nNO CARRIER\r';

/** Spots the modem's NO CARRIER among the far end's data, however it is cut into pieces. */
export class CarrierWatch {
  /** The end of what has been read, as far as it could be the start of that line. */
  #tail = '\n';

  /** The line may be on its way: a letter of it has come. */
  get suspicious(): boolean {
    return this.#tail.length > 1;
  }

  /** How much of `text` goes up to the end of such a line. Undefined if none ends in it. */
  read(text: string): number | undefined {
    const heard = this.#tail + text;
    const found = /[\r\n]NO CARRIER[\r\n]/.exec(heard);
    const end = found ? found.index + NO_CARRIER.length - this.#tail.length : undefined;
    const lineStart = Math.max(heard.lastIndexOf('\r'), heard.lastIndexOf('\n'));
    const open = lineStart < 0 ? undefined : `\n${heard.slice(lineStart + 1, lineStart + 1 + NO_CARRIER.length)}`;
    this.#tail = found ? '\n' : open && NO_CARRIER.startsWith(open) ? open : '';
    return end;
  }
}

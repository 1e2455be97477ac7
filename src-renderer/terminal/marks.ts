// Highlights are laid over the rows in sight. So a new rule marks old text too, and the device's own colours, copying
// and search are left as they are.
import type { IBufferLine, Terminal } from '@xterm/xterm';
import type { Matcher } from './rules';

/** A screenful in one frame cannot be read, and painting its marks halves the speed. They wait for this much calm. */
const CALM_MS = 150;

interface Mark {
  tone: string;
  row: number;
  from: number;
  to: number;
}

export class Marks {
  readonly #layer = Object.assign(document.createElement('div'), { className: 'terminal-marks' });
  #matcher: Matcher | undefined;
  #drawn = '';
  #linesInFrame = 0;
  #flood: number | undefined;

  /** The terminal must be open. */
  constructor(private readonly terminal: Terminal) {
    terminal.element?.querySelector('.xterm-screen')?.append(this.#layer);
    terminal.onLineFeed(() => this.#linesInFrame++);
    terminal.onRender(() => this.#frame());
  }

  show(matcher: Matcher | undefined): void {
    this.#matcher = matcher;
    this.#draw();
  }

  stop(): void {
    clearTimeout(this.#flood);
  }

  #frame(): void {
    if (this.#linesInFrame > this.terminal.rows) {
      clearTimeout(this.#flood);
      this.#flood = window.setTimeout(() => {
        this.#flood = undefined;
        // On a busy laptop, frames can be further apart than that.
        this.#frame();
      }, CALM_MS);
    }
    this.#linesInFrame = 0;
    this.#draw();
  }

  #draw(): void {
    const { rows, cols } = this.terminal;
    const marks = this.#matcher && this.#flood === undefined ? this.#find(this.#matcher) : [];
    const drawn = JSON.stringify([rows, cols, marks]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    this.#layer.style.gridTemplate = `repeat(${rows}, 1fr) / repeat(${cols}, 1fr)`;
    this.#layer.replaceChildren(
      ...marks.map(({ tone, row, from, to }) => {
        const box = document.createElement('i');
        box.dataset.tone = tone;
        box.style.gridArea = `${row + 1} / ${from + 1} / auto / ${to + 1}`;
        return box;
      }),
    );
  }

  #find(matcher: Matcher): Mark[] {
    const { rows, cols, buffer } = this.terminal;
    const lineAt = (row: number): IBufferLine | undefined => buffer.active.getLine(buffer.active.viewportY + row);
    const pieces: { row: number; line: IBufferLine; start: number; length: number }[] = [];
    let text = '';
    // With a row on either side, for a word that wraps in from out of sight.
    for (let row = buffer.active.viewportY > 0 ? -1 : 0; row <= rows; row++) {
      const line = buffer.active.viewportY + row < buffer.active.length ? lineAt(row) : undefined;
      if (!line) continue;
      if (!line.isWrapped) text += '\n';
      const piece = line.translateToString(false, 0, cols);
      if (row >= 0 && row < rows) pieces.push({ row, line, start: text.length, length: piece.length });
      text += piece;
    }
    return matcher(text)
      .filter(({ rule }) => rule.mark !== 'none')
      .flatMap(({ rule, start, end }) =>
        pieces
          .filter((piece) => piece.start < end && piece.start + piece.length > start)
          .map(({ row, line, start: first, length }) => {
            const plain = !/[^ -~]/.test(text.slice(first, first + length));
            const column = (at: number): number => (plain ? at : columnOf(line, at));
            return {
              tone: rule.mark,
              row,
              from: column(Math.max(0, start - first)),
              to: column(Math.min(length, end - first)),
            };
          }),
      );
  }
}

/** A wide character takes two cells, and an accent none. */
function columnOf(line: IBufferLine, index: number): number {
  let column = 0;
  for (let length = 0; length < index && column < line.length; ) {
    const cell = line.getCell(column);
    length += cell?.getChars().length || 1;
    column += cell?.getWidth() || 1;
  }
  return column;
}

/** A file's name, if it has one, and its content. */
export interface SourceText {
  readonly name: string | undefined;
  readonly text: string;
}

/** How many of `count` items come before the first that fails `test`, which must be monotonic. */
export function countWhile(count: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Turns offsets into lines and columns in logarithmic time, however long a line is. */
export class Lines {
  private readonly starts = [0];
  /** Where the second halves of surrogate pairs stand. They take no column. */
  private readonly tails: number[] = [];
  /** The line that was found last. A gate that compares lines mostly asks for it again. */
  private recent = 1;

  constructor(text: string) {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) this.starts.push(at + 1);
      else if (code >= 0xd800 && (text.codePointAt(at) ?? 0) > 0xffff) this.tails.push(at + 1);
    }
  }

  startOf(line: number): number {
    return this.starts[line - 1];
  }

  lineAt(offset: number): number {
    const { starts, recent } = this;
    if (starts[recent - 1] <= offset && recent < starts.length && offset < starts[recent])
      return recent;
    return (this.recent = this.search(offset));
  }

  position(offset: number): { line: number; column: number } {
    const line = this.lineAt(offset);
    const start = this.startOf(line);
    return { line, column: offset - start + 1 - (this.tailsUpTo(offset) - this.tailsUpTo(start)) };
  }

  /** This is not inside `lineAt`, because a closure there would make every call allocate. */
  private search(offset: number): number {
    return countWhile(this.starts.length, (index) => this.starts[index] <= offset);
  }

  private tailsUpTo(offset: number): number {
    return countWhile(this.tails.length, (index) => this.tails[index] <= offset);
  }
}

const indexes = new WeakMap<SourceText, Lines>();

export function linesOf(file: SourceText): Lines {
  let lines = indexes.get(file);
  if (lines === undefined) indexes.set(file, (lines = new Lines(file.text)));
  return lines;
}

import type { CstNode, IToken } from "chevrotain";

export function isCstNode(value: unknown): value is CstNode {
  return typeof value === "object" && value !== null && "children" in value && "name" in value;
}

/** A node or a token of a CST, with what has been worked out about its place. */
export class Draft {
  /** By label, in the order in which the parser first met each label. A token has none. */
  readonly lists: Draft[][] = [];
  /** The same parts in one list, which is later put in source order. */
  parts: Draft[] = [];
  /** Where its text is. A part without text gets a place only once its neighbours are known. */
  start = NaN;
  end = NaN;
  /** Whether it has text. */
  isWritten = false;
  /** The offset that the CST gives for a part without text, if it gives one. */
  hint: number | undefined = undefined;

  constructor(
    readonly element: CstNode | IToken,
    readonly label: string,
  ) {}

  /** Orders the parts whose place is known. One without text comes before the text at its offset. */
  get rank(): number | undefined {
    return this.isWritten ? this.start + 0.5 : this.hint;
  }
}

/** The drafts of a whole CST, each after its parent. */
export function draftsOf(root: CstNode): Draft[] {
  const drafts = [new Draft(root, "")];
  for (const { element, lists, parts } of drafts) {
    for (const [label, elements] of isCstNode(element) ? Object.entries(element.children) : []) {
      const list = elements.map((each) => new Draft(each, label));
      if (list.length > 0) lists.push(list);
      for (const draft of list) {
        parts.push(draft);
        drafts.push(draft);
      }
    }
  }
  for (const draft of drafts.toReversed()) measure(draft);
  return drafts;
}

/** Chevrotain writes an unknown offset as NaN or -1, and some parsers leave it out. */
function known(offset: number | undefined): number | undefined {
  return typeof offset === "number" && offset >= 0 ? offset : undefined;
}

function measure(draft: Draft): void {
  const { element } = draft;
  if (!isCstNode(element)) {
    const { image, startOffset, endOffset, isInsertedInRecovery } = element;
    const start = isInsertedInRecovery ? undefined : known(startOffset);
    // A token that ends before it starts has no text, whatever its image says.
    if (start === undefined || !image || (known(endOffset) ?? start) < start) draft.hint = start;
    else Object.assign(draft, { start, end: start + image.length, isWritten: true });
    return;
  }
  // The extent of a node comes from its tokens, because its own location is not always tracked.
  for (const part of draft.parts) {
    if (part.isWritten) {
      draft.start = draft.isWritten ? Math.min(draft.start, part.start) : part.start;
      draft.end = draft.isWritten ? Math.max(draft.end, part.end) : part.end;
      draft.isWritten = true;
    }
    draft.hint ??= part.hint;
  }
  draft.hint ??= known(element.location?.startOffset);
}

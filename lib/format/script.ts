import { errorRule } from "../grammar/rules-of.js";
import { fixedTextOf } from "../model/token-types.js";
import { isNode } from "../tree/guards.js";
import type { Node, Token } from "../tree/types.js";
import { isLineEnd, runsToLineEnd, SkippedComments } from "./trivia.js";

/**
 * One thing that the source has, other than white space. An error node is one item. So is a mark
 * that recovery found `missing`, which a handler may write as a string, but must not be made up.
 */
export interface Item {
  readonly kind: "token" | "comment" | "error" | "missing";
  readonly text: string;
  readonly start: number;
  /** The white space before it. */
  readonly space: string;
  /** How many line ends that has. */
  readonly breaks: number;
  /** The length of the indentation of the line that it starts on. */
  readonly margin: number;
  /** Whether nothing may follow it on its line. */
  endsLine: boolean;
  /** Whether it is a token that ends a node of several parts, as the keyword `end` does. */
  readonly closes: boolean;
  /** Whether it is the first of a line whose start a token source has marked with an empty token. */
  startsLine: boolean;
}

/** Thrown for a place at which the text cannot be formatted without changing what it says. */
export class Unformattable extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

export function breaksIn(space: string): number {
  return space === "" || space === " " ? 0 : (space.match(/\r\n?|\n/g)?.length ?? 0);
}

/** The source of a node as a flat list. A whole tree also has the comments before and after it. */
export class Script {
  readonly items: Item[] = [];
  readonly indexOf = new Map<Token | Node, number>();
  /** The white space after the last item. */
  readonly finalSpace: string;
  /** Whether a token source has put in empty tokens, as it does where indentation has a meaning. */
  hasEmptyTokens = false;
  private readonly text: string;
  private readonly comments: readonly Token[];
  private readonly skipped: SkippedComments;
  private nextComment = 0;
  /** The last item that the source has. */
  private last: Item | undefined;
  private isAfterEmptyToken = false;
  /** The end of the last item. */
  private end: number;
  /** How far the source has been searched for comments. */
  private searched: number;

  constructor(readonly root: Node) {
    const { source, parent, location } = root;
    this.text = source.text;
    this.comments = source.comments;
    this.skipped = new SkippedComments(source);
    this.end = this.searched = parent ? location.startOffset : 0;
    const pending: [Node | Token, boolean][] = [[root, false]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [part, closes] = next;
      if (!isNode(part)) this.addToken(part, closes);
      else if (part.rule === errorRule) this.addPart(part, part.location.startOffset, false);
      else {
        const { children } = part;
        for (let at = children.length - 1; at >= 0; at--)
          pending.push([children[at], at > 0 && at === children.length - 1]);
      }
    }
    if (parent === undefined) this.addComments(this.text.length);
    this.finalSpace = this.text.slice(this.end, this.searched);
  }

  private addToken(token: Token, closes: boolean): void {
    const { image, startOffset } = token;
    if (image === "") {
      if (token.isInsertedInRecovery) this.addMissing(fixedTextOf(token.tokenType));
      else this.hasEmptyTokens = this.isAfterEmptyToken = true;
    } else if (startOffset < this.searched || !this.text.startsWith(image, startOffset)) {
      const message = "The text after this was made by a preprocessor, and cannot be formatted";
      throw new Unformattable(this.end, message);
    } else if (!isLineEnd(token.tokenType, image)) {
      this.addPart(token, startOffset, closes);
    }
  }

  private addMissing(text: string | undefined): void {
    if (text === undefined) return;
    const { end: start, last: { margin } = { margin: 0 } } = this;
    const flags = { endsLine: false, closes: false, startsLine: false };
    this.items.push({ kind: "missing", text, start, space: "", breaks: 0, margin, ...flags });
  }

  private addPart(part: Token | Node, start: number, closes: boolean): void {
    const { text } = part;
    const kind = isNode(part) ? "error" : "token";
    // The line ends at the edges of an error node are laid out like any others.
    const kept = kind === "error" ? text.trim() : text;
    if (kept === "") return;
    const from = start + text.indexOf(kept);
    const { end } = this;
    this.addComments(from);
    this.indexOf.set(part, this.items.length);
    this.add(kind, from, from + kept.length, false, closes);
    if (this.isAfterEmptyToken)
      this.items[this.items.length - 1].startsLine = breaksIn(this.text.slice(end, from)) > 0;
    this.isAfterEmptyToken = false;
    this.searched = this.end;
  }

  private addComments(until: number): void {
    const addSkipped = (to: number): void => {
      if (to === this.searched) return;
      for (const { start, end, endsLine } of this.skipped.between(this.searched, to))
        this.add("comment", start, end, endsLine);
      this.searched = to;
    };
    for (; this.nextComment < this.comments.length; this.nextComment++) {
      const { startOffset, image, tokenType } = this.comments[this.nextComment];
      if (startOffset >= until) break;
      if (startOffset < this.searched || image.trim() === "") continue;
      addSkipped(startOffset);
      const start = startOffset + image.length - image.trimStart().length;
      let end = startOffset + image.length;
      while (this.text[end - 1] === "\n" || this.text[end - 1] === "\r") end--;
      const endsLine =
        end < startOffset + image.length || runsToLineEnd(tokenType, this.text.slice(start, end));
      this.add("comment", start, end, endsLine);
      this.searched = startOffset + image.length;
    }
    addSkipped(until);
  }

  private add(
    kind: Item["kind"],
    start: number,
    end: number,
    endsLine: boolean,
    closes = false,
  ): void {
    const previous = this.last;
    const space = this.text.slice(this.end, start);
    const breaks = breaksIn(space);
    const lineStart = Math.max(space.lastIndexOf("\n"), space.lastIndexOf("\r")) + 1;
    const margin = previous && breaks === 0 ? previous.margin : space.length - lineStart;
    // Broken input may be an unclosed string, which would take in what came to follow it.
    if (previous?.kind === "error") previous.endsLine = breaks > 0;
    const text = this.text.slice(start, end);
    this.items.push({
      kind,
      text,
      start,
      space,
      breaks,
      margin,
      endsLine,
      closes,
      startsLine: false,
    });
    this.last = this.items.at(-1);
    this.end = end;
  }
}

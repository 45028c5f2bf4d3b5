import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { isNode, isToken } from "../tree/guards.js";
import type { Node, Token } from "../tree/types.js";
import { NONE, type Word } from "./align.js";
import { join, literalline, type Doc, type DocCommand } from "./doc.js";
import type { Script } from "./script.js";
import { SPARE, SPARE_BREAK, SPARE_SPACE, standInFor } from "./stand-ins.js";
import { isLineEnd } from "./trivia.js";

/** What stands between the children of a node that has no handler. */
export const BETWEEN: DocCommand = { type: "between" };

/** The document of an error node. */
export class AsWritten implements DocCommand {
  readonly type = "as-written";

  constructor(readonly node: Node) {}
}

/** Prettier's commands, with all their members. */
interface Command {
  type: string;
  contents?: unknown;
  parts?: unknown[];
  expandedStates?: unknown[];
  breakContents?: unknown;
  flatContents?: unknown;
  break?: boolean;
  soft?: boolean;
  hard?: boolean;
}

/** A place in the draft that can be changed. */
export interface Slot {
  readonly list: unknown[];
  readonly index: number;
  /** The innermost group around it. */
  readonly group: Command | undefined;
}

/** A word as it would come out if every group broke. */
export interface DraftWord extends Word {
  /** The outermost place that starts with it. */
  readonly start: Slot;
  /** The outermost place that starts after the word before. */
  readonly afterPrevious: Slot;
  /** The last line between the two, unless one of those always breaks. */
  readonly line: Slot | undefined;
  /** The last `BETWEEN` between the two. */
  readonly between: Slot | undefined;
}

interface Task {
  readonly doc: unknown;
  readonly list: unknown[];
  readonly context: Context;
}

interface Context {
  readonly group: Command | undefined;
  readonly indents: number;
  /** Whether this is in a layout other than the most broken one. */
  readonly isAlternative: boolean;
  /** Whether the flat layout of the groups around it has it. */
  readonly isFlat: boolean;
}

/** Deeper lines are not indented further, or the length of the text would grow as a square. */
const MOST_INDENTS = 256;

/**
 * The printer measures each group from its start, which takes quadratic time for a long chain of
 * groups that start together. So a group with this many in it is measured beforehand.
 */
const MANY_GROUPS = 32;

const LEAVES = ["break-parent", "line-suffix-boundary", "trim"];
const INDENTS = ["indent", "align", "indent-if-break"];
const WRAPPERS = [...INDENTS, "group", "label", "line-suffix"];

/** Splits a string where a comment could stand, whatever the language. */
const PIECES = /\s+|[()[\]{},;]|(?:(["'`])(?:\\[^]|(?!\1)[^\\])*\1|[^\s()[\]{},;])+/g;

/** A copy of the handlers' document that Prettier can print, with stand-ins for the words. */
export class Draft {
  readonly doc: unknown[] = [];
  /** By the number of their stand-in. */
  readonly known: Word[] = [];
  readonly words: DraftWord[] = [];
  private readonly tasks: (Task | (() => void))[] = [];
  /** Alternative layouts share their parts, and so must their copies. */
  private readonly copies = new Map<unknown, Command>();
  private space = "";
  private start: Slot | undefined;
  private afterPrevious: Slot | undefined;
  private line: Slot | undefined;
  private between: Slot | undefined;
  private isBroken = false;
  private flatWidth = 0;
  private groups = 0;

  constructor(
    doc: Doc,
    private readonly script: Script,
    private readonly width: number,
  ) {
    const context = { group: undefined, indents: 0, isAlternative: false, isFlat: true };
    this.tasks.push({ doc, list: this.doc, context });
    for (let task = this.tasks.pop(); task; task = this.tasks.pop()) {
      if (typeof task === "function") task();
      else this.copy(task);
    }
  }

  private copy(task: Task): void {
    const { doc, list, context } = task;
    if (doc === undefined || doc === "") return;
    if (Array.isArray(doc)) {
      for (let at = doc.length - 1; at >= 0; at--) this.tasks.push({ doc: doc[at], list, context });
    } else if (typeof doc === "string") {
      for (const piece of doc.length === 1 ? [doc] : (doc.match(PIECES) ?? [])) {
        if (piece.trim() !== "") this.addWord(task, piece, NONE, false);
        else if (!piece.includes("\n")) this.addSpace(task, piece, piece);
        else this.addSpace(task, join(literalline, piece.split("\n")), piece);
      }
    } else if (isToken(doc)) {
      this.addToken(task, doc);
    } else if (doc instanceof AsWritten) {
      const index = this.script.indexOf.get(doc.node);
      // What is empty must not make a blank line of the line breaks around it.
      if (index === undefined) list.push(SPARE);
      else this.addWord(task, this.script.items[index].text, index, false);
    } else if (doc === BETWEEN) {
      this.addSpace(task, SPARE_SPACE, " ");
      if (!context.isAlternative)
        this.between = { list, index: list.length - 1, group: context.group };
    } else {
      this.addCommand(task, doc as Command | null);
    }
  }

  private addToken(task: Task, token: Token): void {
    const { image, tokenType } = token;
    const index = this.script.indexOf.get(token) ?? NONE;
    if (token.isInsertedInRecovery) return void task.list.push(SPARE);
    // A comment is printed in its place, whatever a handler does with it.
    if (index === NONE && (image === "" || tokenType.GROUP !== undefined)) return;
    if (index === NONE && isLineEnd(tokenType, image)) this.addSpace(task, SPARE_BREAK, "\n");
    else this.addWord(task, image, index, true);
  }

  private addWord(task: Task, text: string, index: number, isWhole: boolean): void {
    const slot = this.put(task, standInFor(text, this.known.length));
    const word = { text, space: "", first: index, last: index, isWhole };
    this.known.push(word);
    if (task.context.isFlat && !/[^ -~]/.test(text)) this.flatWidth += text.length;
    if (task.context.isAlternative) return;
    const { space, start = slot, afterPrevious = slot, between } = this;
    const line = this.isBroken ? undefined : this.line;
    this.words.push({
      text,
      space,
      first: index,
      last: index,
      isWhole,
      start,
      afterPrevious,
      line,
      between,
    });
    this.start = this.afterPrevious = this.line = this.between = undefined;
    this.space = "";
    this.isBroken = false;
  }

  private addSpace(task: Task, doc: unknown, space: string, mayBeFlat = false): void {
    const slot = this.put(task, doc);
    if (task.context.isAlternative) return;
    this.space += space;
    this.start = undefined;
    if (mayBeFlat) this.line = slot;
    else this.isBroken ||= space.includes("\n");
  }

  private addCommand(task: Task, command: Command | null): void {
    const { list, context } = task;
    if (command?.type === "line") return this.addSpace(task, command, "\n", !command.hard);
    if (command && LEAVES.includes(command.type)) return void list.push(command);
    if (!command || ![...WRAPPERS, "fill", "if-break"].includes(command.type)) refuse(command);
    const known = context.isAlternative && this.copies.get(command);
    if (known) return void list.push(known);
    const indents = context.indents + Number(INDENTS.includes(command.type));
    if (indents > MOST_INDENTS && !this.script.hasEmptyTokens)
      return void this.tasks.push({ doc: command.contents, list, context });

    const copy = { ...command };
    this.copies.set(command, copy);
    this.put(task, copy);
    const inner = { ...context, indents, group: copy.type === "group" ? copy : context.group };
    // Tasks are done last first, so the most broken layout is copied before those that share it.
    const listFor = (doc: unknown, changes?: Partial<Context>): unknown[] => {
      const parts: unknown[] = [];
      this.tasks.push({ doc, list: parts, context: changes ? { ...inner, ...changes } : inner });
      return parts;
    };
    if (copy.type === "if-break") {
      copy.flatContents = listFor(command.flatContents, { isAlternative: true, isFlat: false });
      copy.breakContents = listFor(command.breakContents, { isFlat: false });
    } else if (command.parts) {
      copy.parts = command.parts
        .toReversed()
        .map((part) => listFor(part))
        .reverse();
    } else if (command.expandedStates) {
      copy.expandedStates = command.expandedStates.map((state, at, { length }) =>
        listFor(state, at < length - 1 ? { isAlternative: true, isFlat: false } : undefined),
      );
      copy.contents = copy.expandedStates[0];
    } else {
      if (copy.type === "group") this.measure(copy);
      copy.contents = listFor(command.contents, copy.type === "line-suffix" ? NOT_FLAT : undefined);
    }
  }

  private measure(group: Command): void {
    const [width, groups] = [this.flatWidth, this.groups++];
    this.tasks.push(() => {
      if (this.groups - groups > MANY_GROUPS && this.flatWidth - width > this.width)
        group.break = true;
    });
  }

  private put({ list, context }: Task, doc: unknown): Slot {
    const slot = { list, index: list.push(doc) - 1, group: context.group };
    if (context.isAlternative) return slot;
    this.start ??= slot;
    this.afterPrevious ??= slot;
    return slot;
  }
}

const NOT_FLAT = { isFlat: false };

function refuse(value: unknown): never {
  const given = isNode(value)
    ? `a node of ${String(value.rule)}. Take its document from the handler's second argument`
    : describeValue(value);
  throw new DefinitionError(`A Formatter's handler must give a document, but one holds ${given}.`);
}

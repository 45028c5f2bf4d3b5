import { EOF_ID, type Scan } from "../lex/scan.js";
import type { Definition } from "../model/model.js";
import type { Choice, Production } from "../model/production.js";
import type { Watch } from "../model/watch.js";
import type { Part, TreeNode } from "../tree/node.js";
import type { TreeToken } from "../tree/token.js";

/** An error that does not stop the parse, such as a chain of `nonassoc` operators. */
export interface Complaint {
  readonly start: number;
  readonly end: number;
  readonly message: string;
}

/** What the gates of an `OR` have said at a token. */
export interface GatedChoice {
  readonly at: number;
  readonly fork: Choice<Definition>;
  readonly isOpen: readonly boolean[];
  /** Whether one of them has read that token and no later one, as for a soft keyword. */
  readonly hasReadToken: boolean;
}

/** What a parse keeps while input is being diagnosed. */
export interface GateNotes {
  /** The index of the first token whose choices are wanted. */
  readonly from: number;
  readonly choices: GatedChoice[];
  /** The index of the furthest token that the running gate has read. */
  readTo: number;
}

/** Thrown through every rule, and through `BACKTRACK`, when the input nests beyond `maxDepth`. */
export const TOO_DEEP = new Error("The input is nested too deeply.");

/** Runs the methods of rules, on Chevrotain's engine. */
export interface Interpreter {
  /** It gives nothing if the input does not match. */
  interpret(definition: Definition): TreeNode | undefined;
  /** Makes the instances that there would be by now if this engine had run all rules up to this one. */
  prepare(definition: Definition): void;
}

let cursorCount = 0;

/** The state of one parse of a scan. Generated rules and those on Chevrotain's engine share it. */
export class Cursor {
  readonly tape: Int32Array;
  /** Whether the tree will be large, which decides where its parts are allocated. */
  readonly isLarge: boolean;
  /** The index of the next token, the id of its type, and its object. */
  at = 0;
  id: number;
  token: TreeToken;
  /** The token that was consumed last. */
  last: TreeToken;

  /** The parts of the running rules that keep no variables of their own, up to `top`. */
  readonly parts: Part[] = [];
  /** For each of those, its label, or in an operator rule its rank. */
  readonly roles: (string | number)[] = [];
  top = 0;
  /** By definition: how many more times it may nest in itself. */
  readonly room: number[];
  /** The first `depth` of these are the indexes of the running rules, without those under which no code can ask. */
  readonly running: number[] = [];
  depth = 0;

  /** How many `BACKTRACK`s are running. */
  attempts = 0;
  /** Whether a decision took what it could, where unbounded lookahead might have left it to the caller. */
  wasGreedy = false;
  /** The furthest token that unbounded lookahead or `BACKTRACK` has looked at. */
  lookedTo = 0;
  /** What did not match, once the parse has failed. */
  mismatch: Production<Definition> | undefined = undefined;
  readonly complaints: Complaint[] = [];
  notes: GateNotes | undefined = undefined;
  /** Tells this parse from others. It stays a small integer, which V8 stores in place. */
  readonly number = (cursorCount = (cursorCount + 1) & 0x3fffffff);
  /** The watches of the rules that have run as generated code. */
  watches: Watch[] | undefined = undefined;

  constructor(
    readonly scan: Scan,
    ruleCount: number,
    readonly maxDepth: number,
    /** Whether unbounded lookahead is asked before each greedy decision. */
    public isThorough: boolean,
    /**
     * Gives the interpreter of this parse. It comes as an argument because V8 puts a function that is
     * assigned to a property into the old generation, where it would keep every tree from being collected.
     */
    readonly interpreter: () => Interpreter,
  ) {
    this.tape = scan.tape;
    this.isLarge = scan.isLarge;
    this.id = scan.idOf(0);
    this.last = this.token = scan.tokenAt(0);
    // oxlint-disable-next-line no-new-array
    this.room = new Array<number>(ruleCount);
    // For so few, a loop is faster than `fill`.
    const room = Math.min(maxDepth, 1e9) | 0;
    for (let index = 0; index < ruleCount; index++) this.room[index] = room;
  }

  /** Consumes the next token, which is not the end of the input. */
  advance(): TreeToken {
    const { token } = this;
    const at = ++this.at;
    this.id = this.tape[3 * at];
    this.token = this.scan.tokenAt(at);
    return (this.last = token);
  }

  /** The same for a large tree. */
  advanceLasting(): TreeToken {
    const { token } = this;
    const at = ++this.at;
    this.id = this.tape[3 * at];
    this.token = this.scan.lastingTokenAt(at);
    return (this.last = token);
  }

  /** Consumes the next token as the type that `retag` gives for its own. EOF stays the next token. */
  advanceAs(retag: readonly (number | undefined)[] | undefined): TreeToken {
    const { id, token } = this;
    const other = retag?.[id];
    if (other !== undefined) token._kind = this.scan.kindOf(other, token._kind.length);
    return id === EOF_ID ? token : this.isLarge ? this.advanceLasting() : this.advance();
  }

  /** Goes back or forward to the token with an index. */
  seek(at: number): void {
    this.noteReadTo(Infinity);
    this.at = at;
    this.id = this.scan.idOf(at);
    this.token = this.scan.tokenAt(at);
    this.last = this.scan.tokenAt(Math.max(0, at - 1));
  }

  /** Whether a rule matches here. Afterwards all is as it was. */
  attempt(run: () => TreeNode | undefined): boolean {
    const { at, id, token, last, top, isThorough } = this;
    const { _kind } = token;
    this.attempts++;
    this.isThorough = true;
    const node = run();
    this.attempts--;
    this.noteReadTo(Infinity);
    this.lookedTo = Math.max(this.lookedTo, this.at);
    this.at = at;
    this.id = id;
    this.token = token;
    this.last = last;
    this.top = top;
    this.isThorough = isThorough;
    token._kind = _kind;
    return node !== undefined;
  }

  noteReadTo(index: number): void {
    const { notes } = this;
    if (notes !== undefined && index > notes.readTo) notes.readTo = index;
  }

  /** Whether a watched rule may run as generated code for the rest of this parse. */
  admits(definition: Definition, watch: Watch): boolean {
    // A constructor may set the very names that are watched.
    this.interpreter().prepare(definition);
    if (!watch.holds()) return false;
    watch.heldIn = this.number;
    (this.watches ??= []).push(watch);
    return true;
  }

  tooDeep(): never {
    throw TOO_DEEP;
  }
}

import {
  isRecognitionException,
  MismatchedTokenException,
  type IToken,
  type TokenType,
} from "chevrotain";
import { DefinitionError } from "../../diagnostics/errors.js";
import { isOperand } from "../../model/macros.js";
import type { Definition, Scope } from "../../model/model.js";
import {
  leavesOf,
  type Body,
  type Call,
  type Production,
  type Terminal,
} from "../../model/production.js";
import { placeBefore, type Part, type TreeNode } from "../../tree/node.js";
import { TreeToken } from "../../tree/token.js";
import type { Complaint, Cursor } from "../cursor.js";
import type { GeneratedRule } from "../generated/parser.js";
import type { Callers } from "../lookahead/callers.js";
import { NO_WAY } from "../lookahead/decision.js";
import type { Tables } from "../tables.js";
import { RUN, type Offer, type RuleSetup } from "./setup.js";

export interface Driven {
  [RUN]?: ChevrotainRun;
}

/** Thrown where the input does not match. It is made once, since the cursor knows the place. */
const MISMATCH = new MismatchedTokenException(
  "The input does not match.",
  {} as IToken,
  {} as IToken,
);

/** One call of a rule's method. It is an object, to keep small the stack frames that limit how deep input can nest. */
interface RunningCall {
  readonly setup: RuleSetup;
  readonly instance: object;
  readonly from: TreeToken;
  readonly outer: RuleSetup;
  readonly outerBase: number;
}

/**
 * The part of one parse that runs on Chevrotain's engine: it calls rule methods, and builds their nodes.
 * Each grammar gets a fresh instance, so its gates can keep state in fields.
 */
export class ChevrotainRun {
  /** The innermost rule that runs on this engine, and the index of its first part on the cursor. */
  current!: RuleSetup;
  base = 0;
  /** An error of the grammar's own, which it has thrown to end the parse. */
  thrown: Complaint | undefined = undefined;
  /** By definition: the alternatives of a rule that is one fixed `OR`. A forced parse keeps none. */
  readonly kept: (readonly Offer[] | undefined)[] | undefined;
  private hasEntered = false;
  /** The instance of the main grammar. Most parses need no other, and so no `Map`. */
  private main: object | undefined = undefined;
  private guests: Map<Scope, object> | undefined = undefined;

  constructor(
    readonly tables: Tables,
    readonly cursor: Cursor,
    readonly setupOf: (definition: Definition) => RuleSetup,
    /** Without these, every rule runs on this engine. */
    private readonly generated: readonly GeneratedRule[] | undefined,
    /** Present if unbounded lookahead is to look into the callers. Then no rule may be generated. */
    readonly callers?: Callers,
  ) {
    this.kept = generated && [];
  }

  /** Runs a rule on whichever engine it belongs to. */
  call(definition: Definition, args: readonly unknown[] | undefined): TreeNode | undefined {
    const { generated, cursor } = this;
    if (generated === undefined || this.isInterpreted(definition, args))
      return this.perform(this.setupOf(definition), args);
    const { top, depth } = cursor;
    try {
      return generated[definition.index](cursor);
    } catch (error) {
      this.unwind(top, depth);
      throw error;
    }
  }

  prepare({ scope }: Definition): void {
    this.instanceFor(this.tables.model.main);
    this.instanceFor(scope);
  }

  isInterpreted(definition: Definition, args: readonly unknown[] | undefined): boolean {
    return (
      this.generated === undefined ||
      definition.dynamic !== undefined ||
      (args !== undefined && !definition.isPlain)
    );
  }

  interpret(definition: Definition): TreeNode | undefined {
    return this.perform(this.setupOf(definition), undefined);
  }

  /** Whether any of the grammar's code has run since its instance was made. */
  get hasRunCode(): boolean {
    return this.hasEntered || this.guests !== undefined;
  }

  /** The names of the rules that are running, outermost first. */
  get ruleStack(): string[] {
    const { running, depth } = this.cursor;
    return running.slice(0, depth).map((index) => this.tables.model.definitions[index].name);
  }

  perform(setup: RuleSetup, args: readonly unknown[] | undefined): TreeNode | undefined {
    const call = this.begin(setup);
    try {
      if (args === undefined) setup.method.call(call.instance);
      else setup.method.apply(call.instance, args as unknown[]);
    } catch (error) {
      return this.abandon(call, error);
    }
    return this.finish(call);
  }

  /** Starts a rule. The caller runs its method, and then calls `finish`, or `abandon` if that throws. */
  begin(setup: RuleSetup): RunningCall {
    const call = {
      setup,
      outer: this.current,
      outerBase: this.base,
      from: this.cursor.token,
      instance: this.instanceFor(setup.scope),
    };
    this.enter(setup);
    return call;
  }

  finish({ outer, outerBase, from }: RunningCall): TreeNode | undefined {
    return this.leave(outer, outerBase, this.nodeFrom(from));
  }

  abandon({ setup, outer, outerBase }: RunningCall, error: unknown): undefined {
    // After a stack overflow, an inner rule may not have got as far as leaving.
    this.current = setup;
    this.leave(outer, outerBase, undefined);
    if (error !== MISMATCH) this.noteThrown(error);
    return undefined;
  }

  /** Consumes a token of a type. `role` is its label if it has one, or its ranks in an operator rule. */
  consume(type: TokenType, index: number, role?: string | number | Int16Array): TreeToken {
    const { cursor } = this;
    const { table, retag, name } = this.current.intakeOf(type);
    const { id } = cursor;
    if (table[id] !== 1) this.failToConsume(type, index);
    return this.add(
      cursor.advanceAs(retag),
      (typeof role === "object" ? role?.[id] : role) ?? name,
    );
  }

  /** Adds a part to the running rule. For want of one, the rule fails. */
  add<P extends Part>(part: P | undefined, role: string | number): P {
    if (part === undefined) throw MISMATCH;
    const { cursor } = this;
    cursor.parts[cursor.top] = part;
    cursor.roles[cursor.top++] = role;
    return part;
  }

  fail(mismatch: Production<Definition> | undefined): never {
    this.cursor.mismatch = mismatch;
    throw MISMATCH;
  }

  /** Follows the recording of a `ONE_OF` or an operator rule, which has no code of its own. */
  replay(body: Body<Definition>, operand?: Definition): void {
    const { cursor, tables, callers } = this;
    for (const production of body) {
      if (production.kind === "token") {
        this.consume(production.type, production.index, this.rankOf(production));
      } else if (production.kind === "call") {
        const target = operand && isOperand(production) ? operand : production.target;
        callers?.enter(this.current.definition, production.target, production.index);
        const node = this.call(target, undefined);
        callers?.leave();
        this.add(node, this.rankOf(production) as number);
      } else if (production.kind === "choice") {
        const decision = tables.decisions.of(production);
        const way = callers?.choose(decision) ?? decision.choose(cursor);
        this.replay(
          way === NO_WAY ? this.fail(production) : production.alternatives[way].body,
          operand,
        );
      } else {
        const decision = tables.decisions.of(production);
        while ((callers?.choose(decision) ?? decision.choose(cursor)) === 0)
          this.replay(production.body, operand);
      }
    }
  }

  /** Where an error of the grammar's own stands: at its token, else at the next. */
  complaintFor({ token, message }: { token?: IToken; message: string }): Complaint {
    const { start, end } = token instanceof TreeToken ? token : this.cursor.token;
    return { start, end, message };
  }

  private enter(setup: RuleSetup): void {
    const { cursor } = this;
    if (--cursor.room[setup.index] < 0) cursor.tooDeep();
    this.hasEntered = true;
    this.current = setup;
    this.base = cursor.top;
    cursor.running[cursor.depth++] = setup.index;
  }

  /** Returns to the rule that has called the running one, and passes `node` on. */
  private leave(
    outer: RuleSetup,
    outerBase: number,
    node: TreeNode | undefined,
  ): TreeNode | undefined {
    const { cursor } = this;
    cursor.top = this.base;
    cursor.room[this.current.index]++;
    cursor.depth--;
    this.current = outer;
    this.base = outerBase;
    return node;
  }

  /** Leaves the generated rules that an error has passed through, since the grammar's own code may catch it. */
  private unwind(top: number, depth: number): void {
    const { cursor, tables } = this;
    cursor.top = top;
    while (cursor.depth > depth) {
      const index = cursor.running[--cursor.depth];
      if (tables.nests[index]) cursor.room[index]++;
    }
  }

  private rankOf(leaf: Terminal | Call<Definition>): number | Int16Array {
    return this.tables.folders[this.current.definition.index]?.rankOf(leaf) ?? 0;
  }

  private noteThrown(error: unknown): void {
    if (!(error instanceof Error && isRecognitionException(error))) throw error;
    if (this.cursor.attempts > 0) return;
    const thrown = (this.thrown = this.complaintFor(error));
    const { complaints } = this.cursor;
    // The usual form is `throw this.SAVE_ERROR(...)`, which is one error.
    if (complaints.at(-1)?.message === thrown.message) complaints.pop();
    this.cursor.mismatch = undefined;
  }

  /** This is not inside `consume`, because a closure there would make every call allocate. */
  private failToConsume(type: TokenType, index: number): never {
    this.fail(
      leavesOf(this.current.definition.body).find(
        (leaf) => leaf.kind === "token" && leaf.type === type && leaf.index === index,
      ),
    );
  }

  private instanceFor(scope: Scope): object {
    if (scope === this.tables.model.main) return (this.main ??= this.instantiate(scope));
    const guests = (this.guests ??= new Map<Scope, object>());
    let instance = guests.get(scope);
    if (instance === undefined) guests.set(scope, (instance = this.instantiate(scope)));
    return instance;
  }

  private instantiate({ grammar }: Scope): object {
    const instance = new grammar();
    (instance as Driven)[RUN] = this;
    return instance;
  }

  private nodeFrom(from: TreeToken): TreeNode | undefined {
    const { cursor, base } = this;
    const { definition, build } = this.current;
    if (build === undefined) {
      if (cursor.top === base)
        throw new DefinitionError(
          `${String(definition.rule)} did not call the ONE_OF or OPERATORS of its recording.`,
        );
      const folder = this.tables.folders[definition.index];
      return folder ? folder.fold(cursor, base) : (cursor.parts[base] as TreeNode);
    }
    const isEmpty = cursor.token === from;
    const first = isEmpty ? placeBefore(from) : from;
    const last = isEmpty ? first : cursor.last;
    return build(cursor.parts, cursor.roles as string[], base, cursor.top, first, last, cursor);
  }
}

import {
  isRecognitionException,
  MismatchedTokenException,
  type IToken,
  type TokenType,
} from "chevrotain";
import { DefinitionError } from "../../diagnostics/errors.js";
import type { Definition, Scope } from "../../model/model.js";
import {
  leavesOf,
  type Body,
  type Call,
  type Production,
  type Terminal,
} from "../../model/production.js";
import { sorterFor, type Sorter } from "../../tree/fields.js";
import { placeBefore, type Part, type TreeNode } from "../../tree/node.js";
import { PlainNode } from "../../tree/storage.js";
import { TreeToken } from "../../tree/token.js";
import type { Complaint, Cursor } from "../cursor.js";
import type { GeneratedRule } from "../generated/parser.js";
import { NO_WAY } from "../lookahead/decision.js";
import { forksOf } from "../lookahead/decisions.js";
import type { Tables } from "../tables.js";
import type { Fork } from "./gast.js";
import { LOOKAHEAD_KEYS } from "./internals.js";

/** The key under which an instance of a grammar has the parse that drives it. */
export const RUN: unique symbol = Symbol("run");

export interface Driven {
  [RUN]?: ChevrotainRun;
}

/** Thrown where the input does not match. It is made once, since the cursor knows the place. */
const MISMATCH = new MismatchedTokenException(
  "The input does not match.",
  {} as IToken,
  {} as IToken,
);

type Gated = readonly { readonly GATE?: () => unknown }[];
type Lookahead = (this: Required<Driven>, alternatives: Gated) => number | boolean | undefined;

/** What Chevrotain's engine needs of one rule. */
export class RuleSetup {
  readonly forks = new Map<number, Fork>();
  /** The functions that Chevrotain's DSL asks, by its keys. */
  readonly lookaheads: Record<number, Lookahead>;
  readonly sorter: Sorter;
  /** The fields that a node must have. The rule's own code may yet leave one out. */
  readonly required: readonly string[];

  constructor(
    readonly definition: Definition,
    { decisions }: Tables,
  ) {
    const [shape] = definition.shapes;
    this.sorter = sorterFor(shape);
    this.required = shape.signature.fields
      .filter(({ cardinality }) => cardinality === "one")
      .map(({ name }) => name);
    this.lookaheads = Object.create(unrecorded(definition)) as Record<number, Lookahead>;
    for (const fork of forksOf(definition)) {
      const decision = decisions.of(fork);
      const key = keyOf(fork);
      this.forks.set(key, fork);
      const isGated = fork.kind === "choice" && fork.alternatives.some(({ gated }) => gated);
      const value: Lookahead = function (alternatives) {
        const { cursor } = this[RUN];
        const way = isGated
          ? decision.chooseAmong(
              cursor,
              fork.alternatives.length,
              (at) => alternatives[at].GATE?.call(this) !== false,
            )
          : decision.choose(cursor);
        return fork.kind !== "choice" ? way === 0 : way === NO_WAY ? undefined : way;
      };
      Object.defineProperty(this.lookaheads, key, { value });
    }
  }
}

function keyOf(fork: Fork): number {
  if (fork.kind === "choice" || fork.separator === undefined)
    return LOOKAHEAD_KEYS[fork.kind] | fork.index;
  return (
    LOOKAHEAD_KEYS[fork.kind === "many" ? "separatedMany" : "separatedAtLeastOne"] | fork.index
  );
}

function unrecorded({ rule }: Definition): object {
  const get = (): never => {
    throw new DefinitionError(
      `${String(rule)} made a decision that its recording does not show. Decide with gates, not with if or a loop.`,
    );
  };
  return new Proxy({}, { get });
}

/**
 * The part of one parse that runs on Chevrotain's engine: it calls rule methods, and builds their nodes.
 * Each grammar gets a fresh instance, so its gates can keep state in fields.
 */
export class ChevrotainRun {
  /** The innermost rule that runs on this engine, and the index of its first part on the cursor. */
  current!: RuleSetup;
  base = 0;
  readonly running: Definition[] = [];
  /** An error of the grammar's own, which it has thrown to end the parse. */
  thrown: Complaint | undefined = undefined;
  private readonly instances = new Map<Scope, object>();

  constructor(
    readonly tables: Tables,
    readonly cursor: Cursor,
    private readonly setupOf: (definition: Definition) => RuleSetup,
    /** Without these, every rule runs on this engine. */
    private readonly generated: readonly GeneratedRule[] | undefined,
  ) {}

  /** Runs a rule on whichever engine it belongs to. */
  call(definition: Definition, args: readonly unknown[] | undefined): TreeNode | undefined {
    const { generated } = this;
    if (
      generated === undefined ||
      definition.dynamic !== undefined ||
      (args !== undefined && !definition.isPlain)
    ) {
      return this.interpret(definition, args);
    }
    return generated[definition.index](this.cursor);
  }

  interpret(definition: Definition, args?: readonly unknown[]): TreeNode | undefined {
    const { cursor, current, base } = this;
    const from = cursor.token;
    if (--cursor.room[definition.index] < 0) cursor.tooDeep();
    this.current = this.setupOf(definition);
    this.base = cursor.top;
    this.running.push(definition);
    try {
      definition.rule.method?.apply(this.instanceFor(definition.scope), args as unknown[]);
      return this.nodeFrom(from);
    } catch (error) {
      if (error !== MISMATCH) this.noteThrown(error);
      return undefined;
    } finally {
      cursor.top = this.base;
      cursor.room[definition.index]++;
      this.running.pop();
      this.current = current;
      this.base = base;
    }
  }

  /** Consumes a token of a type. `role` is its label, or its ranks in an operator rule. */
  consume(type: TokenType, index: number, role: string | number | Int16Array): TreeToken {
    const { cursor } = this;
    const { vocabulary } = this.tables;
    const set = vocabulary.setOf(type);
    const { id } = cursor;
    if (set.table[id] !== 1) {
      this.fail(
        leavesOf(this.current.definition.body).find(
          (leaf) => leaf.kind === "token" && leaf.type === type && leaf.index === index,
        ),
      );
    }
    const retag = vocabulary.retagIn(this.current.definition.scope, set);
    return this.add(cursor.advanceAs(retag), typeof role === "object" ? role[id] : role);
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
  replay(body: Body<Definition>): void {
    const { cursor, tables } = this;
    for (const production of body) {
      if (production.kind === "token") {
        this.consume(production.type, production.index, this.rankOf(production));
      } else if (production.kind === "call") {
        this.add(this.call(production.target, undefined), this.rankOf(production) as number);
      } else if (production.kind === "choice") {
        const way = tables.decisions.of(production).choose(cursor);
        this.replay(way === NO_WAY ? this.fail(production) : production.alternatives[way].body);
      } else {
        const decision = tables.decisions.of(production);
        while (decision.choose(cursor) === 0) this.replay(production.body);
      }
    }
  }

  /** Where an error of the grammar's own stands: at its token, else at the next. */
  complaintFor({ token, message }: { token?: IToken; message: string }): Complaint {
    const { start, end } = token instanceof TreeToken ? token : this.cursor.token;
    return { start, end, message };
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

  private instanceFor(scope: Scope): object {
    let instance = this.instances.get(scope);
    if (instance === undefined) {
      this.instances.set(scope, (instance = new scope.grammar()));
      (instance as Driven)[RUN] = this;
    }
    return instance;
  }

  private nodeFrom(from: TreeToken): TreeNode | undefined {
    const { cursor, base } = this;
    const { definition, sorter, required } = this.current;
    const folder = this.tables.folders[definition.index];
    if (folder || definition.isUnion) {
      if (cursor.top === base)
        throw new DefinitionError(
          `${String(definition.rule)} did not call the ONE_OF or OPERATORS of its recording.`,
        );
      return folder ? folder.fold(cursor, base) : (cursor.parts[base] as TreeNode);
    }
    const fields = sorter(cursor.parts, cursor.roles as string[], base, cursor.top);
    const [shape] = definition.shapes;
    const lacks =
      definition.dynamic !== undefined && required.some((name) => fields[name] === undefined);
    const isEmpty = cursor.token === from;
    const first = isEmpty ? placeBefore(from) : from;
    return new PlainNode(
      lacks ? shape.lacking : shape,
      fields,
      first,
      isEmpty ? first : cursor.last,
    );
  }
}

import { EOF, type TokenType } from "chevrotain";
import { CstView } from "../../tree/cst.js";
import type { Definition, Scope } from "../../model/model.js";
import type { Scan } from "../../lex/scan.js";
import type { Term } from "../../lex/vocabulary.js";
import type { TreeNode } from "../../tree/node.js";
import type { TreeToken } from "../../tree/token.js";
import type { Analysis } from "../analysis.js";
import { Builder } from "./builder.js";
import { Machine, type Hooks, type Repetition } from "./machine.js";

/** Ends a run that has met its first error. */
export const FAILED = new Error("The input is not valid.");

/** One parse on Chevrotain's engine. It gives up at the first error: `DiagnosingRun` explains it. */
export class ChevrotainRun implements Hooks<Scope, Definition> {
  protected readonly machine: Machine;
  protected readonly tokens: readonly TreeToken[];
  protected readonly builder: Builder;
  protected attempts = 0;
  private readonly instance: object;
  private readonly guests = new Map<Scope, object>();
  /** By definition: how many times it is running. */
  private readonly open: Int32Array;
  private term: Term;

  constructor(
    protected readonly analysis: Analysis,
    protected readonly scan: Scan,
    protected readonly maxDepth: number,
    template = analysis.plain,
  ) {
    const { grammar, main } = analysis.model;
    this.instance = new grammar();
    this.open = new Int32Array(analysis.model.definitions.length);
    this.tokens = scan.tokens();
    this.builder = new Builder(this.tokens);
    this.term = analysis.vocabulary.term(EOF);
    this.machine = new Machine(this.instance, main, template, this.tokens, this as Hooks);
  }

  parse(start: Definition): TreeNode | undefined {
    try {
      this.machine.start(new Start(start));
      return this.machine.position === this.scan.count ? this.builder.root : undefined;
    } catch (error) {
      if (error === FAILED) return undefined;
      throw error;
    }
  }

  local(type: TokenType): TokenType {
    return (this.term = this.analysis.vocabulary.term(type)).local;
  }

  consumed(token: TreeToken, label: string | undefined): void {
    const { written, retag } = this.term;
    // EOF can be consumed any number of times.
    if (written === EOF) this.machine.position--;
    this.builder.addToken(token, label ?? written.name, this.machine.position);
    const type = this.attempts === 0 ? retag?.get(token.kind.type) : undefined;
    if (type !== undefined) token.retag(type);
  }

  resolve(scope: Scope, reference: unknown): Definition {
    return reference instanceof Start ? reference.definition : scope.resolve(reference);
  }

  enter({ index }: Definition): number {
    if (++this.open[index] > this.maxDepth) this.tooDeep();
    return this.builder.top;
  }

  leave({ index }: Definition): void {
    this.open[index]--;
  }

  instanceFor({ scope }: Definition): object {
    if (scope === this.analysis.model.main) return this.instance;
    let guest = this.guests.get(scope);
    if (guest === undefined) {
      this.guests.set(scope, (guest = new scope.grammar()));
      this.machine.join(guest, scope);
    }
    return guest;
  }

  exit(definition: Definition, mark: number, given: string | undefined, _broken: boolean): unknown {
    const label = given ?? definition.rule.name;
    const folder = definition.operators && this.analysis.folders.get(definition);
    const node = folder
      ? this.builder.addOperations(folder, mark, label, this.chained)
      : definition.isUnion
        ? this.builder.addChosen(mark, label)
        : this.builder.addNode(definition, mark, label);
    return new CstView(node);
  }

  attempt(action: () => boolean): boolean {
    const { top, claimed } = this.builder;
    this.attempts++;
    try {
      return action();
    } finally {
      this.attempts--;
      Object.assign(this.builder, { top, claimed });
    }
  }

  expect(_type: TokenType): void {}

  fail(_customMessage: string): void {
    throw FAILED;
  }

  skip(position: number): number {
    return position + 1;
  }

  takes(type: TokenType, position: number): boolean {
    return this.analysis.vocabulary.term(type).takes.includes(this.tokens[position].tokenType);
  }

  afterRepetition(_repetition: Repetition): boolean {
    return false;
  }

  protected tooDeep(): never {
    throw FAILED;
  }

  protected misplaced(_operator: TreeToken, _previous: TreeToken): void {
    throw FAILED;
  }

  private readonly chained = (operator: TreeToken, previous: TreeToken): void => {
    if (this.attempts === 0) this.misplaced(operator, previous);
  };
}

/** The first rule of a parse, which may be a guest's or an overridden one. */
export class Start {
  constructor(readonly definition: Definition) {}
}

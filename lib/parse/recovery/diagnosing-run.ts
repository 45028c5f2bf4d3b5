import { EOF, type TokenType } from "chevrotain";
import type { DiagnosticList } from "../../diagnostics/diagnostic.js";
import { isStackOverflow, ParseError } from "../../diagnostics/errors.js";
import { quote } from "../../diagnostics/wording.js";
import type { Definition } from "../../model/model.js";
import { bracketOf } from "../../model/token-types.js";
import type { Scan } from "../../lex/scan.js";
import { spanOf, type TreeNode } from "../../tree/node.js";
import type { TreeToken } from "../../tree/token.js";
import type { Analysis } from "../analysis.js";
import { ChevrotainRun, Start } from "../chevrotain/run.js";
import { Expectations, type Paths } from "./expectations.js";
import type { Next } from "./follows.js";
import type { Repetition } from "../chevrotain/machine.js";
import { syntaxError } from "./syntax-error.js";

interface Settings {
  readonly maxDepth: number;
  readonly recover: boolean;
  readonly diagnostics: DiagnosticList;
}

/** The second parse of an input that is not valid: it says what is wrong, and recovers if asked. */
export class DiagnosingRun extends ChevrotainRun {
  private readonly expectations: Expectations;
  /** The index of the last token with an error. Another there would only be its echo. */
  private reported = -1;
  private partners?: Int32Array;
  private deepest = { depth: 0, position: 0 };

  constructor(
    analysis: Analysis,
    scan: Scan,
    private readonly settings: Settings,
  ) {
    super(analysis, scan, settings.maxDepth, analysis.diagnosing);
    this.expectations = new Expectations(analysis.reach, (type, at) => this.takes(type, at));
  }

  override parse(start: Definition): TreeNode {
    try {
      this.machine.start(new Start(start));
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      this.giveUp(this.deepest.position, "The input is nested too deeply for the JavaScript stack");
    }
    return this.builder.root;
  }

  override enter(definition: Definition): number {
    const { depth, position } = this.machine;
    if (depth > this.deepest.depth) this.deepest = { depth, position };
    return super.enter(definition);
  }

  override exit(
    definition: Definition,
    mark: number,
    label: string | undefined,
    broken: boolean,
  ): unknown {
    const { machine, builder, scan } = this;
    if (machine.depth === 0 && machine.position < scan.count) {
      this.expect(EOF);
      this.fail("");
      machine.position = scan.count;
      builder.addSkipped(scan.count);
    }
    if (!broken) return super.exit(definition, mark, label, broken);
    builder.addBroken(mark, label ?? definition.rule.name, machine.position);
    return { name: definition.rule.name, children: {}, recoveredNode: true };
  }

  consider(paths: Paths): void {
    if (this.attempts === 0) this.expectations.add(this.machine.position, paths);
  }

  override expect(type: TokenType): void {
    this.consider([[type]]);
  }

  /**
   * Where no alternative fits, the first one that fits longest. Going into it lets recovery start
   * at the error itself, not some tokens before it.
   */
  likeliest(alternatives: readonly Paths[]): number | undefined {
    const { expectations, machine } = this;
    if (this.attempts > 0 || !this.settings.recover) return undefined;
    let best: { index?: number; length: number } = { length: 0 };
    for (const [index, paths] of alternatives.entries()) {
      for (const path of paths) {
        const length = expectations.matched(path, machine.position);
        if (length === path.length) return undefined;
        if (length > best.length) best = { index, length };
      }
    }
    return best.index;
  }

  override fail(customMessage: string): void {
    const { position, types } = this.expectations.take(this.machine.position);
    if (position <= this.reported) return;
    this.reported = position;
    const { span, message } = syntaxError(this.analysis, this.scan, position, types, customMessage);
    this.settings.diagnostics.add(span, "error", message);
    this.afterError();
  }

  override skip(position: number): number {
    this.partners ??= partnersOf(this.tokens);
    return Math.min(Math.max(position, this.partners[position] ?? 0) + 1, this.scan.count);
  }

  override afterRepetition(repetition: Repetition): boolean {
    const { machine } = this;
    const start = machine.position;
    const next = this.nextTokens(repetition, false);
    if (!this.settings.recover || next.some((type) => this.takes(type, start))) return false;
    this.consider(next.map((type) => [type]));
    this.fail("");
    const outer = this.nextTokens(repetition, true);
    for (let at = machine.position; ; at = this.skip(at)) {
      machine.position = at;
      const goesOn = at > start && repetition.canGoOn();
      if (goesOn || outer.some((type) => this.takes(type, at))) {
        this.builder.addSkipped(at);
        // What an outer rule takes may still be an error here, but not a new one.
        if (!goesOn)
          this.reported = Math.max(
            this.reported,
            next.some((type) => this.takes(type, at)) ? -1 : at,
          );
        return goesOn;
      }
    }
  }

  protected override tooDeep(): never {
    const limit = `more than ${this.maxDepth} levels (limit maxDepth)`;
    this.giveUp(this.machine.position, `The input is nested too deeply: ${limit}`);
  }

  protected override misplaced(operator: TreeToken, previous: TreeToken): void {
    const message = `${quote(operator.image)} cannot be chained with ${quote(previous.image)}`;
    this.settings.diagnostics.add(spanOf(operator), "error", message);
    this.afterError();
  }

  /** What can come right after a repetition, or with `anywhere`, later in any running rule. */
  private nextTokens(repetition: Repetition, anywhere: boolean): TokenType[] {
    const { machine, analysis } = this;
    const ruleAt = (depth: number): Definition =>
      analysis.model.definitions[machine.frame(depth).rule];
    let depth = machine.depth - 1;
    let next: Next = analysis.follows.afterRepetition(ruleAt(depth), repetition);
    const types = new Set(next.types);
    for (; depth > 0 && (anywhere || next.canEnd); depth--) {
      next = analysis.follows.afterCall(
        ruleAt(depth - 1),
        ruleAt(depth),
        machine.frame(depth).call,
      );
      for (const type of next.types) types.add(type);
    }
    return anywhere || next.canEnd ? [...types, EOF] : [...types];
  }

  private afterError(): void {
    const { recover, diagnostics } = this.settings;
    if (!recover) throw new ParseError(diagnostics.items);
    if (!diagnostics.overflowed) return;
    // The rest of the input becomes one error node.
    this.machine.position = this.reported = this.scan.count;
    this.builder.addSkipped(this.scan.count);
  }

  private giveUp(position: number, message: string): never {
    this.settings.diagnostics.add(spanOf(this.tokens[position]), "error", message);
    throw new ParseError(this.settings.diagnostics.items);
  }
}

/** For each opening bracket, the index of the token that closes it, or 0. */
function partnersOf(tokens: readonly TreeToken[]): Int32Array {
  const count = tokens.length;
  const partners = new Int32Array(count);
  const open: number[] = [];
  for (let at = 0; at < count; at++) {
    const { image } = tokens[at];
    const direction = bracketOf(image);
    const opener = open.at(-1);
    if (direction > 0) open.push(at);
    if (direction >= 0 || opener === undefined) continue;
    if ("()[]{}".includes(tokens[opener].image + image)) partners[opener] = at;
    open.pop();
  }
  return partners;
}

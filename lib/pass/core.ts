import {
  diagnosticAt,
  DiagnosticList,
  type Severity,
  type Span,
} from "../diagnostics/diagnostic.js";
import { DefinitionError, isStackOverflow, ParseError, PassError } from "../diagnostics/errors.js";
import { describeValue, listOf, messageOf } from "../diagnostics/wording.js";
import { grammarName } from "../rule/grammar-like.js";
import { errorRuleObject } from "../rule/rule.js";
import { asNode, spanOf, type Part, type TreeNode } from "../tree/node.js";
import { compile, type Action } from "./actions.js";
import { extrasOf, type ReportOptions } from "./report.js";
import { Resolver, type Member } from "./resolver.js";
import { StepTable, type Phase, type Registration } from "./table.js";

export type PassKind = "Visitor" | "Reducer" | "Walker" | "Rewriter";

type Hook = "beforeRun" | "afterRun";

/** The protected methods that the toolkit calls on a pass. */
export interface PassMethods {
  handlers(): unknown;
  beforeRun(root: TreeNode): void;
  afterRun?(root: TreeNode): unknown;
}

/** Thrown by `failAt`, and turned into a `PassError` by the dispatch that called the handler. */
export class Refusal extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

const cores = new WeakMap<object, Core>();

/** The core of a pass that a caller handed to `method`. */
export function coreOf(pass: unknown, method: string): Core {
  const core = typeof pass === "object" && pass !== null ? cores.get(pass) : undefined;
  if (core) return core;
  const advice = typeof pass === "function" ? ` Pass an instance: new ${pass.name}().` : "";
  throw new DefinitionError(`${method} needs a pass, but got ${describeValue(pass)}.${advice}`);
}

/** The workings of one pass, kept off the pass so that its handlers can have any names. */
export class Core implements Member {
  /** The pass whose table is in force: this one, or during a run the one that includes it. */
  driver: Core = this;
  diagnostics = new DiagnosticList(0);
  /** By shape id. */
  readonly actions: (Action | undefined)[] = [];
  /** Hears of each handler that runs, if set before the first run. */
  observer?: (step: Registration) => void;
  /** Sets up what a kind of pass needs for one run, and returns how to take it down. */
  onStart?: (root: TreeNode) => () => void;
  #resolver?: Resolver<this>;
  #running = 0;
  #deepest?: TreeNode;

  constructor(
    readonly pass: object,
    public kind: PassKind,
  ) {
    cores.set(pass, this);
  }

  get methods(): PassMethods {
    return this.pass as PassMethods;
  }

  get name(): string {
    return this.pass.constructor.name || `(anonymous ${this.kind})`;
  }

  get walks(): boolean {
    return this.kind === "Walker" || this.kind === "Rewriter";
  }

  get resolver(): Resolver<this> {
    return (this.#resolver ??= this.#readTable());
  }

  /** The passes that this one includes, at any remove, and then itself. */
  get members(): Core[] {
    return [...new Set([...this.resolver.included.flatMap(({ members }) => members), this])];
  }

  actionFor(node: TreeNode): Action {
    return (
      this.actions[node.shape.id] ??
      (this.actions[node.shape.id] = compile(this, node.shape, "enter"))
    );
  }

  /** Does what every run does around `action`. A run inside a handler adds to the outer one. */
  run<T>(given: unknown, action: (root: TreeNode) => T): T {
    const root = asNode(given, `${this.name}.run`);
    this.#checkGrammar(root);
    const { members } = this;
    const drivers = members.map(({ driver }) => driver);
    const isOutermost = this.#running++ === 0 && this.driver === this;
    if (isOutermost) this.diagnostics = new DiagnosticList(root.source.maxDiagnostics);
    const { diagnostics } = this.driver;
    for (const member of members) Object.assign(member, { driver: this, diagnostics });
    const onEnd = this.onStart?.(root);
    try {
      if (isOutermost) for (const member of members) member.hook("beforeRun", root);
      return action(root);
    } catch (error) {
      throw isStackOverflow(error) ? this.#outOfStack(error, this.#deepest ?? root) : error;
    } finally {
      onEnd?.();
      this.#running--;
      this.#deepest = undefined;
      for (const [index, member] of members.entries()) member.driver = drivers[index];
    }
  }

  hook(method: Hook, root: TreeNode): unknown {
    try {
      return this.methods[method]?.(root);
    } catch (error) {
      throw this.blame(error, root, method);
    }
  }

  report(part: Part, severity: Severity, message: string, options?: ReportOptions): void {
    this.driver.diagnostics.add(spanOf(part), severity, message, extrasOf(part, options));
  }

  /** What to throw for an error that came out of the handler of `node`. */
  blame(error: unknown, node: TreeNode, during: Phase | Hook = "enter"): unknown {
    if (error instanceof PassError) return error;
    if (error instanceof Refusal) return this.errorAt(node, error.message, undefined, error.span);
    if (isStackOverflow(error)) {
      // There is no room here to build a message. The run does that.
      this.#deepest ??= node;
      return error;
    }
    const lines = messageOf(error).split("\n");
    // The rest of a ParseError's message is an excerpt of another text.
    const summary = error instanceof ParseError ? lines[0] : lines.join(" ");
    const message = `${this.#failure(node, during)}: ${summary}`;
    return this.errorAt(node, message, { cause: error });
  }

  #failure({ shape, rule }: TreeNode, during: Phase | Hook): string {
    if (during === "beforeRun" || during === "afterRun") return `${this.name}.${during} failed`;
    const resolution = this.resolver.resolve(shape, during);
    const owner = resolution.kind === "entry" ? resolution.entry.owner : this;
    const who = owner === this ? this.name : `${owner.name}, included in ${this.name},`;
    return `${who} failed at ${String(rule)}`;
  }

  errorAt(
    node: TreeNode,
    message: string,
    options?: { cause: unknown },
    span = spanOf(node),
  ): PassError {
    const diagnostic = diagnosticAt(span, "error", message);
    return new PassError(diagnostic, this.name, String(node.rule), options);
  }

  #outOfStack(cause: unknown, node: TreeNode): PassError {
    const advice =
      this.kind === "Visitor"
        ? "A Visitor recurses once for each level of the tree; a Reducer or a Walker takes any depth"
        : "One of its handlers recurses too deeply";
    return this.errorAt(node, `${this.name} ran out of stack. ${advice}`, { cause });
  }

  #checkGrammar({ source: { origin } }: TreeNode): void {
    const rules = this.resolver.rules.filter((rule) => rule !== errorRuleObject);
    if (rules.length === 0 || this.resolver.hasOtherwise || rules.some((rule) => origin.has(rule)))
      return;
    const names = rules.map(({ grammar }) =>
      grammar ? grammarName(grammar) : "an adopted grammar",
    );
    throw new DefinitionError(
      `${this.name} handles rules of ${listOf([...new Set(names)], "and")}, but this tree is from ` +
        `${origin.name}, which has none of them. Parse with the grammar that the pass is for.`,
    );
  }

  #readTable(): Resolver<this> {
    let table: unknown;
    try {
      table = this.methods.handlers();
    } catch (cause) {
      if (!(cause instanceof DefinitionError)) throw cause;
      throw new DefinitionError(`In ${this.name}.handlers(): ${cause.message}`, { cause });
    }
    if (!(table instanceof StepTable)) {
      throw new DefinitionError(
        `${this.name}.handlers() must return its table: return super.handlers().on(...)`,
      );
    }
    const resolver = new Resolver(this, table.steps, (pass) => this.#includable(pass));
    resolver.checkClaims();
    return resolver;
  }

  #includable(pass: unknown): this {
    const core = coreOf(pass, `In ${this.name}.handlers(): .include`);
    const fits =
      core.walks === this.walks && (core.kind !== "Rewriter" || this.kind === "Rewriter");
    if (fits && core !== this) return core as this;
    const what = core === this ? "itself" : `the ${core.kind} ${core.name}`;
    throw new DefinitionError(
      `The ${this.kind} ${this.name} cannot include ${what}. Visitors and Reducers mix, and a ` +
        "Walker goes into a Walker or a Rewriter.",
    );
  }
}

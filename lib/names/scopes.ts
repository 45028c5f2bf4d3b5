import { DefinitionError, PassError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import type { WalkerTable } from "../pass/types.js";
import { Walker } from "../pass/walker.js";
import { arrayOf } from "../tree/array-of.js";
import { isNode, isToken } from "../tree/guards.js";
import type { Node, Source, Token } from "../tree/types.js";
import { rootAbove } from "../tree/traverse.js";
import { bindingsOf } from "./bindings.js";
import { ResolvedNames } from "./names.js";
import { Outline } from "./outline.js";
import { DeclarationRecord, Records, ReferenceRecord } from "./records.js";
import type {
  BuiltIn,
  DeclareOptions,
  Names,
  OpenOptions,
  ReferOptions,
  Renaming,
} from "./types.js";

/**
 * Choose Scopes to find out what each name refers to. Its handlers only record scopes, declarations
 * and references. They are resolved after the walk by their places, so their order does not matter.
 */
export class Scopes extends Walker<Names> {
  /** The pass that includes this one, and takes its records. */
  #host: Scopes | undefined;
  readonly #guests: Scopes[] = [];
  #records = new Records();
  /** The root of the tree that is being walked, while that is not the one given to `run`. */
  #visited: Node | undefined;
  #others: readonly Node[] = [];
  /** Kept from the `afterRun` of an included pass for those that follow. */
  #result: { root: Node; names: Names } | undefined;

  protected override handlers(): WalkerTable {
    const table = super.handlers();
    const include = table.include.bind(table);
    table.include = (pass) => {
      if (pass instanceof Scopes && pass.#outermost !== this.#outermost) {
        pass.#host = this;
        this.#guests.push(pass);
      }
      return include(pass);
    };
    return table;
  }

  /** `others` are more trees to resolve with the first, such as the files that import it. */
  override run(node: Node, others?: readonly Node[]): Names {
    // As a callback of `map`, this gets an index here.
    this.#others = Array.isArray(others) ? others.map((other) => nodeFor("run", other)) : [];
    try {
      return super.run(node);
    } finally {
      this.#others = [];
    }
  }

  /** Two names are the same if their keys are. Override it for a language that ignores case. */
  protected keyOf(name: string): string {
    return name;
  }

  /** The names that are visible around every tree. */
  protected builtIns(): Iterable<BuiltIn> {
    return [];
  }

  /**
   * A reason to refuse a rename, where a name has a meaning beyond what refers to it. It is asked after the
   * run, so it should not count on the pass's fields.
   */
  protected objectionTo(_renaming: Renaming): string | undefined {
    return undefined;
  }

  /**
   * Makes the text of a node a scope. The root is one already. With `through`, a later sibling, the scope
   * goes on to the end of that, as a heading's does. It is still known by `node`.
   */
  protected scope(node: Node, { through = node }: { readonly through?: Node } = {}): void {
    this.#notes.scopes.set(nodeFor("scope", node), nodeFor("The option through", through));
  }

  /** Declares a token, or a string for an implicit name, in the innermost scope around it. */
  protected declare(name: Token | string, options: DeclareOptions = {}): void {
    this.#declare("declare", name, options);
  }

  /** Declares a name if its scope has no earlier one, and else records a write to that, as Python does. */
  protected assign(name: Token, options: DeclareOptions = {}): void {
    if (this.#pathFor("assign", [name]).length > 0) this.#declare("assign", name, options);
  }

  #declare(method: "declare" | "assign", name: Token | string, options: DeclareOptions): void {
    if (typeof name !== "string" && this.#pathFor(method, [name]).length === 0) return;
    const { kind, space, after, members } = options;
    this.#notes.declarations.push(
      new DeclarationRecord(name, method === "assign", {
        kind,
        space,
        in: this.#placeFor(method, options, typeof name === "string"),
        after: after === undefined || isToken(after) ? after : nodeFor("The option after", after),
        members: members && this.#target("The option members", members),
      }),
    );
  }

  /** Records a use of a name, or of a path such as `a.b.c`, whose outermost name comes first. */
  protected refer(name: Token | readonly Token[], options: ReferOptions = {}): void {
    const path = this.#pathFor("refer", name);
    const among = options.among && this.#target("The option among", options.among);
    const from = this.#placeFor("refer", options, false);
    if (among && from) throw new DefinitionError("refer takes either among or in, and not both.");
    if (path.length === 0) return;
    const { space, write, skipLevels } = options;
    const qualifierSpace = qualifierSpaceOf(options);
    this.#notes.references.push(
      new ReferenceRecord(path, { space, qualifierSpace, write, skipLevels, among, in: from }),
    );
  }

  /**
   * Makes the names of another scope visible. That is a node of any tree, or the `members` of what a
   * name or a path refers to. They are visible around that name, or for a node in the whole tree.
   */
  protected open(target: Node | Token | readonly Token[], options: OpenOptions = {}): void {
    const record = {
      ...options,
      qualifierSpace: qualifierSpaceOf(options),
      in: this.#placeFor("open", options, isNode(target)),
    };
    if (isNode(target)) {
      this.#notes.opens.push({ ...record, target: this.#target("open", target) });
    } else {
      const path = this.#pathFor("open", target);
      if (path.length > 0) this.#notes.opens.push({ ...record, path });
    }
  }

  protected override beforeRun(_root: Node): void {
    if (this.#host || this.#visited) return;
    this.#records = new Records();
    this.#result = undefined;
  }

  /** Resolves the names. An override can report what the result shows. */
  protected override afterRun(root: Node): Names {
    const outermost = this.#outermost;
    const kept = outermost.#result;
    const names = kept?.root === root ? kept.names : outermost.#resolve(root);
    outermost.#result = this.#host && { root, names };
    return names;
  }

  get #outermost(): Scopes {
    return this.#host ? this.#host.#outermost : this;
  }

  get #notes(): Records {
    return this.#outermost.#records;
  }

  #resolve(root: Node): Names {
    const records = this.#records;
    try {
      const builtIns = this.#allBuiltIns();
      const roots = new Map<Source, Node>([[root.source, root]]);
      const add = (tree: Node): void => {
        roots.set(tree.source, tree);
        this.#record(tree);
      };
      for (const other of this.#others) if (!roots.has(other.source)) add(other);
      const listed = roots.size;
      // The list grows as more trees are walked.
      for (const target of records.targets) if (!roots.has(target.source)) add(rootAbove(target));
      const outline = new Outline([...roots.values()], records);
      const keyOf = (name: string): string => this.keyOf(name);
      const bindings = bindingsOf(outline, records, builtIns, keyOf);
      const objectionTo = (renaming: Renaming): string | undefined =>
        this.#objectionOfAny(renaming);
      return new ResolvedNames(outline, records, bindings, { keyOf, objectionTo }, listed);
    } finally {
      this.#records = new Records();
    }
  }

  #objectionOfAny(renaming: Renaming): string | undefined {
    const theirs = this.#guests.map((guest) => guest.#objectionOfAny(renaming));
    return this.objectionTo(renaming) ?? theirs.find((reason) => reason !== undefined);
  }

  #allBuiltIns(): Exclude<BuiltIn, string>[] {
    const own = Array.from(this.builtIns(), (each) => {
      if (typeof each === "string") return { name: each };
      return { ...each, members: each.members && this.#target("builtIns", each.members) };
    });
    return [...this.#guests.flatMap((guest) => guest.#allBuiltIns()), ...own];
  }

  /** Runs the handlers over another tree, but not `afterRun`, which needs the records of them all. */
  #record(tree: Node): void {
    this.#visited = tree;
    try {
      Walker.runAll([this, new Interruption()], tree);
    } catch (error) {
      if (!(error instanceof PassError && error.cause === WALKED)) throw error;
    } finally {
      this.#visited = undefined;
    }
  }

  /** The option `in`. What has no token to place it by goes into the root of its own tree. */
  #placeFor(method: string, options: OpenOptions, needsOne: boolean): Node | undefined {
    if (options.in !== undefined) return nodeFor(`The option in of ${method}`, options.in);
    return needsOne ? this.#outermost.#visited : undefined;
  }

  #target(what: string, given: Node): Node {
    const node = nodeFor(what, given);
    this.#notes.targets.push(node);
    return node;
  }

  /** The tokens of a path, up to one that is empty because the parser put it in. */
  #pathFor(method: string, name: Token | readonly Token[]): readonly Token[] {
    const path = (Array.isArray(name) ? name.slice() : arrayOf(name)) as Token[];
    for (const token of path) {
      if (isToken(token)) continue;
      const given = isNode(token) ? "a node" : describeValue(token);
      throw new DefinitionError(`${method} needs the token of a name, but got ${given}.`);
    }
    const end = path.findIndex(isEmpty);
    return end < 0 ? path : path.slice(0, end);
  }
}

/** A `qualifierSpace` of `undefined` is the namespace that has no name, and not the default. */
function qualifierSpaceOf(options: OpenOptions): string | undefined {
  return "qualifierSpace" in options ? options.qualifierSpace : options.space;
}

function isEmpty({ image }: Token): boolean {
  return image === "";
}

const WALKED = new Error("The walk is over.");

/** The last walker of a shared walk finishes first, so this one keeps the others from finishing. */
class Interruption extends Walker {
  protected override afterRun(): void {
    throw WALKED;
  }
}

function nodeFor(what: string, value: unknown): Node {
  if (!isNode(value)) {
    const given = isToken(value) ? "a token" : describeValue(value);
    throw new DefinitionError(`${what} needs a node, but got ${given}.`);
  }
  // An inherited handler may get a view of a node, which has the node itself as its prototype.
  const behind: unknown = Object.getPrototypeOf(value);
  return isNode(behind) && !Object.hasOwn(behind, "constructor") ? behind : value;
}

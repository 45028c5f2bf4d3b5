// What there is one of for each name is made by a class or by `arrayOf`, here and in the other files of this
// folder. As literals, V8 would put them into the old generation, where they keep their whole tree alive.
import type { Node, Token } from "../tree/types.js";
import type { DeclareOptions, OpenOptions, ReferOptions } from "./types.js";

/** One call of `declare` or `assign`. */
export class DeclarationRecord implements DeclareOptions {
  readonly in: Node | undefined;
  readonly after: Node | Token | undefined;
  readonly kind: string | undefined;
  readonly space: string | undefined;
  readonly members: Node | undefined;

  constructor(
    readonly name: Token | string,
    /** Whether it came from `assign`, and so declares only if it is the first of its name in its scope. */
    readonly assigns: boolean,
    options: DeclareOptions,
  ) {
    this.in = options.in;
    this.after = options.after;
    this.kind = options.kind;
    this.space = options.space;
    this.members = options.members;
  }
}

/** One call of `refer`. */
export class ReferenceRecord implements ReferOptions {
  readonly space?: string;
  readonly qualifierSpace?: string;
  readonly write?: boolean;
  readonly skipLevels?: boolean;
  readonly among?: Node;
  readonly in?: Node;

  constructor(
    readonly path: readonly Token[],
    options: ReferOptions,
  ) {
    this.space = options.space;
    this.qualifierSpace = options.qualifierSpace;
    this.write = options.write;
    this.skipLevels = options.skipLevels;
    this.among = options.among;
    this.in = options.in;
  }
}

/** The calls that the handlers of a `Scopes` made, in any order. */
export class Records {
  /** The first node of each scope, and its last. */
  readonly scopes = new Map<Node, Node>();
  readonly declarations: DeclarationRecord[] = [];
  readonly references: ReferenceRecord[] = [];
  /** Each has a `target` or a `path`. */
  readonly opens: (OpenOptions & { readonly target?: Node; readonly path?: readonly Token[] })[] =
    [];
  /** The nodes that names were sought in. Those of other trees lead to more records. */
  readonly targets: Node[] = [];
}

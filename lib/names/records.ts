import type { Node, Token } from "../tree/types.js";
import type { DeclareOptions, OpenOptions, ReferOptions } from "./types.js";

export interface DeclarationRecord extends DeclareOptions {
  readonly name: Token | string;
  /** Whether it came from `assign`, and so declares only if it is the first of its name in its scope. */
  readonly assigns: boolean;
}

/** The calls that the handlers of a `Scopes` made, in any order. */
export class Records {
  /** The first node of each scope, and its last. */
  readonly scopes = new Map<Node, Node>();
  readonly declarations: DeclarationRecord[] = [];
  readonly references: (ReferOptions & { readonly path: readonly Token[] })[] = [];
  /** Each has a `target` or a `path`. */
  readonly opens: (OpenOptions & { readonly target?: Node; readonly path?: readonly Token[] })[] =
    [];
  /** The nodes that names were sought in. Those of other trees lead to more records. */
  readonly targets: Node[] = [];
}

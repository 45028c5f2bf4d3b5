import type { Node, Token } from "../tree/types.js";

/** One name that a program declares, or that its language has built in. */
export interface Declaration {
  readonly name: string;
  /** An implicit or built-in name has none. */
  readonly token: Token | undefined;
  readonly kind: string | undefined;
  readonly space: string | undefined;
  /** The node that holds the token. For an implicit name, the node `in`. */
  readonly node: Node | undefined;
  /** The node of the scope that it is in. A built-in name has none. */
  readonly scope: Node | undefined;
  readonly members: Node | undefined;
}

export interface DeclareOptions {
  /** The name goes into the innermost scope at or around this node. */
  readonly in?: Node | undefined;
  /** The name is visible only after the end of this part, rather than throughout its scope. */
  readonly after?: Node | Token | undefined;
  /** Any word of the language's own, such as "function". */
  readonly kind?: string | undefined;
  /** A namespace. A reference finds only the names of its own. */
  readonly space?: string | undefined;
  /** A scope that a path may enter through this name. It may be in another tree. */
  readonly members?: Node | undefined;
}

export interface ReferOptions {
  readonly space?: string | undefined;
  /** The namespace of the names before the last one of a path. By default it is `space`. */
  readonly qualifierSpace?: string | undefined;
  /** The last name is assigned to here, and not read. */
  readonly write?: boolean | undefined;
  /** Any of the names that lead to the last one may be left out, as in COBOL's `A OF B`. */
  readonly skipLevels?: boolean | undefined;
  /** Looks for the first name among the members of this scope, rather than where it stands. */
  readonly among?: Node | undefined;
  /** Looks for the first name from the innermost scope at or around this node, and then outwards. */
  readonly in?: Node | undefined;
}

export interface OpenOptions extends Pick<ReferOptions, "space" | "qualifierSpace"> {
  /** The names become visible in the innermost scope at or around this node. */
  readonly in?: Node | undefined;
  /** With `false` they do not become members of that scope, as with most languages' imports. */
  readonly passOn?: boolean | undefined;
}

/** A name that is visible everywhere unless a program hides it. */
export type BuiltIn =
  string | ({ readonly name: string } & Pick<DeclareOptions, "kind" | "space" | "members">);

/** A change to the text of a file. */
export interface NameEdit {
  readonly file: string | undefined;
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/**
 * What `Scopes` found. The lists are in source order, and are about the trees that were given to
 * `run`. The methods also know the trees that those open.
 */
export interface Names {
  readonly declarations: readonly Declaration[];
  /** Of a path, only the name at which it breaks off is listed. */
  readonly unresolved: readonly Token[];
  readonly ambiguous: readonly Token[];
  /** The written declarations that nothing reads. */
  readonly unused: readonly Declaration[];
  /** The declarations that have an earlier one of their name in their scope. */
  readonly duplicates: readonly Declaration[];
  /** What a token refers to, or else what it declares. */
  declarationOf(token: Token): Declaration | undefined;
  /** All that a reference fits, which is more than one if it is ambiguous. */
  candidatesOf(token: Token): readonly Declaration[];
  referencesTo(declaration: Declaration): readonly Token[];
  isWrite(token: Token): boolean;
  /** The earlier declaration of its name in its scope, or else the one outside that it hides. */
  shadowedBy(declaration: Declaration): Declaration | undefined;
  /** The names that a reference could use at an offset, nearest first. `file` is the root's by default. */
  visibleAt(offset: number, file?: string): Declaration[];
  /** The edits that give a declaration and its references a new name. It may throw a `RenameError`. */
  rename(target: Declaration | Token, newName: string): NameEdit[];
}

/** A rename after which every name would still refer to what it did. */
export interface Renaming {
  readonly declaration: Declaration;
  readonly newName: string;
  /** The tokens that would change. */
  readonly tokens: readonly Token[];
  readonly names: Names;
}

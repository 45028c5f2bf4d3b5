import type { Node } from "../tree/types.js";

/**
 * A stretch of positions that holds names. A position is a count of the steps of a walk through
 * the trees. Offsets would not do, for they repeat where a preprocessor has included a file.
 */
export class Scope {
  readonly depth: number;
  /** The first position after it. */
  end = Infinity;
  /** An ancestor, chosen so that any ancestor is a logarithmic number of steps away. */
  readonly jump: Scope;

  constructor(
    /** The scope of the built-in names, which is around every tree, has no node and no parent. */
    readonly node: Node | undefined,
    readonly parent: Scope | undefined,
    readonly start: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.jump = parent ?? this;
    if (parent && parent.depth - parent.jump.depth === parent.jump.depth - parent.jump.jump.depth)
      this.jump = parent.jump.jump;
  }

  has(position: number): boolean {
    return this.start <= position && position < this.end;
  }

  /** The innermost of `from` and the scopes around it that has a position. */
  static reaching(from: Scope, position: number): Scope {
    let scope = from;
    while (scope.parent && !scope.has(position))
      scope = scope.jump.has(position) ? scope.parent : scope.jump;
    return scope;
  }
}

/** Where a node or a token stands. */
export interface Place {
  readonly position: number;
  /** The innermost scope at or around it. */
  readonly scope: Scope;
}

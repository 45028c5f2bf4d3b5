// The source of a class does not show whether a name from around it is a constant. A `Watch` sees one change
// between parses, but not one that changes and changes back within a parse. This says where that is ruled out.
import { grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { leavesOf, type Callee } from "./production.js";
import type { Recording } from "./recorder.js";

/** A rule of a model. The rules of one grammar have one `scope`. */
export interface Definition extends Callee, Recording<Definition> {
  readonly scope: { readonly grammar: GrammarLike };
}

/** An assignment to a name or to one of its members. A declaration is none. */
const ASSIGNMENT =
  /(?<![\w$.#]|\b(?:const|let|var|static)\s+)([\w$]+)((?:\.[\w$]+|\[[^[\]]*\])*)\s*(?:\|\||&&|\?\?)?=(?![=>])/g;

/** The pattern on the left of an assignment that destructures. */
const DESTRUCTURING = /(?<![\w$)\]]|\b(?:const|let|var)\s+)[[{]([^[\]{}]*)[\]}]\s*=(?![=>])/g;

export class ConstantNames {
  /** The names that the grammar sets, and with a dot before them, the members. */
  private readonly assigned: ReadonlySet<string>;

  /** `changer` is a rule that may change a name in a way that the grammar's `source` does not show. */
  constructor(
    source: string,
    private readonly changer: Definition | undefined,
  ) {
    this.assigned = new Set([
      ...[...source.matchAll(ASSIGNMENT)].flatMap(([, name, members]) => [
        name,
        ...(members.match(/\.[\w$]+/g) ?? []),
      ]),
      ...[...source.matchAll(DESTRUCTURING)].flatMap(([, list]) => list.match(/\.?[\w$]+/g) ?? []),
    ]);
  }

  /** What a rule reads that may change, such as "reads the variable next". */
  doubtfulReadIn(definition: Definition): string | undefined {
    const { reading, operators } = definition;
    if (reading === undefined) return undefined;
    const replaced = [...reading.helpers].find((name) => this.assigned.has(`.${name}`));
    if (replaced !== undefined) return `uses ${replaced}, which the grammar replaces`;
    const paths = [...reading.variables];
    const assigned = paths.find((path) => this.isAssigned(path));
    if (assigned !== undefined) return `reads the variable ${assigned}, which the grammar sets`;
    // A table of operators may not change in any case.
    if (!this.changer || (operators && !reading.code().callsIndirectly)) return undefined;
    const names = paths.map(lastNameIn);
    const used = namesUsedBy(definition);
    const doubtful = names.findIndex((name) => {
      const isAlike = used.includes(name)
        ? (other: string) => other === name
        : (other: string) => name.length > 2 && stemOf(other) === stemOf(name);
      // If two variables have a token's name, one may hold something else.
      return !used.some(isAlike) || names.filter(isAlike).length > 1;
    });
    return doubtful < 0
      ? undefined
      : `reads the variable ${paths[doubtful]}, which is not named like a token that it takes, ` +
          `and which the code of ${String(this.changer.rule)} could change`;
  }

  /** A member may be set through another name for its object. */
  private isAssigned(path: string): boolean {
    return path.split(/(?=\.)/).some((part) => this.assigned.has(part));
  }
}

/** The names of the tokens that a rule consumes, and of the guests and their rules that it calls. */
function namesUsedBy({ body, scope }: Definition): string[] {
  return leavesOf(body).flatMap((leaf) => {
    if (leaf.kind === "token") return leaf.type.name;
    const { target } = leaf;
    return target.scope === scope ? [] : [target.rule.name, grammarName(target.scope.grammar)];
  });
}

function lastNameIn(path: string): string {
  return path.slice(path.lastIndexOf(".") + 1);
}

/** A name without its case and marks, and without the number that a bundler adds to tell two apart. */
function stemOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]|\d+$/g, "");
}

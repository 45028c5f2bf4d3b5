import { DefinitionError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import { errorRule } from "../grammar/rules-of.js";
import { isNode } from "../tree/guards.js";
import { asNode } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";
import type { Records, ReferenceRecord } from "./records.js";
import { Scope, type Place } from "./scope.js";

/** The place of a part that a handler named. */
class PartPlace implements Place {
  /** The first position after it. */
  end: number;

  constructor(
    readonly position: number,
    readonly scope: Scope,
    readonly parent: Node | undefined,
  ) {
    this.end = position + 1;
  }
}

/** The scopes of some trees, and the places of the parts that the records mention. */
export class Outline {
  readonly universe = new Scope(undefined, undefined, 0);
  /** In source order, so each comes after its parent. */
  readonly scopes: Scope[] = [this.universe];
  /** The tokens that error nodes hold. Nothing is known of the names among them. */
  readonly unparsed: Token[] = [];
  private readonly places = new Map<Node | Token, PartPlace | undefined>();

  constructor(
    readonly roots: readonly Node[],
    private readonly records: Records,
  ) {
    const mention = (part: Node | Token | string | undefined): void => {
      if (typeof part === "object") this.places.set(part, undefined);
    };
    for (const each of records.declarations) [each.name, each.in, each.after].forEach(mention);
    for (const each of records.references) {
      each.path.forEach(mention);
      mention(each.in);
    }
    for (const each of records.opens) [each.in, ...(each.path ?? [])].forEach(mention);
    for (const node of [...roots, ...records.scopes.keys(), ...records.targets]) mention(node);
    let position = 1;
    for (const root of roots) position = this.survey(root, position);
  }

  placeOf(part: Node | Token): PartPlace {
    const place = this.places.get(part);
    if (place) return place;
    throw new DefinitionError(`${describe(part)} is outside the tree whose names are resolved.`);
  }

  /** Where a reference looks its first name up. From outside the scope `in`, all of that is visible. */
  viewpointOf({ path, in: node }: ReferenceRecord): Place {
    const place = this.placeOf(path[0]);
    if (node === undefined) return place;
    const { scope } = this.placeOf(node);
    return { scope, position: scope.has(place.position) ? place.position : scope.end - 1 };
  }

  /** The scope of a node that was given as `members`, as `among` or to `open`. */
  scopeOf(target: Node): Scope | undefined {
    for (let node = target; node.rule !== errorRule;) {
      const scope = this.places.get(node)?.scope;
      if (scope?.node === node) return scope;
      // A dialect may have put a choice around the node that makes the scope.
      const [only, second] = node.children;
      if (second || !isNode(only) || !asNode(node, "among").shape.signature.isChoice)
        throw new DefinitionError(`${describe(target)} is not a scope. Call scope(node) for it.`);
      node = only;
    }
    return undefined;
  }

  /** The place of an offset, which may be between tokens or past the last one. */
  placeAt(offset: number, file: string | undefined): Place {
    const home = this.roots.find(({ source }) => source.file === file);
    for (const root of home ? [home] : this.roots) {
      const found = this.seek(root, offset, file);
      if (found) return found;
    }
    const { scope } = this.placeOf(home ?? this.roots[0]);
    return { scope, position: scope.end - 1 };
  }

  private seek(root: Node, offset: number, file: string | undefined): Place | undefined {
    const first = this.placeOf(root);
    let [scope, depth] = [first.scope, 0];
    // The space between two tokens belongs to the innermost node that has them both.
    let space = { position: first.position, scope, depth: 1 };
    const spaceAfter = (position: number): typeof space => ({
      position: position + 1,
      scope,
      depth,
    });
    let found: Place | undefined;
    walk(root, first.position, {
      enter: (node) => {
        scope = this.places.get(node)?.scope ?? scope;
        depth++;
      },
      exit: (_, position) => {
        while (scope.parent && scope.end === position + 1) scope = scope.parent;
        if (--depth <= space.depth) space = spaceAfter(position);
      },
      token: (token, position) => {
        if (!found && token.endOffset >= offset && token.location.file === file)
          found = token.startOffset > offset ? space : { ...spaceAfter(position), position };
        space = spaceAfter(position);
      },
    });
    return found;
  }

  private survey(root: Node, first: number): number {
    const { places } = this;
    let scope = this.universe;
    // For each open scope, the node that it ends with, and the parent of the one that it starts with.
    const lasts: Node[] = [];
    const holders: (Node | undefined)[] = [];
    return walk(root, first, {
      enter: (node, position, parent) => {
        if (!places.has(node)) return;
        const last = node === root ? root : this.records.scopes.get(node);
        if (last) {
          this.scopes.push((scope = new Scope(node, scope, position)));
          lasts.push(last);
          holders.push(parent);
        }
        places.set(node, new PartPlace(position, scope, parent));
      },
      exit: (node, position) => {
        const place = places.get(node);
        if (place) place.end = position + 1;
        if (scope.node && node === holders.at(-1)) {
          throw new DefinitionError(
            `${describe(scope.node)} starts a scope whose through is not a later sibling, or that crosses another scope.`,
          );
        }
        for (; node === lasts.at(-1); lasts.pop(), holders.pop()) {
          scope.end = position + 1;
          scope = scope.parent ?? this.universe;
        }
      },
      token: (token, position, parent) => {
        if (places.has(token)) places.set(token, new PartPlace(position, scope, parent));
        if (parent.rule === errorRule) this.unparsed.push(token);
      },
    });
  }
}

interface Steps {
  enter(node: Node, position: number, parent: Node | undefined): void;
  exit(node: Node, position: number): void;
  token(token: Token, position: number, parent: Node): void;
}

/** Each step has one position, and the space after it another. Returns the first that is left. */
function walk(root: Node, first: number, steps: Steps): number {
  // What is still to come, last first. An `undefined` stands for the end of the innermost open node.
  const pending: (Node | Token | undefined)[] = [root];
  const open: Node[] = [];
  let position = first;
  for (; pending.length > 0; position += 2) {
    const part = pending.pop();
    if (part === undefined) {
      steps.exit(open.pop() ?? root, position);
    } else if (isNode(part)) {
      steps.enter(part, position, open.at(-1));
      open.push(part);
      pending.push(undefined);
      const { children } = part;
      for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
    } else {
      steps.token(part, position, open[open.length - 1]);
    }
  }
  return position;
}

function describe(part: Node | Token): string {
  const { file = "<input>", startLine, startColumn } = part.location;
  const what = isNode(part) ? `The node of ${String(part.rule)}` : `The token ${quote(part.image)}`;
  return `${what} at ${file}:${startLine}:${startColumn}`;
}

// The way through a tree for some Walkers. It stops only at nodes that one of them handles, and
// leaves out the fields that cannot lead to such a node.
import { canGenerateCode } from "../codegen/evaluate.js";
import type { Shape } from "../rule/shape.js";
import { errorShape, type TreeNode } from "../tree/node.js";
import type { Origin } from "../tree/source.js";
import { traverse } from "../tree/traverse.js";
import { hasSyntaxErrors } from "./blame.js";
import { ByShape } from "./by-shape.js";
import { LEVELS } from "./evaluation.js";
import { eachNodeCode, functionOf } from "./generated.js";
import { fieldsLeadingTo } from "./reach.js";
import type { WalkAction, WalkRun } from "./walk-run.js";

/** The runs that share one walk, or a single run. `enter` says whether any wants the children. */
export interface Party {
  enter(node: TreeNode, shape: Shape): boolean;
  exit(node: TreeNode, shape: Shape): void;
}

type Walk = (party: Party, node: TreeNode, depth: number) => void;

export class Route {
  private readonly walks = new ByShape((shape) => this.walkOf(shape));
  private readonly fields: ReadonlyMap<Shape, readonly string[]>;
  private readonly longer = new WeakMap<object, Route>();
  private unpruned?: Route;

  /** Without an `origin`, it goes into every field. */
  constructor(
    private readonly walkers: readonly ByShape<WalkAction>[],
    private readonly origin?: Origin,
  ) {
    this.fields = origin ? fieldsLeadingTo(origin, (shape) => this.stopsAt(shape)) : new Map();
  }

  /** The route for these walkers and one more. */
  with(walker: ByShape<WalkAction>): Route {
    let route = this.longer.get(walker);
    if (route === undefined)
      this.longer.set(walker, (route = new Route([...this.walkers, walker], this.origin)));
    return route;
  }

  follow(runs: readonly WalkRun[], root: TreeNode): void {
    // Recovery can put an error node anywhere, with anything in it.
    const route = hasSyntaxErrors(root) ? (this.unpruned ??= new Route(this.walkers)) : this;
    route.walks.of(root.shape)(runs.length === 1 ? runs[0] : partyOf(runs), root, 0);
  }

  private stopsAt(shape: Shape): boolean {
    if (shape.isUnion) return false;
    return this.walkers.some((walker) => walker.of(shape).enter ?? walker.of(shape).exit);
  }

  /** The walk that takes any depth, and needs no generated code. */
  private readonly loop: Walk = (party, root) =>
    traverse(
      root,
      (node) => party.enter(node, node.shape) && this.fields.get(node.shape)?.length !== 0,
      (node) => party.exit(node, node.shape),
    );

  private walkOf(shape: Shape): Walk {
    const { walks, loop } = this;
    if (!canGenerateCode()) return loop;
    const below = this.childrenCode(shape);
    const text = `(party, node, depth) => {
      if (depth >= ${LEVELS}) return loop(party, node);
      let part;
      ${this.stopsAt(shape) ? `if (party.enter(node, shape)) { ${below} } party.exit(node, shape);` : below}
    }`;
    return functionOf(text, { shape, loop, walks, known: walks.known });
  }

  private childrenCode(shape: Shape): string {
    const walk = "(known[part.shape.id] ?? walks.add(part.shape))(party, part, depth + 1);";
    const names = this.fields.get(shape) ?? shape.nodeFields;
    const hasLooseNodes = shape === errorShape || shape.hasSkipped;
    if (hasLooseNodes || (!shape.isOrdered && names.length > 1))
      return `for (part of node.childNodes) ${walk}`;
    const fields = shape.signature.fields.filter(({ name }) => names.includes(name));
    if (fields.length === 0) return "";
    return `const { fields } = node; ${fields.map((it) => eachNodeCode(it, walk)).join("\n")}`;
  }
}

function partyOf(runs: readonly WalkRun[]): Party {
  return {
    enter(node, shape) {
      let descends = false;
      for (const run of runs) descends = run.enter(node, shape) || descends;
      return descends;
    },
    exit(node, shape) {
      for (const run of runs) run.exit(node, shape);
    },
  };
}

import { DefinitionError } from "../diagnostics/errors.js";
import type { TreeNode } from "../tree/node.js";
import { traverse } from "../tree/traverse.js";
import { compile, type Action } from "./actions.js";
import type { Core } from "./core.js";
import type { Phase } from "./table.js";

/** One walker's part in a walk. */
class Walk {
  /** The node that is being entered. */
  entering: TreeNode | undefined;
  /** The node whose children this walker is skipping. */
  skipping: TreeNode | undefined;
  private readonly exits: (Action | undefined)[] = [];

  constructor(private readonly core: Core) {}

  enter(node: TreeNode): void {
    if (this.skipping !== undefined) return;
    this.entering = node;
    this.call(this.core.actionFor(node), node, "enter");
    this.entering = undefined;
  }

  exit(node: TreeNode): void {
    if (this.skipping !== undefined && this.skipping !== node) return;
    this.skipping = undefined;
    this.call((this.exits[node.shape.id] ??= compile(this.core, node.shape, "exit")), node, "exit");
  }

  private call({ handler }: Action, node: TreeNode, phase: Phase): void {
    try {
      handler?.(node, undefined);
    } catch (error) {
      throw this.core.blame(error, node, phase);
    }
  }
}

const current = new WeakMap<Core, Walk | undefined>();

export function skipChildren({ driver }: Core): void {
  const walk = current.get(driver);
  if (walk?.entering === undefined)
    throw new DefinitionError("skipChildren is for enter handlers.");
  walk.skipping = walk.entering;
}

/** Takes some walkers through one walk, and returns what each one's `afterRun` gives. */
export function walkAll(cores: readonly Core[], node: unknown, started = 0): unknown[] {
  const core = cores.at(started);
  if (core === undefined) return walk(cores, node as TreeNode);
  return core.run(node, (root) => {
    const outer = current.get(core);
    current.set(core, new Walk(core));
    try {
      const results = walkAll(cores, root, started + 1);
      results[started] = core.members.map((member) => member.hook("afterRun", root)).at(-1);
      return results;
    } finally {
      current.set(core, outer);
    }
  });
}

function walk(cores: readonly Core[], root: TreeNode): unknown[] {
  const walks = cores.flatMap((core) => current.get(core) ?? []);
  const enter = (node: TreeNode): boolean => {
    let descends = false;
    for (const each of walks) {
      each.enter(node);
      descends ||= each.skipping === undefined;
    }
    return descends;
  };
  const exit = (node: TreeNode): void => {
    for (const each of walks) each.exit(node);
  };
  if (walks.length > 0) traverse(root, enter, exit);
  return [];
}

// The passes for lists. Each mixin adds only what is new. Lists declare nothing, so `names` needs none.
import { lists, lox, type ListsIndex } from "../../grammars/lox/index.js";
import { extendResults, type Gives, type Node } from "../../lib/index.js";
import { LoxCompile } from "./compile.js";
import { LoxFormat } from "./format.js";
import { LoxInterpret, type Suffix } from "./interpret.js";
import { LoxLint } from "./lint.js";
import { show, type Value } from "./values.js";

export class List {
  private isPrinting = false;

  constructor(readonly items: Value[]) {}

  /** A list may hold itself, and prints there as `[...]`. */
  toString(): string {
    if (this.isPrinting) return "[...]";
    this.isPrinting = true;
    const text = this.items.map(show).join(", ");
    this.isPrinting = false;
    return `[${text}]`;
  }
}

const RUNTIME = `
class List {
  constructor(items) { this.items = items; }
  toString() {
    if (this.isPrinting) return "[...]";
    this.isPrinting = true;
    const text = this.items.map(show).join(", ");
    this.isPrinting = false;
    return "[" + text + "]";
  }
}
function item(list, index, at) {
  if (!(list instanceof List)) fail(at, "Only a list has items");
  if (typeof index !== "number" || !(index in list.items)) fail(at, "The list has no item at this index");
  return list.items[index];
}
item.set = (list, index, at, value) => (item(list, index, at), (list.items[index] = value));
`;

export function withListsLint(Base: typeof LoxLint): typeof LoxLint {
  return class extends Base {
    protected override isTarget(node: Node): boolean {
      const suffix: Node | undefined = node.as(lox.expression.postfix)?.fields.operator;
      return suffix?.is(lists.index) || super.isTarget(node);
    }
  };
}

export function withListsFormat(Base: typeof LoxFormat): typeof LoxFormat {
  return class extends Base {
    protected override handlers() {
      return super
        .handlers()
        .on(lists.list, (_, v) => this.list(v.OpenBracket, v.items, v.CloseBracket))
        .on(lists.index, (_, v) => this.list(v.OpenBracket, [v.value], v.CloseBracket));
    }
  };
}

export function withListsInterpret(Base: typeof LoxInterpret): typeof LoxInterpret {
  return class extends extendResults(Base)<Gives<ListsIndex, Suffix>> {
    protected override handlers() {
      return super
        .handlers()
        .on(lists.list, ({ fields }) => new List(this.visitAll(fields.items)))
        .on(lists.index, this.index);
    }

    private index({ fields: { OpenBracket: at, value } }: ListsIndex): Suffix {
      const index = this.visit(value);
      const slot = (list: Value): [items: Value[], index: number] => {
        if (!(list instanceof List)) return this.failAt(at, "Only a list has items");
        if (typeof index === "number" && index in list.items) return [list.items, index];
        return this.failAt(at, "The list has no item at this index");
      };
      return {
        get(list) {
          const [items, place] = slot(list);
          return items[place];
        },
        set(list, item) {
          const [items, place] = slot(list);
          items[place] = item;
        },
      };
    }
  };
}

export function withListsCompile(Base: typeof LoxCompile): typeof LoxCompile {
  return class extends Base {
    protected override handlers() {
      return super
        .handlers()
        .enter(lists.list, (node) => this.wrap("new List(", node, ")"))
        .enter(lists.index, ({ fields, parent }) => {
          this.replace(fields.OpenBracket, ", ");
          this.remove(fields.CloseBracket);
          this.access("item", parent, fields.OpenBracket);
        });
    }

    protected override runtime(): string {
      return super.runtime() + RUNTIME;
    }
  };
}

export class ListsLint extends withListsLint(LoxLint) {}

export class ListsFormat extends withListsFormat(LoxFormat) {}

export class ListsInterpret extends withListsInterpret(LoxInterpret) {
  protected override readonly lint = ListsLint;
}

export class ListsCompile extends withListsCompile(LoxCompile) {
  protected override readonly lint = ListsLint;
}

// The passes for arrow functions. Each mixin adds only what is new, so it fits on any other dialect's.
import { arrows } from "../../grammars/lox/index.js";
import { LoxCompile } from "./compile.js";
import { LoxFormat } from "./format.js";
import { LoxInterpret } from "./interpret.js";
import { LoxLint } from "./lint.js";
import { LoxNames } from "./names.js";

export function withArrowsNames(Base: typeof LoxNames): typeof LoxNames {
  return class extends Base {
    protected override handlers() {
      return super.handlers().enter(arrows.lambda, this.scope);
    }
  };
}

export function withArrowsLint(Base: typeof LoxLint): typeof LoxLint {
  return class extends Base {
    protected override handlers() {
      return super
        .handlers()
        .enter(arrows.lambda, this.enterFunction)
        .exit(arrows.lambda, this.exitFunction);
    }
  };
}

export function withArrowsFormat(Base: typeof LoxFormat): typeof LoxFormat {
  return class extends Base {
    protected override handlers() {
      return super
        .handlers()
        .on(arrows.lambda, (_, v) => [v.parameters, " ", v.Arrow, " ", v.body]);
    }
  };
}

export function withArrowsInterpret(Base: typeof LoxInterpret): typeof LoxInterpret {
  return class extends Base {
    protected override handlers() {
      return super
        .handlers()
        .on(arrows.lambda, ({ fields }) => this.closure("<fn>", fields.parameters, fields.body));
    }
  };
}

export function withArrowsCompile(Base: typeof LoxCompile): typeof LoxCompile {
  return class extends Base {
    protected override handlers() {
      return super.handlers().enter(arrows.lambda, (node) => {
        this.wrap('new Fun("<fn>", ', node, ")");
        // The handler of the parameters writes an arrow, on their line as JavaScript demands.
        this.remove(node.fields.Arrow);
      });
    }
  };
}

export class ArrowsNames extends withArrowsNames(LoxNames) {}

export class ArrowsLint extends withArrowsLint(LoxLint) {
  protected override readonly names = ArrowsNames;
}

export class ArrowsFormat extends withArrowsFormat(LoxFormat) {}

export class ArrowsInterpret extends withArrowsInterpret(LoxInterpret) {
  protected override readonly lint = ArrowsLint;
}

export class ArrowsCompile extends withArrowsCompile(LoxCompile) {
  protected override readonly lint = ArrowsLint;
}

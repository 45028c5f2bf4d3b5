import { Config } from "../../grammars/config/config.js";
import { config } from "../../grammars/config/config.nodes.js";
import {
  Reducer,
  Walker,
  type Language,
  type ReducerTable,
  type WalkerTable,
} from "../../lib/index.js";
import { CalcFormat, CalcLint, Evaluate } from "../calc/index.js";
import { layOutLines } from "../calc/lines.js";
import { Json5Format, Json5Lint, Json5Value } from "../json/index.js";

/** Gives the settings as an object. Every value comes from a pass of one of the two guests. */
export class ConfigValue extends Reducer {
  private settings = new Map<string, unknown>();

  protected override handlers(): ReducerTable<unknown> {
    return super
      .handlers()
      .include(new Evaluate())
      .include(new Json5Value())
      .on(config.root, () => Object.fromEntries(this.settings))
      .on(config.definition, () => undefined)
      .on(config.setting, (_, { key, value }) => this.settings.set(key.image, value))
      .exhaustive();
  }

  protected override beforeRun(): void {
    this.settings = new Map();
  }
}

export class ConfigFormat extends Reducer<string> {
  protected override handlers(): ReducerTable<string> {
    return super
      .handlers()
      .include(new CalcFormat())
      .include(new Json5Format())
      .on(config.root, (node, { statements }) =>
        layOutLines(node, node.fields.statements, statements),
      )
      .on(config.definition, (_, { assignment }) => `let ${assignment}`)
      .on(config.setting, ({ fields }, { key, OpenData, value }) => {
        if (OpenData === undefined) return `${key.image}: ${value}`;
        // A comment at the end may need its line break.
        return `${key.image}: <${fields.value.commentsAfter.length > 0 ? value : value.trimEnd()}>`;
      })
      .exhaustive();
  }
}

export class ConfigLint extends Walker {
  protected override handlers(): WalkerTable {
    return super.handlers().include(new CalcLint()).include(new Json5Lint());
  }
}

const language: Language = {
  grammar: Config,
  passes: { value: ConfigValue, format: ConfigFormat, lint: ConfigLint },
};
export default language;

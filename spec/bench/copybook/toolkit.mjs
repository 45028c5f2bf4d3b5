import { Visitor } from "chevrotain-passes";
import { Copybook, copybook } from "chevrotain-passes/grammars/cobol";
import { isAllowed } from "../gate.mjs";
import { contendersFor } from "../toolkit.mjs";
import { programText } from "./input.mjs";

class Entries extends Visitor {
  handlers() {
    return super
      .handlers()
      .on(copybook.entries, ({ fields }) => this.visitAll(fields.entries))
      .on(copybook.dataEntry, ({ fields }) => [
        fields.level.image,
        fields.name.image,
        this.visitAll(fields.clauses),
      ])
      .on(copybook.picture, ({ fields }) => fields.symbols.image)
      .on(copybook.usage, ({ fields }) => fields.kind.image)
      .on(copybook.occurs, ({ fields }) => Number(fields.max.image))
      .on(copybook.values, ({ fields }) => this.visitAll(fields.ranges))
      .on(copybook.range, ({ fields: { from, through } }) =>
        through ? [this.visit(from), this.visit(through)] : this.visit(from),
      )
      .on(copybook.constant, ({ fields }) => fields.value.image);
  }
}

const Period = Object.values(Copybook.tokens.modes)
  .flat()
  .find(({ name }) => name === "Period");

class Gated extends Copybook {
  entries() {
    const options = { LABEL: "entries" };
    this.MANY(() =>
      this.OR([
        { GATE: () => isAllowed(this.LA(1)), ALT: () => this.SUBRULE(this.dataEntry, options) },
        { ALT: () => this.SUBRULE(this.fileEntry, options) },
        { ALT: () => this.SUBRULE(this.missingCopy, options) },
        { ALT: () => this.SUBRULE(this.exec, options) },
        { ALT: () => this.CONSUME(Period) },
      ]),
    );
  }
}

/** Like the peers, it gets its text from `programText`, and so has no true locations or comments. */
function bare() {
  class Bare extends Copybook {
    static preprocess = undefined;
  }
  const { parse, pass } = contendersFor({ Grammar: Bare, Pass: Entries }).ours();
  return { parse: (text) => parse(programText(text)), pass };
}

export default {
  ...contendersFor({ Grammar: Copybook, Pass: Entries, Gated, rare: copybook.occurs }),
  bare,
};

import { Visitor } from "chevrotain-passes";
import { Copybook, copybook } from "chevrotain-passes/grammars/cobol";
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

export const { specialised, fallback, deep } = contendersFor(Copybook, Entries);

/** Like the peers, it gets its text from `programText`, and so has no true locations or comments. */
export function bare() {
  class Bare extends Copybook {
    static preprocess = undefined;
  }
  const { parse, pass } = contendersFor(Bare, Entries).specialised();
  return { parse: (text) => parse(programText(text)), pass };
}

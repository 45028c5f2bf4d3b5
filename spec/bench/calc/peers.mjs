import { ohmContender, peggyContender } from "../peers.mjs";
import { apply } from "./input.mjs";

export const peggy = () =>
  peggyContender(
    String.raw`
      { const chain = (head, tail) => tail.reduce((left, [operator, right]) => options.apply(operator, left, right), head); }
      root = values:(@statement "\n")* { return values.filter((value) => value !== undefined); }
      statement = name:name "=" _ value:sum { options.variables.set(name, value); } / sum
      sum = head:product tail:(@[+-] _ @product)* { return chain(head, tail); }
      product = head:factor tail:(@[*/] _ @factor)* { return chain(head, tail); }
      factor = "-" _ value:factor { return -value; }
        / base:atom exponent:("**" _ @factor)? { return exponent === null ? base : base ** exponent; }
      atom = digits:$([0-9]+ ("." [0-9]*)?) _ { return Number(digits); }
        / name:name { return options.variables.get(name); }
        / "(" _ @sum ")" _
      name = @$([A-Za-z_] [A-Za-z0-9_]*) _
      _ = [ \t]*`,
    () => ({ apply, variables: new Map() }),
  );

const variables = new Map();
const operation = (left, operator, right) => apply(operator.sourceString, left.run(), right.run());

export const ohm = () =>
  ohmContender(
    String.raw`Calc {
      Root = (Statement "\n")*
      Statement = name "=" Sum -- assign | Sum
      Sum = Sum ("+" | "-") Product -- more | Product
      Product = Product ("*" | "/") Factor -- more | Factor
      Factor = "-" Factor -- minus | Atom "**" Factor -- power | Atom
      Atom = number | name | "(" Sum ")" -- group
      number = digit+ ("." digit*)?
      name = letter alnum*
      space := " " | "\t"
    }`.replaceAll(/(-- \w+) \|/g, "$1\n|"),
    {
      Root: (statements, _ends) =>
        statements.children.map((each) => each.run()).filter((value) => value !== undefined),
      Statement_assign: (name, _equals, value) =>
        void variables.set(name.sourceString, value.run()),
      Sum_more: operation,
      Product_more: operation,
      Factor_minus: (_minus, value) => -value.run(),
      Factor_power: (base, _stars, exponent) => base.run() ** exponent.run(),
      Atom_group: (_open, value, _close) => value.run(),
      _nonterminal(...children) {
        if (this.ctorName === "number") return Number(this.sourceString);
        return this.ctorName === "name" ? variables.get(this.sourceString) : children[0].run();
      },
    },
  );

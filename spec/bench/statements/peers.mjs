import { ohmContender, peggyContender } from "../peers.mjs";

export const peggy = () =>
  peggyContender(
    String.raw`
      { const chain = (operator, head, tail) => tail.reduce((left, right) => [operator, left, right], head); }
      root = _ @statement*
      statement = "if" gap test:expression then:block otherwise:("else" gap @block)? { return ["if", test, then, otherwise ?? []]; }
        / @"while" gap @expression @block
        / kind:("let" gap)? name:name "=" _ value:expression ";" _ { return [kind ? "let" : "set", name, value]; }
      block = "{" @root "}" _
      expression = head:sum tail:("<" _ @sum)* { return chain("<", head, tail); }
      sum = head:term tail:("+" _ @term)* { return chain("+", head, tail); }
      term = name:name args:("(" _ @expression|.., "," _| ")" _)? { return args ? ["call", name, args] : name; }
        / digits:$[0-9]+ _ { return Number(digits); }
      name = @$[a-z]+ _
      gap = ![a-z] _
      _ = [ \n]*`,
    () => ({}),
  );

const all = (list) => list.children.map((each) => each.run());
const operation = (left, operator, right) => [operator.sourceString, left.run(), right.run()];

export const ohm = () =>
  ohmContender(
    `Program {
      Root = Statement*
      Statement = word<"if"> Expression Block (word<"else"> Block)? -- branch
        | word<"while"> Expression Block -- loop
        | word<"let">? name "=" Expression ";" -- assign
      Block = "{" Root "}"
      Expression = Expression "<" Sum -- more
        | Sum
      Sum = Sum "+" Term -- more
        | Term
      Term = name "(" ListOf<Expression, ","> ")" -- call
        | name | number
      word<text> = text ~lower
      name = lower+
      number = digit+
    }`,
    {
      Root: all,
      Statement_branch: (_if, test, block, _else, otherwise) => [
        "if",
        test.run(),
        block.run(),
        all(otherwise)[0] ?? [],
      ],
      Statement_loop: (_while, test, block) => ["while", test.run(), block.run()],
      Statement_assign: (kind, name, _equals, value, _end) => [
        kind.numChildren ? "let" : "set",
        name.run(),
        value.run(),
      ],
      Block: (_open, list, _close) => list.run(),
      Expression_more: operation,
      Sum_more: operation,
      Term_call: (name, _open, args, _close) => ["call", name.run(), all(args.asIteration())],
      name: (letters) => letters.sourceString,
      number: (digits) => Number(digits.sourceString),
    },
  );

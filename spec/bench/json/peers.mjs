import { ohmContender, peggyContender } from "../peers.mjs";
import { unquote } from "./input.mjs";

export const native = () => ({ parse: JSON.parse });

export const peggy = () =>
  peggyContender(
    String.raw`
      root = _ @value _
      value = object / array / string / number / "true" { return true; } / "false" { return false; } / "null" { return null; }
      object = "{" _ members:member|.., _ "," _| _ "}" {
        const object = {};
        for (const [key, value] of members) object[key] = value;
        return object;
      }
      member = @string _ ":" _ @value
      array = "[" _ @value|.., _ "," _| _ "]"
      string = image:$('"' ([^"\\\0-\x1f]+ / "\\" .)* '"') { return options.unquote(image); }
      number = "-"? [0-9]+ ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return Number(text()); }
      _ = [ \t\n\r]*`,
    () => ({ unquote }),
  );

export const ohm = () =>
  ohmContender(
    String.raw`Json {
      Value = Object | Array | string | number | word
      Object = "{" ListOf<Member, ","> "}"
      Member = string ":" Value
      Array = "[" ListOf<Value, ","> "]"
      string = "\"" (~"\"" "\\"? any)* "\""
      number = "-"? digit+ ("." digit+)? (("e" | "E") ("+" | "-")? digit+)?
      word = "true" | "false" | "null"
    }`,
    {
      Object: (_open, list, _close) =>
        Object.fromEntries(list.asIteration().children.map((each) => each.run())),
      Member: (key, _colon, value) => [key.run(), value.run()],
      Array: (_open, list, _close) => list.asIteration().children.map((each) => each.run()),
      _nonterminal(...children) {
        if (this.ctorName === "string") return unquote(this.sourceString);
        if (this.ctorName === "number") return Number(this.sourceString);
        if (this.ctorName === "word")
          return { true: true, false: false, null: null }[this.sourceString];
        return children[0].run();
      },
    },
  );

import { ohmContender, peggyContender } from "../peers.mjs";
import { programText } from "./input.mjs";

const reading = (contender) => ({
  ...contender,
  parse: (text) => contender.parse(programText(text)),
});

export const peggy = async () =>
  reading(
    await peggyContender(
      String.raw`
        root = _ @entry*
        entry = level:integer name:$[A-Za-z0-9-]+ _ clauses:clause* "." _ { return [level, name, clauses]; }
        clause = "PIC"i _ @$(!("."? [ \n]) .)+ _
          / ("USAGE"i _)? @$("COMP"i ("-" [1-5])? / "BINARY"i / "DISPLAY"i) _
          / "VALUE"i _ @range+
          / "OCCURS"i _ count:integer ("TIMES"i _)? { return Number(count); }
        range = from:constant to:("THRU"i _ @constant)? { return to === null ? from : [from, to]; }
        constant = @$("'" [^']* "'" / "ZERO"i / "SPACE"i / [0-9]+) _
        integer = @$[0-9]+ _
        _ = [ \n]*`,
      () => ({}),
    ),
  );

const all = (list) => list.children.map((each) => each.run());

export const ohm = async () =>
  reading(
    await ohmContender(
      `Copybook {
        Root = Entry*
        Entry = integer name Clause* "."
        Clause = "PIC" symbols -- picture
          | "USAGE"? kind -- usage
          | "VALUE" Range+ -- values
          | "OCCURS" integer "TIMES"? -- occurs
        Range = constant ("THRU" constant)?
        constant = "'" (~"'" any)* "'" -- text
          | "ZERO" | "SPACE" | integer
        kind = "COMP" ("-" digit)?
        symbols = (~("."? space) any)+
        name = (alnum | "-")+
        integer = digit+
      }`,
      {
        Root: all,
        Entry: (level, name, clauses, _end) => [
          level.sourceString,
          name.sourceString,
          all(clauses),
        ],
        Clause_picture: (_pic, symbols) => symbols.sourceString,
        Clause_usage: (_usage, kind) => kind.sourceString,
        Clause_values: (_value, ranges) => all(ranges),
        Clause_occurs: (_occurs, count, _times) => Number(count.sourceString),
        Range: (from, _thru, to) =>
          to.numChildren ? [from.sourceString, to.child(0).sourceString] : from.sourceString,
      },
    ),
  );

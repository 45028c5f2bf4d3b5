// Who gets a text where two token lists meet, by the rules of docs/dialects.md.
import { expect } from "chai";
import { Lexer } from "chevrotain";
import { combine, extendTokens, rulesOf, tokensOf } from "../../lib/index.js";
import { grammar } from "../fixtures/samples.js";
import { thrownBy, token } from "../support.js";

const Any = token("Any", Lexer.NA);
const any = (name, pattern, more = {}) => token(name, pattern, { categories: Any, ...more });
const Name = any("Name", /[a-z]+/);
const Digits = any("Digits", /\d+/);
const At = token("At", "@");

/** A grammar that takes any run of its tokens. */
function taking(tokens, statics = {}) {
  return grammar({ tokens, ...statics }, ($) => $.MANY(() => $.CONSUME(Any)));
}

/** A grammar that takes any run of its own tokens, and after "@" a sentence of its guest. */
function hosting(tokens, Guest) {
  return grammar({ tokens: extendTokens(tokens, { add: [At] }), imports: [Guest] }, ($) => {
    $.MANY(() => $.CONSUME(Any));
    $.OPTION(() => [$.CONSUME(At), $.SUBRULE(rulesOf(Guest).root)]);
  });
}

function only(...tokens) {
  return grammar({ tokens }, ($) => tokens.forEach((type) => $.CONSUME(type)));
}

function lexed(Class, text) {
  return tokensOf(Class.parse(text))
    .map(({ tokenType }) => tokenType.name)
    .join(" ");
}

describe("a dialect's token", () => {
  const If = any("If", "if", { longer_alt: Name });
  const edited = (base, edits) => taking(extendTokens(base, edits));

  it("leaves the base its keywords, if it is a pattern or has one as its longer_alt", () => {
    const Letter = any("Letter", /[a-z](?!\d)/, { longer_alt: Name });
    for (const add of [[Name], [Letter, Name]])
      expect(lexed(edited([any("Do", "do")], { add }), "do done")).to.equal("Do Name");
  });

  it("splits no name that starts with a keyword of the base", () =>
    expect(lexed(edited([If, Name], { add: [any("I", "i")] }), "i if iffy")).to.equal("I If Name"));

  it("gives way to the longest match, and not just to its longer_alt", () => {
    const Dialect = edited([any("Long", "iffy-so"), Name], { add: [If] });
    expect(lexed(Dialect, "if iffy iffy-so")).to.equal("If Name Long");
  });

  it("is not swallowed by skipped white space, if it is a line end", () => {
    const Space = token("Space", /\s+/, { group: Lexer.SKIPPED });
    const Dialect = edited([Name, Space], { add: [any("Newline", "\n")] });
    expect(lexed(Dialect, "a\n  b")).to.equal("Name Newline Name");
  });

  it("is not split by a mark that stands before the token which it replaces", () => {
    const [Minus, To] = [any("Minus", "-"), any("To", "~")];
    const Dialect = edited([Minus, To], { replace: [[To, token("Arrow", "->")]] });
    expect(lexed(Dialect, "- ->")).to.equal("Minus To");
  });

  it("keeps its own longer_alt where it replaces another", () => {
    const Not = any("Not", "!");
    const Word = token("Word", /not?/, { longer_alt: Name });
    const Dialect = edited([Not, Name], { replace: [[Not, Word]] });
    expect(lexed(Dialect, "no note")).to.equal("Not Name");
  });
});

describe("a token that a dialect takes away", () => {
  const Nil = any("Nil", "nil", { longer_alt: Name });
  const Base = taking([Nil, Name]);
  const dialect = (tokens) => Object.assign(class extends Base {}, { tokens });
  const Numbers = dialect(extendTokens(Base.tokens, { add: [Digits] }));
  const removed = extendTokens(Base.tokens, { remove: [Nil] });

  for (const [how, tokens] of Object.entries({ "with remove": removed, "by omission": [Name] })) {
    it(`${how} is not lexed in a combination`, () => {
      const Without = dialect(tokens);
      for (const Both of [combine(Numbers, Without), combine(Without, Numbers)])
        expect(lexed(Both, "nil 1")).to.equal("Name Digits");
    });
  }

  it("is not expected, though the grammar has a token source", () => {
    const Sourced = grammar({ tokens: removed, tokenSource: (_, lex) => lex() }, ($) =>
      $.OR([Nil, Name].map((type) => ({ ALT: () => $.CONSUME(type) }))),
    );
    const [{ expected }] = thrownBy(() => Sourced.parse("%")).diagnostics;
    expect(expected.map(({ name }) => name)).to.eql(["Name"]);
  });
});

describe("an imported guest", () => {
  it("shares a keyword with a host that heeds letter case where it does not, or the reverse", () => {
    const [Exact, Folded] = [token("Exact", "in"), token("Folded", /IN/i)];
    for (const [Own, Other] of [
      [Exact, Folded],
      [Folded, Exact],
    ]) {
      const Guest = only(Other);
      const Host = grammar({ tokens: [Own], imports: [Guest] }, ($) => {
        $.CONSUME(Own);
        $.SUBRULE(rulesOf(Guest).root);
      });
      expect(lexed(Host, "in in")).to.equal(`${Own.name} ${Other.name}`);
    }
  });

  it("keeps the longer_alt of a keyword that the host has too", () => {
    const Guest = taking([any("If", "if", { longer_alt: Name }), Name]);
    expect(lexed(hosting([any("Own", "if")], Guest), "@ iffy")).to.equal("At Name");
  });

  it("sees its own twin of a token through a category that has both", () => {
    const Host = hosting([any("Ours", "+")], taking([any("Theirs", "+")]));
    expect(lexed(Host, "+ @ +")).to.equal("Ours At Theirs");
  });

  it("keeps its order where the host has the tokens that they share in another", () => {
    const [Two, One, Letter] = [any("Two", /a\d\d/), any("One", /a\d/), any("Letter", /a[a-z]/)];
    const Host = hosting([Letter, Two], taking([Two, One, Letter]));
    expect(lexed(Host, "@ a12 a1 ab")).to.equal("At Two One Letter");
  });

  it("may have a longer_alt that none of its rules needs", () => {
    const [Word, Go] = [token("Word", /[a-z]+/), any("Go", "go")];
    const Guest = taking([any("Stop", "stop", { longer_alt: Word }), Go, Word]);
    expect(lexed(hosting([Digits], Guest), "1 @ stop")).to.equal("Digits At Stop");
  });

  it("keeps a skipped comment that starts as a pattern of the host does", () => {
    const Guest = taking([token("Comment", /\/\/.*/, { group: Lexer.SKIPPED }), Digits]);
    const Host = hosting([any("Path", /\/\w*/)], Guest);
    expect(lexed(Host, "/a @ 1 // b")).to.equal("Path At Digits");
  });

  it("keeps a comment that it skips together with white space", () => {
    const Guest = taking([token("Gap", /\s+|--.*/, { group: Lexer.SKIPPED }), Digits]);
    expect(lexed(hosting([any("Minus", "-")], Guest), "- @ 1--2")).to.equal("Minus At Digits");
  });

  it("leaves the host its line ends, though it skips them", () => {
    const Guest = taking([token("Gap", /[\t\n]+/, { group: Lexer.SKIPPED }), Digits]);
    const Host = hosting([any("Newline", /\r?\n/)], Guest);
    expect(lexed(Host, "\n\n")).to.equal("Newline Newline");
  });

  it("leaves the host its whitespace, though it skips none", () => {
    const Guest = taking([Digits], { modesWithoutWhitespace: ["default"] });
    expect(lexed(hosting([Name], Guest), "a b@1")).to.equal("Name Name At Digits");
  });

  it("is refused if it skips the very text of a token of the host", () => {
    const Guest = taking([token("Filler", "_", { group: Lexer.SKIPPED }), Digits]);
    expect(() => hosting([any("Blank", "_")], Guest).parse("")).to.throw(/Blank.*Filler overlap/);
  });

  it("is refused if its pattern overlaps the host's only in another letter case", () => {
    const Host = hosting([any("Small", /é+/i)], taking([any("Capital", /É+/)]));
    expect(() => Host.parse("")).to.throw(/Small.*Capital overlap/);
  });

  describe("with a mode that has the name of one of the host's", () => {
    const Unquote = any("Unquote", "'", { pop_mode: true });
    const quoting = (name, opener, Inside) => ({
      defaultMode: "code",
      modes: { code: [any(name, opener, { push_mode: "text" })], text: [Unquote, Inside] },
    });

    it("keeps its own tokens there, and leaves the host its own", () => {
      const Host = hosting(quoting("Ours", "<", Name), taking(quoting("Theirs", ">", Digits)));
      expect(lexed(Host, "<a'@>1'")).to.equal("Ours Name Unquote At Theirs Digits Unquote");
    });

    it("shares the opener with the host, if the mode is the same", () => {
      const Host = hosting(quoting("Ours", "'", Name), taking(quoting("Theirs", "'", Name)));
      expect(lexed(Host, "'a'@'b'")).to.equal("Ours Name Unquote At Theirs Name Unquote");
    });
  });
});

describe("an embedded guest", () => {
  const [Left, Right] = [any("Left", "{"), any("Right", "}")];
  const between = (Guest, closer) => {
    const Close = token("Close", closer);
    return grammar({ tokens: [At] }, ($) => $.EMBED(At, Guest, Close));
  };

  it("may have a name that starts with the closing word", () =>
    expect(lexed(between(taking([Name]), "end"), "@ ending end")).to.equal("At Name Close"));

  it("has its brackets counted where one token stands for several", () =>
    expect(lexed(between(taking([any("Brace", /[{}]/)]), "}"), "@{}}")).to.equal(
      "At Brace Brace Close",
    ));

  it("may have a closing bracket that closes nothing", () => {
    const Host = between(taking([Left, Right, any("Case", ")"), Name]), "}");
    expect(lexed(Host, "@ a) b }")).to.equal("At Name Case Name Close");
  });

  it("keeps the mode that one of its brackets pushes", () => {
    const code = [Left, Right, any("Index", "[", { push_mode: "index" })];
    const index = [Digits, any("End", "]", { pop_mode: true })];
    const Host = between(taking({ defaultMode: "code", modes: { code, index } }), "}");
    expect(lexed(Host, "@[1]}")).to.equal("At Index Digits End Close");
  });
});

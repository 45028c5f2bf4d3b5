// What a plain CST does not say outright: where its empty parts stand, and what its rules look like.
import { expect } from "chai";
import { createTokenInstance, Lexer } from "chevrotain";
import old from "chevrotain-7";
import { adopt, errorRule, isNode, Reducer, Rewriter, tokensOf, Walker } from "../../lib/index.js";
import { plainParser } from "../fixtures/plain.js";
import { Comma, Digits, Equals, passOf, Word } from "../fixtures/settings.js";
import { token } from "../support.js";

const [Star, Hash] = [token("Star", "*"), token("Hash", "#")];
const tokens = [
  token("Space", / +/, { group: Lexer.SKIPPED }),
  Word,
  Digits,
  Equals,
  Comma,
  Star,
  Hash,
];
const namesOf = ({ children }) =>
  children.map((part) => (isNode(part) ? part.rule : part.tokenType).name).join(" ");

describe("an adopted empty node", () => {
  const empties = {
    stars: ($) => $.MANY(() => $.CONSUME(Star)),
    hashes: ($) => $.MANY(() => $.CONSUME(Hash)),
    both: ($) => [$.SUBRULE($.stars), $.SUBRULE($.hashes)],
  };
  /** Makes the calls that a line such as "stars Word" names. */
  const calls = ($, line, from = 0) =>
    line.split(" ").forEach((name, at) => {
      const type = tokens.find((each) => each.name === name);
      return type ? $.consume(from + at, type) : $.subrule(from + at, $[name]);
    });
  const list = (line) => ($) => $.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => calls($, line) });

  function filled(root, text, knows) {
    const parser = plainParser(
      tokens,
      { root, ...empties },
      { nodeLocationTracking: knows.includes("locations") ? "onlyOffset" : "none" },
    );
    const plain = adopt(knows.includes("parser") ? parser : undefined);
    const pass = passOf(Rewriter, (table, self) =>
      table
        .enter(plain.rule("stars"), (node) => node.text === "" && self.replace(node, "*"))
        .enter(plain.rule("hashes"), (node) => node.text === "" && self.replace(node, "#")),
    );
    return pass.run(plain.tree(parser.cstOf(text), text));
  }

  for (const knows of ["parser", "parser and locations", "locations", "lists alone"]) {
    it(`stands where it was parsed, by the ${knows}`, () => {
      for (const [root, text, expected] of [
        [list("stars Word"), "a, b,c", "*a, *b,*c"],
        [list("stars Word"), "a,**b,c", "*a,**b,*c"],
        [list("Word stars"), "a,b*,c", "a*,b*,c*"],
        [list("stars hashes Word"), "a,*b,#c", "*#a,*#b,*#c"],
        [list("Word hashes stars Digits"), "a1,b2", "a#*1,b#*2"],
        [list("Word both Digits"), "a1,b*2", "a*#1,b*#2"],
        [($) => calls($, "Word stars Digits hashes"), "a 1", "a *1#"],
        [($) => calls($, "both"), "", "*#"],
      ])
        expect(filled(root, text, knows)).to.equal(expected);
    });
  }

  it("is placed by the rule where the lists say too little", () => {
    const framed = ($) => calls($, "stars Word Word stars Word");
    const chosen = ($) =>
      $.MANY(() =>
        $.OR([{ ALT: () => calls($, "Word") }, { ALT: () => calls($, "Equals stars Word", 1) }]),
      );
    expect(filled(framed, "a b c", "parser")).to.equal("*a b *c");
    expect(filled(chosen, "a =b c d =e f", "parser")).to.equal("a =*b c d =*e f");
  });

  it("is placed in a list of any length", () =>
    expect(filled(list("stars Word"), Array(5000).fill("a").join(), "parser")).to.equal(
      Array(5000).fill("*a").join(),
    ));
});

describe("an adopted virtual token", () => {
  const [Indent, Dedent] = [token("Indent", Lexer.NA), token("Dedent", Lexer.NA)];
  const parser = plainParser([Word, Indent, Dedent], {
    root: ($) => $.MANY(() => [$.CONSUME(Word), $.OPTION(() => $.SUBRULE($.block))]),
    block: ($) => [$.CONSUME(Indent), $.SUBRULE($.root), $.CONSUME(Dedent)],
  });
  const word = (image, at) => createTokenInstance(Word, image, at, at);

  for (const [image, offset] of [
    ["", -1],
    ["", NaN],
    ["", undefined],
    ["<virtual>", NaN],
  ]) {
    it(`keeps its type and its place, with the image "${image}" at ${offset}`, () => {
      const [open, close] = [Indent, Dedent].map((type) => ({
        ...createTokenInstance(type, image, offset, offset),
        payload: 4,
      }));
      const cst = parser.cstOf([
        word("a", 0),
        open,
        word("b", 2),
        open,
        word("c", 4),
        close,
        close,
        word("d", 6),
      ]);
      for (const plain of [adopt(parser), adopt()]) {
        const found = tokensOf(plain.tree(cst, "a b c d"));
        expect(
          found
            .map(
              ({ tokenType, image: text, startOffset }) =>
                `${text || tokenType.name}@${startOffset}`,
            )
            .join(" "),
        ).to.equal("a@0 Indent@2 b@2 Indent@4 c@4 Dedent@5 Dedent@5 d@6");
        expect(found[1].payload).to.equal(4);
      }
    });
  }

  it("follows the rule if its offset is made up, and gets a type if it has none", () => {
    const virtual = ({ tokenTypeIdx }) => ({ tokenTypeIdx, image: "", startOffset: 0 });
    const cst = parser.cstOf([word("a", 0), virtual(Indent), word("b", 2), virtual(Dedent)]);
    const { children } = adopt(parser).tree(cst, "a b").fields.block[0];
    expect([children[0].tokenType, children[2].tokenType]).to.have.ordered.members([
      Indent,
      Dedent,
    ]);
  });
});

describe("an adopted node that Chevrotain recovered", () => {
  const parser = plainParser(
    tokens,
    {
      root: ($) => $.MANY_SEP({ SEP: Comma, DEF: () => $.SUBRULE($.entry) }),
      entry: ($) => [$.CONSUME(Word), $.CONSUME(Equals), $.SUBRULE($.value), $.CONSUME(Star)],
      value: ($) => $.CONSUME(Digits),
    },
    { recoveryEnabled: true },
  );
  const text = "a=1*, b, c=3*";

  it("keeps its rule and its parts, and has an error node among its children", () => {
    for (const plain of [adopt(parser), adopt()]) {
      const seen = [];
      passOf(Walker, (table) =>
        table
          .enter(plain.rule("entry"), ({ fields }) => void seen.push([fields.Word].flat()[0].image))
          .enter(errorRule, ({ location }) => void seen.push(location.startOffset)),
      ).run(plain.tree(parser.cstOf(text), text));
      expect([...new Set(seen)]).to.eql(["a", "b", 7, "c"]);
    }
  });

  it("has stand-ins in its required fields", () => {
    const plain = adopt(parser);
    const pass = passOf(Reducer, (table) =>
      table
        .on(errorRule, () => "?")
        .on(plain.rule("value"), (node) => node.text)
        .on(plain.rule("entry"), (_, { Word: key, value, Star: end }) => [
          key.image,
          value,
          end.tokenType.name,
          end.isInsertedInRecovery,
        ])
        .on(plain.rule("root"), (_, { entry }) => entry[1]),
    );
    expect(pass.run(plain.tree(parser.cstOf(text), text))).to.eql(["b", "?", "Star", true]);
  });

  it("has an empty token where Chevrotain inserted one", () => {
    const [entry] = adopt(parser).tree(parser.cstOf("a 1*"), "a 1*").fields.entry;
    expect(namesOf(entry)).to.equal("Word error Equals value Star");
    expect(entry.fields.Equals).to.include({
      image: "",
      startOffset: 1,
      isInsertedInRecovery: true,
    });
  });
});

describe("an adopted parser of Chevrotain 7, which does not record labels", () => {
  const [Name, Colon] = [/[a-z]/, ":"].map((pattern, at) =>
    old.createToken({ name: ["Name", "Colon"][at], pattern }),
  );
  const rules = {
    root($) {
      $.CONSUME(Name);
      $.MANY_SEP({ SEP: Colon, DEF: () => $.SUBRULE($.item, { LABEL: "items" }) });
      $.OPTION(() => $.SUBRULE1($.item, { LABEL: "extra" }));
    },
    item($) {
      $.CONSUME(Name, { LABEL: "from" });
      $.OR([{ ALT: () => $.CONSUME1(Name) }, { ALT: () => $.CONSUME(old.EOF, { LABEL: "end" }) }]);
    },
  };
  const parser = plainParser([Name, Colon], rules, {}, old);

  it("has the labelled fields, with exact cardinalities", () => {
    const { fields } = adopt(parser).tree(parser.cstOf("abc:defg"), "abc:defg");
    expect([fields.Name.image, fields.items.length, fields.extra.text]).to.eql(["a", 2, "fg"]);
    expect([fields.extra.fields.from.image, fields.extra.fields.Name.image]).to.eql(["f", "g"]);
  });

  it("is left as it was", () => {
    const before = [
      Object.keys(parser),
      parser.getSerializedGastProductions(),
      parser.cstOf("abc"),
    ];
    adopt(parser);
    expect([
      Object.keys(parser),
      parser.getSerializedGastProductions(),
      parser.cstOf("abc"),
    ]).to.eql(before);
  });
});

describe("an adopted node that its rule does not describe", () => {
  it("keeps every part, and lacks what was left out", () => {
    const parser = plainParser(tokens, { root: ($) => [$.CONSUME(Word), $.CONSUME(Digits)] });
    const cst = parser.cstOf("a 1");
    cst.children = { Word: cst.children.Word, renamed: cst.children.Digits };
    const { fields } = adopt(parser).tree(cst, "a 1");
    expect([fields.Word.image, fields.Digits, fields.renamed[0].image]).to.eql([
      "a",
      undefined,
      "1",
    ]);
  });
});

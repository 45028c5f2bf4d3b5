import { expect } from "chai";
import { Config } from "../../grammars/config/config.js";
import { json } from "../../grammars/json/index.js";
import { Formatter, hardline, indent, join } from "../../lib/format/index.js";
import {
  checkPass,
  combine,
  extendTokens,
  Grammar,
  indentation,
  rulesOf,
} from "../../lib/index.js";
import { checkFormatter } from "../../lib/testing/index.js";
import { BlockFormat, BlockNames, Blocks, blocks, LineComment, Name } from "../fixtures/blocks.js";
import { token } from "../support.js";

const RANDOM = { seed: Number(process.env.SEED ?? 1), count: Number(process.env.RUNS ?? 100) };

describe("a Formatter and Scopes on dialects", () => {
  const marking = (name, mark) => {
    const Mark = token(name, mark);
    class Marked extends Blocks {
      static tokens = extendTokens(Blocks.tokens, { add: [Mark] });
      primary() {
        this.ONE_OF(this[mark], super.primary);
      }
      [mark]() {
        this.CONSUME(Mark);
        this.SUBRULE(this.path);
      }
    }
    return Marked;
  };
  const Remark = token("Remark", /-\(.*/, { group: "comments" });
  class Remarks extends Blocks {
    static tokens = [Remark, ...Blocks.tokens];
  }
  class Both extends combine(marking("At", "@"), marking("Hash", "#")) {}

  it("serve the rules of combined dialects", () => {
    const tree = Both.parse("{var a;(@a,/* c */#b);}");
    expect(new BlockFormat().run(tree)).to.equal("{\n  var a;\n  (@ a, /* c */ # b);\n}\n");
    expect(new BlockNames().run(tree).unresolved.map(({ image }) => image)).to.eql(["b"]);
    checkFormatter({ ...RANDOM, grammar: Both, pass: BlockFormat });
  });

  it("keep apart what only the dialect would read as one", () => {
    expect(new BlockFormat().run(Remarks.parse("- (a);"))).to.equal("- (a);\n");
    expect(new BlockFormat().run(Blocks.parse("- (a);"))).to.equal("-(a);\n");
  });

  it("format a guest with its own included formatter and comments", () => {
    class Data extends Formatter {
      handlers() {
        return super.handlers().on(json.array, (_, { items }) => ["[", join(", ", items), "]"]);
      }
    }
    class Host extends Formatter {
      handlers() {
        return super.handlers().include(new Data());
      }
    }
    expect(new Host().run(Config.parse("a:1+2 # one\n\n\nb:<[1,/* two */2]>\n"))).to.equal(
      "a : 1 + 2 # one\n\nb : < [1, /* two */ 2] >\n",
    );
    checkFormatter({ ...RANDOM, grammar: Config, pass: Formatter });
  });
});

describe("a Formatter's handler for a rule that a dialect overrides", () => {
  const Mark = token("Mark", "!");
  class Marked extends Blocks {
    static tokens = extendTokens(Blocks.tokens, { add: [Mark] });
    path() {
      this.AT_LEAST_ONE(() => this.CONSUME(Name, { LABEL: "names" }));
      this.OPTION(() => this.CONSUME(Mark));
    }
  }
  const having = (entries, Base = BlockFormat) =>
    new (class extends Base {
      handlers() {
        return entries(super.handlers());
      }
    })();
  const problems = (pass, grammar) =>
    checkPass(pass, grammar).map(({ kind, rule }) => `${kind} ${rule}`);

  it("is said to be lost if the fields differ", () => {
    expect(problems(new BlockFormat(), Marked)).to.eql(["lost Marked.path"]);
    expect(() => new BlockFormat().run(Marked.parse("a!;"))).to.throw("with other fields");
  });

  it("cannot be inherited, for it would not print the added fields", () => {
    class Adding extends Blocks {
      static tokens = Marked.tokens;
      block() {
        const [Open, Close] = ["Open", "Close"].map((name) =>
          Blocks.tokens.find((it) => it.name === name),
        );
        this.CONSUME(Open, { LABEL: "open" });
        this.MANY(() => this.SUBRULE(this.statement, { LABEL: "statements" }));
        this.CONSUME(Close, { LABEL: "close" });
        this.OPTION(() => this.CONSUME(Mark));
      }
    }
    const pass = having((table) => table.inherit(rulesOf(Adding).block));
    expect(problems(pass, Adding)).to.eql(["lost Adding.block"]);
    expect(() => pass.run(Adding.parse("{}!"))).to.throw("would not print all the fields");
  });

  it("still runs if the override calls the rule", () => {
    class Calling extends Blocks {
      static tokens = Marked.tokens;
      path() {
        this.SUBRULE(super.path);
        this.OPTION(() => this.CONSUME(Mark));
      }
    }
    expect(problems(new BlockFormat(), Calling)).to.eql([]);
    expect(new BlockFormat().run(Calling.parse("a . b!;"))).to.equal("a.b !;\n");
  });

  it("can be demanded for every rule, or come from an included pass's otherwise", () => {
    expect(
      problems(
        having((table) => table.exhaustive()),
        Blocks,
      ),
    ).to.include("unhandled Blocks.use");
    const guest = having(
      (table) => table.on(blocks.root, (_, v) => v.statements).otherwise(({ text }) => text),
      Formatter,
    );
    expect(having((table) => table.include(guest), Formatter).run(Blocks.parse("a.b;"))).to.equal(
      "a.b;",
    );
  });
});

describe("a Formatter under the off-side rule", () => {
  const [newline, open, close] = ["Newline", "Indent", "Dedent"].map((name) => token(name));
  const Colon = token("Colon", ":");
  class Outline extends Grammar {
    static tokens = [LineComment, Name, Colon];
    static whitespace = /\s+/;
    static tokenSource = indentation({ newline, indent: open, dedent: close });
    root() {
      this.MANY(() => this.SUBRULE(this.entry, { LABEL: "entries" }));
    }
    entry() {
      this.AT_LEAST_ONE(() => this.CONSUME(Name, { LABEL: "words" }));
      this.OR([{ ALT: () => this.SUBRULE(this.block) }, { ALT: () => this.CONSUME(newline) }]);
    }
    block() {
      this.CONSUME(Colon);
      this.CONSUME(newline);
      this.CONSUME(open);
      this.AT_LEAST_ONE(() => this.SUBRULE(this.entry, { LABEL: "entries" }));
      this.CONSUME(close);
    }
  }
  class WithBlocks extends Formatter {
    handlers() {
      return super
        .handlers()
        .on(rulesOf(Outline).block, (_, { entries }) => [
          ":",
          indent([hardline, join(hardline, entries)]),
        ]);
    }
  }

  for (const Pass of [Formatter, WithBlocks]) {
    it(`keeps lines and blocks with ${Pass.name}`, () => {
      const text = "a  b: // 1\n     // 2\n     c:\n      d\n      // 3\n\n\n// 4\ne\nf\n";
      expect(new Pass().run(Outline.parse(text))).to.equal(
        "a b : // 1\n  // 2\n  c :\n    d\n    // 3\n\n// 4\ne\nf\n",
      );
      const texts = Array.from({ length: RANDOM.count }, () => text);
      checkFormatter({ ...RANDOM, grammar: Outline, pass: Pass, texts });
    });
  }
});

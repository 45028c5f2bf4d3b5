import { expect } from "chai";
import { IbmCobol, ibmTokens } from "../../../grammars/cobol/ibm/index.js";
import { CobolProgram, cobolTokens } from "../../../grammars/cobol/index.js";
import { rulesOf } from "../../../lib/index.js";
import {
  IbmLint,
  IbmNames,
  IbmTypeScript,
  Interfaces,
  Uses,
} from "../../../visitors/cobol/index.js";
import { cli, folder } from "../../support.js";

const FREE = { format: "free" } as const;
const source = (statements, items = "05 A PIC X. 05 B PIC X OCCURS 2. 05 I PIC 9.") =>
  `PROGRAM-ID. P. DATA DIVISION. LINKAGE SECTION. 01 L. ${items} PROCEDURE DIVISION USING L. ${statements}.`;
const listed = (tree, pass = new Interfaces()) =>
  pass
    .run(tree)[0]
    .items.map(({ name, access }) => `${name} ${access}`)
    .join(", ");
const inputOf = (tree, pass = new IbmTypeScript()) =>
  /interface PInput ([^]*?)\n\n/.exec(pass.run(tree))?.[1].replace(/\/\*\*.*?\*\/|\s/g, "");

describe("a group of mere FILLER", function () {
  this.timeout(60_000);

  it("is listed itself if it is a parameter", () => {
    const tree = IbmCobol.parse(source("DISPLAY L (1:2)", "05 FILLER PIC X OCCURS 9."), FREE);
    expect([listed(tree), inputOf(tree)]).to.eql(["L read", "{l:Uint8Array;}"]);
  });

  it("is listed beside the named items", () => {
    const tree = IbmCobol.parse(source("MOVE G TO A", "05 A PIC X. 05 G. 10 PIC X."), FREE);
    expect(listed(tree)).to.equal("A written, G read");
    expect(inputOf(tree)).to.match(/^\{l:\{g:/);
  });
});

describe("a statement that a dialect adds", function () {
  this.timeout(60_000);
  class Added extends IbmCobol {
    override statement() {
      this.ONE_OF(this.fetch, this.touch, super.statement);
    }
    fetch() {
      this.CONSUME(ibmTokens.Upon);
      this.SUBRULE(this.dataItem, { LABEL: "target" });
      this.CONSUME(ibmTokens.From);
      this.SUBRULE(this.operand, { LABEL: "value" });
    }
    touch() {
      this.CONSUME(ibmTokens.Every);
      this.CONSUME(cobolTokens.Name);
    }
  }
  const parse = (statements) => Added.parse(source(`CONTINUE ${statements}`), FREE);

  it("leaves its operands unknown, but not their subscripts or other statements", () => {
    expect(listed(parse("UPON A FROM B (I)"))).to.equal("A unknown, B unknown, I read");
    expect(listed(parse("EVERY A DISPLAY I"))).to.equal("A unknown, B none, I read");
  });

  it("is known to each pass whose names have its uses", () => {
    class AddedUses extends Uses {
      protected override handlers() {
        return super
          .handlers()
          .enter(rulesOf(Added).fetch, ({ fields }) => this.mark("written", [fields.target]));
      }
    }
    class Names extends IbmNames {
      protected override readonly uses = AddedUses;
    }
    class AddedInterfaces extends Interfaces {
      protected override readonly names = Names;
    }
    class AddedTypeScript extends IbmTypeScript {
      protected override readonly names = Names;
    }
    const tree = parse("UPON A FROM I");
    expect(listed(tree, new AddedInterfaces())).to.equal("A written, B none, I read");
    expect(inputOf(tree, new AddedTypeScript())).to.equal("{l:{i:number;};}");
  });
});

describe("a pass that needs statements", function () {
  this.timeout(60_000);

  for (const Pass of [Interfaces, IbmTypeScript, IbmNames, IbmLint, Uses])
    it(`${Pass.name} refuses a tree of CobolProgram`, () => {
      const tree = CobolProgram.parse(source("MOVE A TO I"), FREE);
      expect(() => new Pass().run(tree)).to.throw(/Parse with IbmCobol/);
    });

  it("is pointed to from the language cobol", () => {
    const cwd = folder({ "p.cbl": source("GOBACK") });
    expect(cli("run cobol interface p.cbl", { cwd }).stderr).to.include("language ibm-cobol");
  });
});

describe("a statement of another compiler", function () {
  this.timeout(60_000);

  it("is not taken for a function call that lacks its first word", () => {
    const parse = (text) => () => IbmCobol.parse(source(text), FREE);
    expect(parse("DISPLAY A TOP 0101")).to.throw(/but found "TOP"/);
    expect(parse("COMPUTE I = FUNCTION SUM (I 1) + FUNCTION RANDOM")).not.to.throw();
  });
});

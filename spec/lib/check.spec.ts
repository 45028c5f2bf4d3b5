import { expect } from "chai";
import { Calc, Scientific } from "../../grammars/calc/index.js";
import { checkPass } from "../../lib/index.js";
import { Evaluate, ScientificEvaluate } from "../../visitors/calc/index.js";
import { Read, Settings } from "../fixtures/settings.js";

describe("checkPass", () => {
  const problems = (pass, grammar) =>
    checkPass(pass, grammar).map(({ kind, rule }) => `${kind} ${rule}`);

  it("finds nothing in a pass that fits", () =>
    expect(problems(new ScientificEvaluate(), Scientific)).to.eql([]));
  it("lists lost handlers", () =>
    expect(problems(new Read(), Settings)).to.eql(["lost Settings.root"]));
  it("lists unhandled rules", () =>
    expect(problems(new Evaluate(), Scientific)).to.eql(["unhandled Scientific.call"]));
  it("lists foreign entries", () =>
    expect(problems(new ScientificEvaluate(), Calc)).to.eql(["foreign Scientific.call"]));
});

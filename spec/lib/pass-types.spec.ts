import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { extendResults, Reducer, Walker } from "../../lib/index.js";
import { Ast } from "../../visitors/calc/index.js";
import { TYPED_PASSES } from "../fixtures/typed-passes.js";
import { cli, node, project, ROOT, typeErrors } from "../support.js";

describe("the passes of dialects", () => {
  const cwd = project(TYPED_PASSES);
  before(() => {
    symlinkSync(join(ROOT, "node_modules/@jridgewell"), join(cwd, "node_modules/@jridgewell"));
    expect(cli("types grammars.ts", { cwd }).stderr).to.equal("");
  });

  it("declare results and stack as mixins, with no cast, in a project that writes declarations", () => {
    const flags = ["--types", "node", "--noEmit", "false", "--declaration", "--outDir", "out"];
    expect(typeErrors(cwd, ["mixins.ts"], flags)).to.equal("");
  });

  it("run when they are stacked", () => {
    const { stdout, stderr } = node(["--import", "tsx", "mixins.ts"], { cwd });
    expect(stderr).to.equal("");
    expect(JSON.parse(stdout)).to.eql([[1, 2], "a,", 2, "A 12", ["<input>"]]);
  });
});

describe("extendResults", () => {
  it("gives the class itself", () =>
    expect([extendResults(Ast), extendResults(Reducer)]).to.have.ordered.members([Ast, Reducer]));

  it("refuses what has no result for each rule", () => {
    for (const wrong of [Walker, new Ast()])
      expect(() => extendResults(wrong)).to.throw("needs a class that extends Reducer or Visitor");
  });
});

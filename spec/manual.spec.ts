import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { followPage } from "./fixtures/manual.js";
import { node, project, ROOT, typeErrors } from "./support.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

describe("the manual", () => {
  for (const page of PAGES) {
    const text = readFileSync(join(ROOT, page), "utf8");

    if (/^```(?:ts|js|console)/m.test(text)) {
      it(`${page} has examples that print what it says, and compile under strict`, () => {
        const cwd = project();
        expect(followPage(page, cwd)).to.be.above(0);
        const sources = readdirSync(cwd).filter((name) => name.endsWith(".ts"));
        if (sources.length > 0)
          expect(typeErrors(cwd, sources, ["--types", "node,mocha", "--skipLibCheck"])).to.equal(
            "",
          );
      });
    }

    it(`${page} has no broken link`, () => {
      const targets = [...text.matchAll(/\]\(([^)#:]+)[#)]/g)].map(([, target]) => target);
      expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).to.eql([]);
    });
  }

  it("has a tour for npm start", () => {
    const { status, stdout } = node(["--import", "tsx", "docs/tour.ts"]);
    expect([status, stdout]).to.satisfy(
      ([code, text]) => code === 0 && /result: 9 \(ops count: 2\)[^]*total: '129.50'/.test(text),
      stdout,
    );
    expect(stdout).to.match(/'spare' is unused[^]*(square\n1\nsquare\n4\n[^]*){2}\[10, 20, 30\]/);
  });
});

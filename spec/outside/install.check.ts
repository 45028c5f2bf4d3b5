// Needs git and a package registry: npm run test:install
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { followPage } from "../fixtures/manual.js";
import { IN_BOTH, TWO_DIALECTS, PRINTED } from "../fixtures/two-dialects.js";
import { folder, ROOT } from "../support.js";
import { env, run } from "./npm.js";

const PASS = `
import { Evaluate } from "chevrotain-passes/visitors/calc";
import { bars } from "./bars.nodes.js";
export { Bars } from "./bars.js";
export type * as everything from "./everything.js";
export class Absolute extends Evaluate {
  protected override handlers() {
    return super.handlers().on(bars.absolute, (_, { expression }) => Math.abs(expression));
  }
}`;

const SPEC = `
import { passSuite } from "chevrotain-passes/testing";
import { Absolute, Bars } from "./absolute.js";
passSuite({ grammar: Bars, pass: Absolute, cases: [{ input: "|1 - 3|", result: [2] }] }).register(it);`;

const TSCONFIG = `{
  // Not the default, so that the package's own declarations are checked too.
  "compilerOptions": { "skipLibCheck": false, "strict": true, "noEmit": true, "module": "nodenext", "target": "es2022", "types": ["node", "mocha"], },
}`;

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const entries = Object.keys(manifest.exports).filter((entry) => !entry.endsWith(".json"));
const EVERYTHING = entries
  .map((entry, at) => `export * as entry${at} from "chevrotain-passes${entry.slice(1)}";`)
  .join("\n");

describe("the installed package", function () {
  this.timeout(0);
  let tarball;
  before(() => {
    const destination = folder();
    tarball = join(
      destination,
      run(ROOT, ["npm", "pack", "--pack-destination", destination]).trim().split("\n").at(-1),
    );
  });

  const sources = {
    "a tarball": () => tarball,
    "a git URL": () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`,
  };
  for (const [name, source] of Object.entries(sources)) {
    it(`works from ${name}`, () => {
      const files = {
        ...TWO_DIALECTS,
        "absolute.ts": PASS,
        "absolute.spec.ts": SPEC,
        "everything.ts": EVERYTHING,
        "tsconfig.json": TSCONFIG,
      };
      const cwd = folder({ ...files, "package.json": '{ "type": "module" }' });
      const tools = [
        "typescript@7",
        "typescript-5@npm:typescript@5",
        "mocha",
        "tsx",
        "@types/mocha",
        "@types/node@20",
      ];
      run(cwd, ["npm", "install", source(), "chevrotain@13", ...tools]);
      const npx = (line, input?) => run(cwd, ["npx", "--no", "--", ...line.split(" ")], input);

      expect(npx("chevrotain-passes types both.ts").match(/\w+(?=\.nodes)/g)).to.have.members([
        "bars",
        "maxima",
        "both",
      ]);
      for (const compiler of ["typescript", "typescript-5"])
        expect(run(cwd, ["node", `node_modules/${compiler}/bin/tsc`])).to.equal("");
      expect(npx("mocha --import=tsx absolute.spec.ts")).to.include("1 passing");
      expect(npx("chevrotain-passes run ./absolute.ts absolute -", "|2 - 9|")).to.match(/^7\n/);
      expect(npx("chevrotain-passes run ./value.ts value -", IN_BOTH)).to.match(PRINTED);
      expect(npx("chevrotain-passes run copybook typescript -", "01 A PIC X.")).to.include(
        "class CobolCodec",
      );

      copyFileSync(join(ROOT, "package-lock.json"), join(cwd, "lock.json"));
      const results = JSON.parse(
        npx("chevrotain-passes run json5 value,format tsconfig.json lock.json --json"),
      ).map(({ result }) => result);
      const lock = readFileSync(join(cwd, "lock.json"), "utf8");
      expect(results[0].compilerOptions.strict).to.equal(true);
      expect(results[1]).to.include("  // Not the default");
      expect(results.slice(2)).to.eql([JSON.parse(lock), lock]);
    });
  }

  it("takes the tutorial from an empty folder to its end", () => {
    // npm init takes the package's name from the folder's.
    const cwd = join(folder(), "shopping");
    mkdirSync(cwd);
    expect(followPage("docs/tutorial.md", cwd, { env, tarball })).to.be.above(5);
  });
});

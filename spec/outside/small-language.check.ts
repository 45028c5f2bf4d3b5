// Needs a package registry: npm run test:install
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { SMALL_LANGUAGE, SMALL_OUTPUT } from "../fixtures/small-language.js";
import { run } from "./npm.js";
import { folder, ROOT, typeErrors } from "../support.js";

describe("a small language with blocks, from an installed tarball", function () {
  this.timeout(0);

  it("gets names in 25 lines and a formatter in 40, without Prettier", () => {
    const linesOf = (name) => SMALL_LANGUAGE[name].trimEnd().split("\n").length;
    expect(linesOf("tiny-names.ts")).to.be.at.most(25);
    expect(linesOf("tiny-format.ts")).to.be.at.most(40);

    const cwd = folder({ ...SMALL_LANGUAGE, "package.json": '{ "type": "module" }' });
    const tarball = run(ROOT, ["npm", "pack", "--pack-destination", cwd]).trim().split("\n").at(-1);
    run(cwd, ["npm", "install", `./${tarball}`, "chevrotain@13", "@types/node@20"]);
    expect(existsSync(join(cwd, "node_modules/prettier"))).to.equal(false);
    expect(
      readFileSync(join(cwd, "node_modules/chevrotain-passes/dist/LICENSE-prettier.md"), "utf8"),
    ).to.include(readFileSync(join(ROOT, "node_modules/prettier/LICENSE"), "utf8"));
    const dist = join(cwd, "node_modules/chevrotain-passes/dist");
    const importers = readdirSync(dist, { recursive: true }).filter(
      (name) =>
        /\.[jt]s$/.test(name) && /["']prettier/.test(readFileSync(join(dist, name), "utf8")),
    );
    expect(importers).to.eql([]);

    run(cwd, ["npx", "--no", "--", "chevrotain-passes", "types", "tiny.ts"]);
    expect(typeErrors(cwd, ["tiny-main.ts"], ["--types", "node"])).to.equal("");
    expect(run(cwd, ["node", "--import", "tsx", "tiny-main.ts"])).to.equal(SMALL_OUTPUT);
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { declarations } from "./api/snapshot.js";

const SNAPSHOT = new URL("api/declarations.txt", import.meta.url);

describe("the public API", () => {
  it("is the committed one. To accept a change: UPDATE_API=1 npm test", () => {
    if (process.env.UPDATE_API) writeFileSync(SNAPSHOT, declarations());
    expect(declarations()).to.equal(readFileSync(SNAPSHOT, "utf8"));
  });

  it("has no any", () => expect(declarations()).not.to.match(/\bany\b/));

  it("keeps the names of its classes through the build, since messages use them", async () => {
    for (const entry of ["calc", "json", "cobol"].flatMap((name) => [
      `grammars/${name}`,
      `visitors/${name}`,
    ])) {
      const classes = Object.entries(await import(`chevrotain-passes/${entry}`)).filter(
        ([, value]) => typeof value === "function",
      );
      expect(classes.map(([, value]) => value.name)).to.eql(classes.map(([name]) => name));
    }
  });
});

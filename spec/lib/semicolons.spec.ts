import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { SEMICOLONS } from "../fixtures/semicolons.js";
import { withEditor } from "../server/client.js";
import { cli, project } from "../support.js";

describe("a language with inserted semicolons", () => {
  const files = {
    "sums.js": SEMICOLONS,
    "short.sum": "a   - b; c\n",
    "split.sum": "aaaaaa - bbbbbb\n",
    "broken.sum": "!aaaaaa bbbbbb\n",
    "half.sum": "!a\nb\n",
  };
  let cwd;
  before(() => (cwd = project(files)));
  const format = (name) => cli(`run sums.js format ${name}`, { cwd });

  it("is formatted with line ends in place of written ones", async () => {
    expect(format("short.sum").stdout).to.equal("a - b\nc\n");
    await withEditor("./sums.js", { cwd }, async (editor) => {
      await editor.put("short.sum");
      expect(await editor.formatted()).to.equal("a - b\nc\n");
    });
  });

  it("refuses a line break that would end a statement", () => {
    expect(format("split.sum").stderr).to.match(
      /^split.sum:1:8: error: .* before "-" .* another meaning/,
    );
    expect(format("broken.sum").stderr).to.match(/^broken.sum:1:2: error: .* would not parse/);
  });

  it("has errors that name the line end, and no semicolon that is not there", () =>
    expect(format("half.sum").stderr).to.include("Expected a word, but found the end of the line"));

  it("names the semicolon where the input could have ended", async () => {
    const { Sums } = await import(pathToFileURL(join(cwd, "sums.js")).href);
    class Single extends Sums {
      root() {
        this.CONSUME(Sums.tokens[0]);
      }
    }
    expect(() => Single.parse("a")).to.throw('Expected the end of the input, but found ";"');
  });
});

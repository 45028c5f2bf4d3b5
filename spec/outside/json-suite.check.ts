// Needs the y_ files of JSONTestSuite: JSON_SUITE=folder npm run test:json-suite
import { deepStrictEqual, notEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Json, Json5, Jsonc } from "../../grammars/json/index.js";
import { parseFile } from "../../lib/files/index.js";
import { Json5Value, JsonValue } from "../../visitors/json/index.js";

const folder = process.env.JSON_SUITE ?? "../shared/json/valid";

describe("the documents that every JSON parser must accept", () => {
  const names = readdirSync(folder).filter((name) => name.startsWith("y_"));
  it("are there", () => notEqual(names.length, 0));
  for (const name of names) {
    it(name, () => {
      const path = join(folder, name);
      for (const [grammar, Pass] of [
        [Json, JsonValue],
        [Jsonc, JsonValue],
        [Json5, Json5Value],
      ]) {
        deepStrictEqual(
          new Pass().run(parseFile(path, grammar)),
          JSON.parse(readFileSync(path, "utf8")),
        );
      }
    });
  }
});

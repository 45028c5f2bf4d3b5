import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { Copybook } from "../grammars/cobol/index.js";
import { decode } from "../lib/files/decode.js";
import { ParseError } from "../lib/index.js";
import { calcLanguage, scientificLanguage } from "../visitors/calc/index.js";
import {
  cobolLanguage,
  Codecs,
  copybookLanguage,
  ibmCobolLanguage,
  RecordError,
} from "../visitors/cobol/index.js";
import config from "../visitors/config/passes.js";
import { json5Language, jsoncLanguage, jsonLanguage } from "../visitors/json/index.js";
import { runEveryPass } from "./fixtures/languages.js";
import { ROOT } from "./support.js";

// For a long run: RUNS=50000 SEED=2 npx mocha spec/fuzz.spec.ts
const SETTINGS = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 200),
  endOnFailure: true,
};

function samples(folder, pattern = /./) {
  return readdirSync(join(ROOT, folder))
    .filter((name) => pattern.test(name))
    .map((name) => readFileSync(join(ROOT, folder, name), "utf8"));
}

const WORDS =
  "\n|\n      -    |\t| |.|'|\"|(|)|[|{|*>|/*|\\|==|0|99999999999|\0|😀|\ud800| COPY ORDER | REPLACE ==A== BY | REDEFINES | OCCURS 2 | PIC | 88 | 66 | 01 | 77 | SYNC | COMP-3 | EXEC | CALL | VALUE ".split(
    "|",
  );

/** A sample with stretches cut, or replaced by other stretches of it or by telling words. */
function mutated(texts) {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(fc.constantFrom(...WORDS), fc.tuple(fc.nat(), fc.nat(60))),
  );
  return fc
    .tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) =>
      edits.reduce((text, [at, cut, piece]) => {
        const start = at % (text.length + 1);
        const inserted =
          typeof piece === "string"
            ? piece
            : sample.slice(piece[0] % sample.length).slice(0, piece[1]);
        return text.slice(0, start) + inserted + text.slice(start + cut);
      }, sample),
    );
}

function unless(Allowed, action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Allowed)) throw error;
    return undefined;
  }
}

describe("fuzzing: every input gives a result or one of the toolkit's errors", function () {
  this.timeout(0);
  const copybooks = samples("spec/fixtures/layouts", /cpy$/);
  const languages = [
    ...[calcLanguage, scientificLanguage].map((language) => [
      language,
      samples("grammars/calc/samples"),
    ]),
    ...[jsonLanguage, jsoncLanguage, json5Language].map((language) => [
      language,
      samples("grammars/json/samples"),
    ]),
    [config, samples("grammars/config/samples")],
    [copybookLanguage, copybooks],
    [cobolLanguage, samples("grammars/cobol/samples", /cbl$/)],
    [ibmCobolLanguage, samples("grammars/cobol/samples", /cbl$/)],
  ];
  const options = { recover: true, include: [join(ROOT, "grammars/cobol/samples")] };

  for (const [language, texts] of languages) {
    it(language.grammar.name, () => {
      const property = fc.property(mutated(texts), (text) => {
        const tree = unless(ParseError, () => language.grammar.parse(text, options));
        if (tree) runEveryPass(language, tree);
        for (const { line, column } of tree?.source.diagnostics ?? [])
          expect(Math.min(line, column)).to.be.at.least(1);
      });
      fc.assert(property, SETTINGS);
    });
  }

  it("the file decoder", () => {
    const marked = fc.tuple(
      fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]),
      fc.uint8Array(),
    );
    const property = fc.property(marked, ([mark, data]) => {
      const file = unless(ParseError, () => decode(Uint8Array.from([...mark, ...data]), "f"));
      if (mark.length === 0) expect(file?.text ?? "").not.to.include("\ufffd");
    });
    fc.assert(property, SETTINGS);
  });

  it("the record decoder, whose records encode to bytes that decode the same", () => {
    const data = fc.array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(0xf1, 0xf2) },
        fc.constantFrom(0x1c, 0x40, 0),
        fc.nat(255),
      ),
      { minLength: 1, maxLength: 20 },
    );
    const property = fc.property(
      fc.oneof(fc.constantFrom(...copybooks), mutated(copybooks)),
      data,
      fc.nat(3),
      (text, pattern, cut) => {
        for (const codec of unless(ParseError, () => new Codecs().run(Copybook.parse(text))) ??
          []) {
          const bytes = Uint8Array.from(
            { length: Math.min(codec.length, 5000) - Number(cut === 0) },
            (_, at) => pattern[at % pattern.length],
          );
          const record = unless(RecordError, () => codec.decode(bytes));
          const encoded = record && unless(RecordError, () => codec.encode(record));
          if (encoded && !/REDEFINES|COMP(UTATIONAL)?-[12]/i.test(text))
            expect(codec.decode(encoded)).to.eql(record);
        }
      },
    );
    fc.assert(property, SETTINGS);
  });
});

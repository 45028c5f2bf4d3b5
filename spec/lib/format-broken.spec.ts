// A formatter must neither mend a syntax error nor add one, whatever its handlers write.
import { expect } from "chai";
import { Formatter, hardline, indent, join } from "../../lib/format/index.js";
import { rulesOf, tokensOf } from "../../lib/index.js";
import { sentences } from "../../lib/testing/index.js";
import { Random } from "../../lib/testing/random.js";
import { BlockFormat, Blocks, blocks } from "../fixtures/blocks.js";
import { Outline } from "../fixtures/outline.js";

const recovered = (grammar, text) => grammar.parse(text, { recover: true });
const squeezed = (text) => text.replace(/\s/g, "");

class OutlineFormat extends Formatter {
  handlers() {
    return super
      .handlers()
      .on(rulesOf(Outline).block, (_, { line }) => [":", indent([hardline, join(hardline, line)])]);
  }
}

class Copying extends BlockFormat {
  handlers() {
    return super.handlers().on(blocks.list, ({ text }) => text);
  }
}

describe("a Formatter on a recovered tree", () => {
  it("does not write a missing mark that is part of a longer string", () => {
    class Calls extends BlockFormat {
      handlers() {
        return super
          .handlers()
          .on(blocks.path, ({ fields }) => fields.names.map(({ image }) => image).join("."));
      }
    }
    expect(new Calls().run(recovered(Blocks, "use a b;"))).to.equal("use a b ;\n");
  });

  it("does not take a handler's mark for a stray one", () => {
    for (const text of ["let b = ( ; ) ;", "let b = ) ) ;", "fun a ) ) { }"]) {
      for (const Pass of [BlockFormat, Copying])
        expect(squeezed(new Pass().run(recovered(Blocks, text)))).to.equal(squeezed(text));
    }
  });

  it("keeps the lines of a statement whose indentation is wrong, and formats the others", () => {
    for (const broken of ["b:\n    c\n d\n", "b:\nc\n", "b:\n\tc\n        d\n", "b\n    c\n"]) {
      const text = `a   (x)\nz\n${broken}`;
      expect(new OutlineFormat().run(recovered(Outline, text))).to.equal(`a ( x )\nz\n${broken}`);
    }
    expect(new OutlineFormat().run(recovered(Outline, "b:\n    c\n d\ne:\n f\n"))).to.equal(
      "b:\n    c\n d\ne :\n  f\n",
    );
  });

  for (const [grammar, Pass] of [
    [Blocks, BlockFormat],
    [Blocks, Copying],
    [Outline, OutlineFormat],
  ]) {
    it(`keeps the text and an error of random slips with ${Pass.name}`, () => {
      const random = new Random(Number(process.env.SEED ?? 1));
      let broken = 0;
      for (const sentence of sentences(grammar, { count: Number(process.env.RUNS ?? 400) })) {
        const tokens = tokensOf(grammar.parse(sentence)).filter(({ image }) => image);
        if (tokens.length === 0) continue;
        const [{ startOffset: at, image }, other] = [random.pick(tokens), random.pick(tokens)];
        const slip = random.pick(["", other.image, `${other.image} ${image}`, `\n ${image}`]);
        const text = sentence.slice(0, at) + slip + sentence.slice(at + image.length);
        const tree = recovered(grammar, text);
        if (tree.source.diagnostics.length === 0) continue;
        const output = new Pass().run(tree);
        expect(squeezed(output)).to.equal(squeezed(text));
        expect(recovered(grammar, output).source.diagnostics, text).not.to.eql([]);
        broken++;
      }
      expect(broken).to.be.above(50);
    });
  }
});

// A plain token list lexes as in Chevrotain's own Lexer, or is refused by name.
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { Lexer, tokenMatcher } from "chevrotain";
import fc from "fast-check";
import { canGenerateCode } from "../../lib/codegen/evaluate.js";
import { DefinitionError, engineOf, tokensOf } from "../../lib/index.js";
import { grammar } from "../fixtures/samples.js";
import { node, thrownBy } from "../support.js";
import { law } from "./support/law.js";
import { TokenLists } from "./support/token-lists.js";

/** Chevrotain's lexer, or nothing if it refuses the list. Safe mode tries every pattern everywhere. */
function oracleFor(tokens) {
  try {
    return new Lexer(tokens, { positionTracking: "onlyOffset", safeMode: true });
  } catch {
    return undefined;
  }
}

/**
 * Nothing where Chevrotain goes wrong itself. It crashes on a longer_alt of one character, and if a
 * token both pops its last mode and pushes one. If a skipped token pops it, the one before is blamed.
 */
function lexedBy(lexer, text, mode, hasSkippedPop) {
  try {
    const lexed = lexer.tokenize(text, mode);
    return hasSkippedPop && /Unable to pop/.test(lexed.errors[0]?.message) ? undefined : lexed;
  } catch (error) {
    if (/at pop_mode|'lastIndex' on string/.test(error.stack)) return undefined;
    throw error;
  }
}

/** A grammar that takes any tokens, and puts those of one category into a field of their own. */
function grammarFor({ tokens, Any, Outer }) {
  return grammar({ tokens, whitespace: undefined }, ($) => {
    const DEF = [Outer, Any].map((type) => ({ ALT: () => $.CONSUME(type) }));
    $.MANY(() => $.OR({ DEF, IGNORE_AMBIGUITIES: true }));
  });
}

function shown(tokens, before = Infinity) {
  return tokens
    .filter(({ startOffset }) => startOffset < before)
    .map(
      ({ tokenType, image, startOffset, payload = "" }) =>
        `${tokenType.name}${JSON.stringify(image)}@${startOffset}:${payload}`,
    )
    .join(" ");
}

function compare(lists, Class, lexer, trial) {
  const text = (trial.text = lists.text());
  const mode =
    lists.modeNames.length > 1 && lists.oneIn(4) ? lists.pick(lists.modeNames) : undefined;
  if (mode) trial.text += ` (from the mode ${mode})`;
  const lexed = lexedBy(lexer, text, mode, lists.hasSkippedPop);
  if (lexed === undefined) return;
  const { tokens, groups, errors } = lexed;
  const comments = Object.values(groups)
    .flat()
    .sort((a, b) => a.startOffset - b.startOffset);
  // The two go on from an error in different ways, so they are compared up to the first.
  const end = errors[0]?.offset ?? Infinity;
  const tree = Class.parse(text, { mode, recover: errors.length > 0 });
  expect(shown(tokensOf(tree), end)).to.equal(shown(tokens, end));
  expect(shown(tree.source.comments, end)).to.equal(shown(comments, end));
  if (errors.length > 0) {
    expect(thrownBy(() => Class.parse(text, { mode })).diagnostics[0].offset).to.equal(end);
    return trial.count("invalid");
  }
  expect(shown(tree.fields.Outer)).to.equal(
    shown(tokens.filter((each) => tokenMatcher(each, lists.Outer))),
  );
  const has = (test) => tokens.some(({ tokenType }) => test(tokenType));
  trial.count("valid");
  trial.count("with a comment", comments.length > 0);
  trial.count(
    "with a longer_alt",
    has(({ LONGER_ALT }) => LONGER_ALT),
  );
  trial.count(
    "with another mode",
    has(({ PUSH_MODE }) => PUSH_MODE),
  );
  trial.count(
    "with a custom pattern",
    has(({ PATTERN }) => typeof PATTERN === "function"),
  );
  trial.count(
    "with a pushed token",
    has((type) => type === lists.Pushed),
  );
}

describe("a plain token list", () => {
  law(
    `lexes as in Chevrotain's Lexer, ${canGenerateCode() ? "by generated code" : "by the fallback"}`,
    {
      plans: { modes: fc.constantFrom(1, 1, 2, 3), length: fc.integer({ min: 2, max: 8 }) },
      runs: 200,
      floors: {
        valid: 1000,
        invalid: 200,
        refused: 5,
        "with a comment": 200,
        "with a longer_alt": 100,
        "with another mode": 100,
        "with a custom pattern": 20,
        "with a pushed token": 10,
      },
    },
    ({ seed, modes, length }, trial) => {
      const lists = (trial.subject = new TokenLists(seed, modes, length));
      const [lexer, Class] = [oracleFor(lists.tokens), grammarFor(lists)];
      try {
        engineOf(Class);
      } catch (error) {
        if (!(error instanceof DefinitionError && /T\d+/.test(error.message))) throw error;
        return trial.count("refused");
      }
      expect(lexer, "Chevrotain refuses this list").not.to.equal(undefined);
      for (let count = 0; count < 20; count++) compare(lists, Class, lexer, trial);
    },
  );

  if (canGenerateCode()) {
    it("does so too where code generation is forbidden", function () {
      this.timeout(0);
      const mocha = [
        "node_modules/mocha/bin/mocha.js",
        "--reporter=spec",
        fileURLToPath(import.meta.url),
      ];
      const env = { ...process.env, NODE_OPTIONS: "--disallow-code-generation-from-strings" };
      const { status, stdout, stderr } = node(mocha, { env });
      expect(status, stdout + stderr).to.equal(0);
      expect(stdout).to.include("by the fallback").and.include("1 passing");
    });
  }
});

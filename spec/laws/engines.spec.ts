// Every engine gives the same tree and the same diagnostics.
import { expect } from "chai";
import { engineOf, ParseError } from "../../lib/index.js";
import { Scan } from "../../lib/lex/scan.js";
import { isTakenByGenerated } from "../fixtures/generated-only.js";
import { law } from "./support/law.js";
import { subjectOf, subjectPlans } from "./support/subjects.js";
import { dump } from "./support/texts.js";

function outcome({ Class }, text, options) {
  try {
    const tree = Class.parse(text, options);
    const { comments, diagnostics } = tree.source;
    return `tree ${dump(tree)} ${dump(comments)} ${JSON.stringify(diagnostics)}`;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return `error ${JSON.stringify(error.diagnostics)}`;
  }
}

/** Runs `action` with the code that builds large trees. */
function asLarge(action) {
  const usual = Object.getOwnPropertyDescriptor(Scan.prototype, "isLarge");
  Object.defineProperty(Scan.prototype, "isLarge", { ...usual, get: () => true });
  try {
    return action();
  } finally {
    Object.defineProperty(Scan.prototype, "isLarge", usual);
  }
}

describe("every engine", () => {
  law(
    "gives the same tree and the same diagnostics, with and without recovery",
    {
      plans: subjectPlans,
      runs: 150,
      floors: {
        "taken by generated code": 50,
        "refused by generated code": 50,
        "left to Chevrotain": 50,
      },
    },
    (plan, trial) => {
      const { language, texts = [], options } = subjectOf(plan) ?? {};
      trial.subject = language;
      for (const text of texts) {
        trial.text = text;
        const [plain] = [false, true].map((recover) => {
          const expected = outcome(language, text, { ...options, recover, engine: "chevrotain" });
          expect(outcome(language, text, { ...options, recover })).to.equal(expected);
          expect(asLarge(() => outcome(language, text, { ...options, recover }))).to.equal(
            expected,
          );
          return expected;
        });
        const isValid = plain.startsWith("tree");
        if (engineOf(language.Class).name === "chevrotain") trial.count("left to Chevrotain");
        else {
          expect(isTakenByGenerated(language.Class, text, options)).to.equal(isValid);
          trial.count(`${isValid ? "taken" : "refused"} by generated code`);
        }
      }
    },
  );
});

import { expect } from "chai";
import fc from "fast-check";
import { DefinitionError, engineOf } from "../../../lib/index.js";

/**
 * A test that `check` holds for `runs` random plans. SEED and RUNS change which and how many.
 *
 * `check` gets the plans, and a trial to count on what it really compared. Each count must reach
 * its floor, which is given for `runs` plans, so that a law cannot pass by skipping its cases.
 */
export function law(title, { plans, runs, floors }, check) {
  it(title, function () {
    this.timeout(0);
    const counts = Object.fromEntries(Object.keys(floors).map((name) => [name, 0]));
    const numRuns = Number(process.env.RUNS ?? runs);
    const property = fc.property(fc.record({ ...plans, seed: fc.nat() }), (plan) => {
      const trial = {
        subject: undefined,
        text: undefined,
        count(name, holds = true) {
          if (holds) counts[name]++;
        },
      };
      try {
        check(plan, trial);
      } catch (cause) {
        const difference = cause.showDiff
          ? `\nexpected ${cause.expected}\n but got ${cause.actual}`
          : `\n${cause.stack}`;
        const grammars = trial.subject?.notes.join("\n");
        const message = `${grammars}\ntext: ${JSON.stringify(trial.text)}\n${cause.message}${difference}`;
        throw new Error(message, { cause });
      }
    });
    const {
      failed,
      errorInstance,
      seed,
      numRuns: tried,
    } = fc.check(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns,
    });
    if (failed) expect.fail(`With SEED=${seed}, plan ${tried}:\n${errorInstance.message}`);
    if (process.env.COUNTS) console.log(title, counts);
    for (const [name, floor] of Object.entries(floors))
      expect(counts[name], name).to.be.at.least((floor * numRuns) / runs);
  });
}

/** The language that `make` gives, or nothing if its grammar is refused with such a message. */
export function unlessRefused(message, make) {
  try {
    const language = make();
    engineOf(language.Class);
    return language;
  } catch (error) {
    if (error instanceof DefinitionError && message.test(error.message)) return undefined;
    throw error;
  }
}

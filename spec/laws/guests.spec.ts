// A guest parses the same alone, imported and embedded: its comments, gates and replaced tokens
// included. Importing it changes nothing in text of the host that no token of the guest matches.
import { expect } from "chai";
import fc from "fast-check";
import { rulesOf } from "../../lib/index.js";
import { guestOf, guestPlans, hosting, languageOf, languagePlans } from "./support/languages.js";
import { law, unlessRefused } from "./support/law.js";
import { commentsOf, dump, isContested, spansOf, treeOf, Writer } from "./support/texts.js";

const plans = { guest: guestPlans, host: languagePlans(4), sharesTokens: fc.boolean() };

/** The host may be built of the guest's own token types, or of twins of them. */
function languagesOf(plan) {
  const guest = guestOf(plan.guest);
  const host = languageOf("Host", plan.host, plan.sharesTokens ? { factory: guest.factory } : {});
  return { guest, host };
}

function lexedBy({ all, lost = [] }) {
  return all.filter((each) => !lost.includes(each));
}

function isListedBy(language, entry) {
  return lexedBy(language).some(({ signature }) => signature === entry.signature);
}

/** A longer match takes the text, and so does an equal one, unless it is a pattern against fixed text. */
function takesOver(rival, length, span) {
  if (length !== span.length) return length > span.length;
  return rival.text !== undefined || span.entry?.text === undefined;
}

function expectSameInside(hosted, marks, text, alone) {
  const tree = treeOf(hosted, `${marks[0]}${text}${marks[1]}`, {
    rule: rulesOf(hosted.Class).guest,
  });
  const start = marks[0].length;
  expect(dump(tree?.fields.content, start)).to.equal(dump(alone));
  expect(commentsOf(tree, start)).to.equal(commentsOf(alone));
}

const FLOORS = {
  sentences: 50,
  "with a comment": 15,
  "where a gate held": 1,
  "with a replaced token": 1,
};

function countFeatures(trial, guest, tree) {
  const entries = spansOf(tree, guest.all).flatMap(({ entry }) => entry ?? []);
  trial.count("sentences");
  trial.count(
    "with a comment",
    entries.some(({ kind }) => kind === "comment"),
  );
  trial.count("where a gate held", /before \S+: (?!none|\[\])/.test(dump(tree)));
  trial.count(
    "with a replaced token",
    entries.some((each) => guest.lost && guest.added.includes(each)),
  );
}

/** Each ends a line, which closes a comment at its end. */
function textsOf(language, seed) {
  return new Writer(language, seed).texts(8).map((text) => `${text}\n`);
}

describe("a guest", () => {
  law(
    "that is imported parses as it does alone, and leaves the host's text as it was",
    { plans, runs: 200, floors: { ...FLOORS, "with a twin": 1, "sentences of the host": 50 } },
    (plan, trial) => {
      const { guest, host } = languagesOf(plan);
      const marks = ["@", ";"];
      const hosted = (trial.subject = hosting(host, guest, { marks }));
      // Tokens that overlap with no right order are refused by name.
      if (!unlessRefused(/\d.*\d.* overlap/, () => hosted)) return;

      // Where a token of the other grammar matches instead, the text is that grammar's. One that
      // both list must be longer for that, as a name is beside a keyword that has no longer_alt.
      const matchesInstead = (own) => (rival, length, span) =>
        isListedBy(own, rival) ? length > span.length : takesOver(rival, length, span);
      for (trial.text of textsOf(guest, plan.seed)) {
        const alone = treeOf(guest, trial.text);
        if (!alone || isContested(alone, guest.all, host.all, matchesInstead(guest))) continue;
        expectSameInside(hosted, marks, trial.text, alone);
        countFeatures(trial, guest, alone);
        trial.count(
          "with a twin",
          spansOf(alone, guest.all).some(
            ({ entry, token }) => token && entry && isListedBy(host, entry),
          ),
        );
      }

      for (trial.text of textsOf(host, plan.seed)) {
        const before = treeOf(host, trial.text);
        // The guest's order of its own patterns holds, so a shorter match of one may come first.
        const beats = (rival, length, span) =>
          (rival.text === undefined && !isListedBy(host, rival)) ||
          matchesInstead(host)(rival, length, span);
        if (!before || isContested(before, host.all, lexedBy(guest), beats)) continue;
        const after = treeOf(hosted, trial.text);
        expect(dump(after)).to.equal(dump(before));
        expect(commentsOf(after)).to.equal(commentsOf(before));
        trial.count("sentences of the host");
      }
    },
  );

  const marks = fc.constantFrom(["{{", "}}"], ["@(", ")"], ["<%", "%>"], ["[(", ")]"]);
  law(
    "that is embedded takes and refuses what it does alone, and leaves the host's text as it was",
    {
      plans: { ...plans, marks },
      runs: 100,
      floors: { ...FLOORS, refused: 50, "with a bracket as text": 1, "sentences of the host": 1 },
    },
    (plan, trial) => {
      const { guest, host } = languagesOf(plan);
      const hosted = (trial.subject = hosting(host, guest, { marks: plan.marks, embeds: true }));
      for (trial.text of textsOf(guest, plan.seed)) {
        const alone = treeOf(guest, trial.text);
        expectSameInside(hosted, plan.marks, trial.text, alone);
        if (alone) countFeatures(trial, guest, alone);
        trial.count("refused", !alone);
        trial.count("with a bracket as text", /Text"[()]"/.test(dump(alone)));
      }
      for (trial.text of textsOf(host, plan.seed).slice(0, 4)) {
        const before = treeOf(host, trial.text);
        expect(dump(treeOf(hosted, trial.text))).to.equal(dump(before));
        trial.count("sentences of the host", before !== undefined);
      }
    },
  );
});

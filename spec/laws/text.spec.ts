// Nothing is dropped silently: here, no text and no comment.
import { expect } from "chai";
import { Rewriter, tokensOf } from "../../lib/index.js";
import { law } from "./support/law.js";
import { subjectOf, subjectPlans } from "./support/subjects.js";
import { dump, spansOf, treeOf } from "./support/texts.js";

describe("the text of a tree", () => {
  law(
    "is all in its tokens and comments, but for whitespace and skipped comments",
    {
      plans: subjectPlans,
      runs: 150,
      floors: {
        valid: 50,
        recovered: 50,
        "with a comment": 15,
        "with a line end after whitespace": 15,
      },
    },
    (plan, trial) => {
      const { language, entries, texts = [], options } = subjectOf(plan) ?? {};
      trial.subject = language;
      for (const text of texts) {
        trial.text = text;
        const valid = treeOf(language, text, options);
        const tree = valid ?? language.Class.parse(text, { ...options, recover: true });
        const { comments, diagnostics } = tree.source;
        expect(diagnostics.length > 0, "an error is reported").to.equal(valid === undefined);

        // Where line ends are tokens, they are no whitespace.
        const isLost = (span) =>
          span.isLost || (plan.build === "lines" && span.isSpace && span.image === "\n");
        const lost = spansOf(tree, entries).filter(isLost);
        expect(lost.map(({ image, offset }) => `${image}@${offset}`).join()).to.equal("");
        expect(new Rewriter().run(tree)).to.equal(text);

        // Each comment is found once from either side.
        const tokens = tokensOf(tree).filter(({ image }) => image !== "");
        if (tokens.length > 0) {
          const before = tokens.flatMap((token) => token.commentsBefore);
          const after = tokens.flatMap((token) => token.commentsAfter);
          expect(dump([...before, ...tokens.at(-1).commentsAfter])).to.equal(dump(comments));
          expect(dump([...tokens[0].commentsBefore, ...after])).to.equal(dump(comments));
        }
        trial.count(valid ? "valid" : "recovered");
        trial.count("with a comment", comments.length > 0);
        trial.count(
          "with a line end after whitespace",
          plan.build === "lines" && /[^\S\r\n]\r?\n/.test(text),
        );
      }
    },
  );
});

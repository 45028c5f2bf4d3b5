// Grammars of every build, for the laws that hold for any grammar.
import fc from "fast-check";
import { rulesOf } from "../../../lib/index.js";
import {
  additionPlans,
  combined,
  guestOf,
  guestPlans,
  hosting,
  languageOf,
  languagePlans,
  withAdditions,
} from "./languages.js";
import { unlessRefused } from "./law.js";
import { Writer } from "./texts.js";

export const subjectPlans = {
  build: fc.constantFrom("alone", "lines", "combined", "imported", "embedded"),
  language: guestPlans,
  host: languagePlans(3),
  dialects: fc.tuple(additionPlans, additionPlans),
  hasBranches: fc.boolean(),
};

/**
 * A language with valid and damaged texts, the options to parse them with, and every token entry
 * that they may hold. Nothing if the grammar is refused.
 */
export function subjectOf({ build, hasBranches, seed, ...plan }) {
  const inner = guestOf(plan.language, { hasBranches, hasLines: build === "lines" });
  const textsOf = (language) => new Writer(language, seed).texts(4);
  let subject = { language: inner, entries: inner.all, texts: textsOf(inner), options: {} };
  if (build === "combined") {
    const dialects = plan.dialects.map((each, at) =>
      withAdditions(["First", "Second"][at], inner, each),
    );
    const language = unlessRefused(/./, () => combined(...dialects));
    const entries = dialects.flatMap(({ all }) => all);
    return language && { language, entries, texts: dialects.flatMap(textsOf), options: {} };
  }
  if (build === "imported" || build === "embedded") {
    const host = languageOf("Host", plan.host);
    const language = hosting(host, inner, { marks: ["{{", "}}"], embeds: build === "embedded" });
    subject = {
      language,
      entries: [...inner.all, ...host.all],
      texts: subject.texts.map((text) => `{{${text}\n}}`),
      options: { rule: rulesOf(language.Class).guest },
    };
  }
  return unlessRefused(/overlap/, () => subject.language) && subject;
}

// Prints how well recovery copes with one mistake in a file, and what that costs.
import { readdirSync, readFileSync } from "node:fs";
import { Copybook } from "chevrotain-passes/grammars/cobol";
import { Json5 } from "chevrotain-passes/grammars/json";
import { Lox } from "chevrotain-passes/grammars/lox";
import { input as copybook } from "./copybook/input.mjs";
import { input as json } from "./json/input.mjs";
import { costsOf, CRITERIA, damaged, sharesOf } from "./mistakes.mjs";

const MISTAKES_EACH = 600;
const SIZE = 20_000;

function samples(language, extension) {
  const folder = `grammars/${language}/samples`;
  const names = readdirSync(folder).filter((name) => extension.test(name));
  return names.map((name) => readFileSync(`${folder}/${name}`, "utf8"));
}

const repeated = (text, size) => text.repeat(Math.ceil(size / text.length));

const [shapes] = samples("lox", /^shapes/);

/** The short texts are for the counts, and the long one for the cost. */
const LANGUAGES = {
  Lox: { grammar: Lox, short: [shapes, repeated(shapes, 2000)], long: repeated(shapes, SIZE) },
  JSON5: { grammar: Json5, short: [...samples("json", /json/), json(2000)], long: json(SIZE) },
  COBOL: {
    grammar: Copybook,
    short: [...samples("cobol", /^order.cpy/), copybook(2000)],
    long: copybook(SIZE),
    options: { format: "fixed" },
  },
};

const languages = Object.values(LANGUAGES);
const costs = languages.map(({ grammar, long, options }) => costsOf(grammar, long, 60, options));
const shares = languages.map(({ grammar, short, options }) =>
  sharesOf(damaged(grammar, short, MISTAKES_EACH, options)),
);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const costAt = (share) =>
  costs.map((each) => `${each[Math.floor(share * (each.length - 1))].toFixed(1)}x`);
const rows = [
  ["One mistake in a file", ...Object.keys(LANGUAGES), "Target"],
  Array(languages.length + 2).fill("---"),
  ...CRITERIA.map(([title, least], at) => [
    title,
    ...shares.map((each) => percent(each[at])),
    `${100 * least}%`,
  ]),
  ["Time at 20 KB against a clean parse, median", ...costAt(0.5), "10x"],
  ["The same, worst of 50", ...costAt(1), "10x"],
];
for (const row of rows) console.log(`| ${row.join(" | ")} |`);
console.log();

// Puts one seeded mistake into each of some valid texts, and counts how well recovery copes.
import { errorRule, isNode, tokensOf } from "chevrotain-passes";
import { seeded } from "./random.mjs";

/** Each gives the new text of a token. `other` is another token of the file. */
export const MISTAKES = {
  dropped: () => "",
  added: (own, other) => `${other} ${own}`,
  changed: (own, other) => other,
  doubled: (own) => `${own} ${own}`,
  misspelt: (own) => (/^[a-z]{3,}$/i.test(own) ? own[0] + own.slice(2) : own),
};

/** Texts that each have one mistake which makes them invalid. One in six just ends early. */
export function* damaged(grammar, texts, count, options = {}) {
  const random = seeded(1);
  const kinds = [...Object.keys(MISTAKES), "cut"];
  const tokensIn = texts.map((text) =>
    tokensOf(grammar.parse(text, options)).filter(
      (each) => each.image !== "" && each.text === each.image,
    ),
  );
  for (let made = 0, tries = 0; made < count; tries++) {
    const [text, tokens] = [texts[tries % texts.length], tokensIn[tries % texts.length]];
    const kind = kinds[made % kinds.length];
    const [own, other] = [0, 1].map(() => tokens[random(tokens.length)]);
    const rest =
      kind === "cut"
        ? ""
        : ` ${MISTAKES[kind](own.image, other.image)} ${text.slice(own.endOffset + 1)}`;
    const broken =
      text.slice(0, own.startOffset) +
      rest.slice(/\s/.test(text[own.startOffset - 1] ?? " ") ? 1 : 0);
    const tree = grammar.parse(broken, { ...options, recover: true });
    const errors = tree.source.diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length === 0) continue;
    made++;
    yield { kind, own, text: broken, tree, errors };
  }
}

function tokensInErrors(tree) {
  let count = 0;
  for (const pending = [tree]; pending.length > 0;) {
    const node = pending.pop();
    if (node.is(errorRule)) count += tokensOf(node).length;
    else for (const child of node.children) if (isNode(child)) pending.push(child);
  }
  return count;
}

/** What is counted, each with the share that it should reach. */
export const CRITERIA = [
  ["Exactly one error", 0.88, ({ errors }) => errors.length === 1],
  ["At most three", 0.96, ({ errors }) => errors.length <= 3],
  ["The root is still a root", 1, ({ tree }) => tree.rule.name === "root"],
  [
    "95% of the tokens, or all but ten, are outside error nodes",
    0.95,
    ({ tree }) => tokensInErrors(tree) <= Math.max(10, 0.05 * tokensOf(tree).length),
  ],
];

/** The share of the cases that meets each criterion. */
export function sharesOf(cases) {
  const counts = CRITERIA.map(() => 0);
  let total = 0;
  for (const each of cases) {
    total++;
    for (const [at, [, , holds]] of CRITERIA.entries()) counts[at] += Number(holds(each));
  }
  return counts.map((count) => count / total);
}

/** The median of some runs, since a single collection would outweigh so short a parse. */
function timeOf(action) {
  const times = Array.from({ length: 15 }, () => {
    const started = performance.now();
    action();
    return performance.now() - started;
  });
  return times.sort((a, b) => a - b)[7];
}

/** For some mistakes in one text: the time of a parse with recovery against that of the clean text. */
export function costsOf(grammar, text, count, options = {}) {
  const cases = [...damaged(grammar, [text], count, options)].filter(({ kind }) => kind !== "cut");
  const ratios = () =>
    cases.map(
      (each) =>
        timeOf(() => grammar.parse(each.text, { ...options, recover: true })) /
        timeOf(() => grammar.parse(text, options)),
    );
  // The first round warms the code up.
  ratios();
  return ratios().sort((a, b) => a - b);
}

// Chevrotain 6 to 8 put labels into the CST, but leave them out of the grammar that they record.
import type { Serialized } from "./serialized.js";

type Recording = (target: unknown, index: number, options?: { LABEL?: string }) => unknown;

/** The private members of those versions by which a parser records its rules. */
interface Recorder {
  consumeInternalRecord: Recording;
  subruleInternalRecord: Recording;
  enableRecording(): void;
  disableRecording(): void;
  topLevelRuleRecord(name: string, body: unknown): unknown;
}

const HOOKS = ["consumeInternalRecord", "subruleInternalRecord"] as const;

/** The rules with their labels, which a parser of those versions is made to record again. */
export function withLabels(parser: object, rules: readonly Serialized[]): readonly Serialized[] {
  const { consumeInternalRecord } = parser as Partial<Recorder>;
  if (consumeInternalRecord === undefined || String(consumeInternalRecord).includes("LABEL"))
    return rules;
  const recorder = parser as Recorder;
  let labels: (string | undefined)[] = [];
  for (const hook of HOOKS) {
    const record = recorder[hook];
    recorder[hook] = (target, index, options) => {
      labels.push(options?.LABEL);
      return record.call(recorder, target, index, options);
    };
  }
  recorder.enableRecording();
  try {
    return rules.map((rule) => {
      const { name = "" } = rule;
      const { originalGrammarAction } = Reflect.get(parser, name) as {
        originalGrammarAction?: unknown;
      };
      if (originalGrammarAction === undefined) return rule;
      labels = [];
      recorder.topLevelRuleRecord(name, originalGrammarAction);
      return labelled(rule, labels.toReversed());
    });
  } finally {
    recorder.disableRecording();
    for (const hook of HOOKS) Reflect.deleteProperty(recorder, hook);
  }
}

/** A recording meets tokens and calls in the order in which they are serialised. `labels` is reversed. */
function labelled(item: Serialized, labels: (string | undefined)[]): Serialized {
  if (item.type === "Terminal") return { ...item, terminalLabel: labels.pop() };
  if (item.type === "NonTerminal") return { ...item, label: labels.pop() };
  return { ...item, definition: item.definition?.map((each) => labelled(each, labels)) };
}

// The bodies of random rules. Each is a part: `run` makes its DSL calls, and `write` gives the keys
// of the tokens of one of its sentences, so that sentences do not come from the toolkit's model.
import { tokenMatcher } from "chevrotain";
import fc from "fast-check";

const of = (kind, members = {}) => fc.record({ kind: fc.constant(kind), ...members });
const place = fc.nat(20);

export const { body: bodies } = fc.letrec((tie) => ({
  body: fc.array(tie("item"), { maxLength: 3 }),
  item: fc.oneof(
    { maxDepth: 2 },
    { weight: 3, arbitrary: of("token", { place }) },
    { weight: 3, arbitrary: of("expression") },
    { weight: 1, arbitrary: of("statement") },
    { weight: 2, arbitrary: of("gate", { place, next: place, isExact: fc.boolean() }) },
    { weight: 1, arbitrary: of("branch", { place }) },
    ...["option", "many", "or"].map((kind) => of(kind, { place, body: tie("body") })),
  ),
}));

export function sequence(...parts) {
  return {
    run: (parser) => parts.forEach((part) => part.run(parser)),
    write: (writer) => parts.flatMap((part) => part.write(writer)),
    text: parts.map(({ text }) => text).join(" "),
  };
}

/** Makes the parts of one rule, and numbers their DSL calls as its author would have. */
export class Parts {
  count = 0;

  constructor(
    readonly entries = [],
    readonly features = {},
  ) {}

  token({ key, type }, LABEL?) {
    const index = ++this.count;
    return {
      run: (parser) => parser.consume(index, type, { LABEL }),
      write: () => [key],
      text: type.name,
    };
  }

  call(name) {
    const index = ++this.count;
    return {
      run: (parser) => parser.subrule(index, parser[name]),
      write: (writer) => writer.rule(name),
      text: name,
    };
  }

  /** `kind` is `option`, `many` or `atLeastOne`. */
  repeat(kind, part) {
    const index = ++this.count;
    const least = kind === "atLeastOne" ? 1 : 0;
    return {
      run: (parser) => parser[kind](index, () => void part.run(parser)),
      write: (writer) =>
        Array.from({ length: least + writer.spare(kind === "option" ? 1 : 2) }).flatMap(() =>
          part.write(writer),
        ),
      text: `${kind}(${part.text})`,
    };
  }

  /** With a `gate`, the first alternative is taken only if that holds. */
  or(alternatives, gate?) {
    const index = ++this.count;
    const calls = (parser) =>
      alternatives.map((part, at) => ({
        ALT: () => void part.run(parser),
        ...(gate && at === 0 && { GATE: () => gate(parser) }),
      }));
    return {
      run: (parser) => parser.or(index, { DEF: calls(parser), IGNORE_AMBIGUITIES: true }),
      write: (writer) => writer.pick(alternatives).write(writer),
      text: `${gate ? "gated" : ""}(${alternatives.map(({ text }) => text).join(" | ")})`,
    };
  }

  body(items) {
    return sequence(...items.map((item) => this.item(item)));
  }

  item({ kind, place, ...item }) {
    const at = (offset) => this.entries[offset % this.entries.length];
    if (kind === "expression") return this.call(kind);
    if (kind === "statement") return this.repeat("option", this.call(kind));
    if (kind === "gate" && this.features.hasGates) return this.gate(at(place), at(item.next), item);
    if (kind === "branch" && this.features.hasBranches) return this.branch(place, at);
    const first = this.token(at(place));
    if (item.body === undefined) return first;
    const led = sequence(first, this.body(item.body));
    return kind === "or" ? this.or([led, this.token(at(place + 1))]) : this.repeat(kind, led);
  }

  /** One token, whose label shows what a gate saw after it. */
  gate(entry, next, { isExact }) {
    const sees = (parser) =>
      isExact ? parser.LA(2).tokenType === next.type : tokenMatcher(parser.LA(2), next.type);
    const label = `before ${next.type.name}`;
    const choice = this.or([this.token(entry, label), this.token(entry)], sees);
    return sequence(choice, this.repeat("option", this.token(next)));
  }

  /** An option that takes one more token if an earlier option was taken. */
  branch(place, at) {
    const [open, middle, close] = [0, 1, 2].map((offset) => this.token(at(place + offset)));
    const [outer, inner] = [++this.count, ++this.count];
    return {
      ...this.or([sequence(open, middle, close), sequence(middle, close), middle]),
      run(parser) {
        const isOpen = parser.option(outer, () => open.run(parser));
        parser.option(inner, () => {
          middle.run(parser);
          if (isOpen) close.run(parser);
        });
      },
    };
  }
}

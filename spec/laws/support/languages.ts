// Random languages, their dialects and their hosts. A language is a grammar class together with
// what its author knows: its token entries by key, and how to write a sentence of each rule.
import fc from "fast-check";
import * as toolkit from "../../../lib/index.js";
import { extendTokens, Grammar, precedence, rulesOf } from "../../../lib/index.js";
import { bodies, Parts, sequence } from "./bodies.js";
import { describeToken, picks, SUCCESSORS, TokenFactory } from "./tokens.js";

const KINDS = ["comment", "mark", "keyword", "pattern", "several"];
const LEVELS = ["left", "right", "nonassoc", "prefix"];

/** Descriptions of a language with up to `size` tokens beside its first mark and first pattern. */
export function languagePlans(size = 10) {
  return fc.record({
    tokens: fc
      .tuple(picks("mark"), picks("pattern"), fc.array(picks(...KINDS), { maxLength: size }))
      .map((each) => each.flat()),
    hasName: fc.boolean(),
    statements: fc.array(fc.record({ lead: fc.nat(20), body: bodies }), { maxLength: 3 }),
    levels: fc.array(fc.constantFrom(...LEVELS), { maxLength: 3 }),
    skipsByToken: fc.boolean(),
    hasGates: fc.boolean(),
  });
}

/** Descriptions of a dialect that only adds: tokens, each with what it is for. */
export const additionPlans = fc.array(
  fc.record({
    pick: picks(...KINDS),
    use: fc.constantFrom("nothing", "nothing", "statement", "operand", "suffix", ...LEVELS),
    isFirst: fc.boolean(),
    body: bodies,
  }),
  { minLength: 1, maxLength: 4 },
);

/** Descriptions of a dialect that replaces tokens, and perhaps removes one. */
export const editPlans = fc.record({
  replaced: fc.subarray(Object.keys(SUCCESSORS)),
  removed: fc.option(fc.nat(20), { nil: undefined, freq: 2 }),
});

const isPlain = ({ kind }) => ["mark", "keyword", "pattern"].includes(kind);
const typesIn = (entries, mode?) =>
  entries.filter((each) => each.mode === mode).map(({ type }) => type);

class Language {
  /** The entries that this language added to those of its base. */
  added = [];

  constructor(name, base?) {
    const Base = base?.Class ?? Grammar;
    this.Class = Object.defineProperty(class extends Base {}, "name", { value: name });
    this.entries = new Map(base?.entries);
    this.parts = new Map(base?.parts);
    this.notes = [...(base?.notes ?? []), `class ${name} extends ${Base.name}`];
    Object.assign(this, {
      base,
      factory: base?.factory,
      features: base?.features,
      anchor: base?.anchor,
    });
  }

  get all() {
    return [...this.entries.values()];
  }

  list(entries) {
    for (const entry of entries) this.entries.set(entry.key, entry);
    this.added.push(...entries);
    this.notes.push(`  tokens: ${entries.map(describeToken).join(", ")}`);
  }

  /** Defines a rule from the part that `make` gives, and returns its name. */
  rule(name, make) {
    const part = make(new Parts(this.all.filter(isPlain), this.features));
    this.Class.prototype[name] = function () {
      part.run(this);
    };
    this.parts.set(name, part);
    this.notes.push(`  ${name} = ${part.text}`);
    return name;
  }

  /** Defines a `ONE_OF`. Among `names`, "super" is the rule that it overrides. */
  oneOf(name, names) {
    const [method, part] = [this.base?.Class.prototype[name], this.parts.get(name)];
    this.rule(name, () => ({
      run: (parser) =>
        parser.ONE_OF(...names.map((each) => (each === "super" ? method : parser[each]))),
      write(writer) {
        const chosen = writer.spare(1)
          ? writer.pick(names)
          : names.includes("super")
            ? "super"
            : names[0];
        return chosen === "super" ? part.write(writer) : writer.rule(chosen);
      },
      text: `ONE_OF(${names})`,
    }));
  }

  /** Defines the rules for the operands that some new tokens are, and returns their names. */
  operands(entries) {
    const entry = (key) => this.entries.get(key);
    const makers = {
      Name: (parts) => parts.token(entry("Name")),
      Greek: (parts) => parts.token(entry("Greek")),
      "(": (parts) =>
        sequence(parts.token(entry("(")), parts.call("expression"), parts.token(entry(")"))),
      Quote: (parts) =>
        sequence(
          parts.token(entry("Quote")),
          parts.repeat("option", parts.token(entry("Text"))),
          parts.token(entry("Unquote")),
        ),
    };
    return entries
      .filter(({ key }) => key in makers)
      .map(({ key }) => this.rule(`${this.Class.name}${key.replace("(", "Group")}`, makers[key]));
  }
}

/**
 * A list of statements, each led by a token, around expressions with operators. With `hasLines`,
 * line ends are tokens that part the statements. With `hasBranches`, rules decide with `if`.
 */
export function languageOf(name, plan, { factory = new TokenFactory(name), ...features } = {}) {
  const language = new Language(name);
  Object.assign(language, { factory, features: { ...features, hasGates: plan.hasGates } });
  const { hasLines } = features;
  const skipsByToken = plan.skipsByToken && !hasLines;
  language.list([
    ...(hasLines ? [factory.newline()] : skipsByToken ? [factory.space()] : []),
    ...factory.entries([...plan.tokens, ...(plan.hasName ? [{ key: "Name", variant: 0 }] : [])]),
  ]);
  const { Class, all } = language;
  const [main, text] = [typesIn(all), typesIn(all, "text")];
  Class.tokens = text.length > 0 ? { defaultMode: "main", modes: { main, text } } : main;
  if (!skipsByToken) Class.whitespace = /\s+/;

  const marks = all.filter(({ kind }) => kind === "mark" || kind === "keyword");
  const levels = ["left", ...plan.levels]
    .slice(0, marks.length)
    .map((kind, at) => [kind, marks[at]]);
  if (plan.levels.includes("prefix") && levels.length > 0) levels.push(["prefix", marks[0]]);
  Class.operators = precedence(...levels.map(([kind, { type }]) => ({ [kind]: [type] })));
  language.anchor = marks[0].type;
  language.parts.set("operators", levels);
  language.notes.push(
    `  operators: ${levels.map(([kind, { key }]) => `${kind} ${key}`).join(", ")}`,
  );
  language.rule("expression", () => ({
    run: (parser) => parser.OPERATORS(parser.operand),
    write: (writer) => writer.operations(),
    text: "OPERATORS(operand)",
  }));

  const literal = (parts) => ({
    ...parts.token({ type: factory.Literal }),
    write: (writer) => [writer.pick(writer.language.all.filter((each) => each.isLiteral)).key],
  });
  const literals = all.some(({ isLiteral }) => isLiteral)
    ? [language.rule("literal", literal)]
    : [];
  language.oneOf("operand", [...literals, ...language.operands(all)]);

  const plain = all.filter(isPlain);
  const statements = [{ lead: 0, body: [{ kind: "expression" }] }, ...plan.statements];
  const led = new Map(statements.map(({ lead, body }) => [plain[lead % plain.length], body]));
  language.oneOf(
    "statement",
    [...led].map(([lead, body], at) =>
      language.rule(`statement${at}`, (parts) => sequence(parts.token(lead), parts.body(body))),
    ),
  );
  language.rule("root", (parts) => {
    const end = hasLines ? [parts.token(factory.newline())] : [];
    return parts.repeat("atLeastOne", sequence(parts.call("statement"), ...end));
  });
  return language;
}

/** A dialect that only adds tokens, operators and `ONE_OF` alternatives. */
export function withAdditions(name, base, plan) {
  const dialect = new Language(name, base);
  const { Class } = dialect;
  const factory = new TokenFactory(name, base.factory.Literal);
  const planned = plan.map(({ pick }) => pick);
  const entries = factory
    .entries(planned, base.entries.get("Name"))
    .filter(({ key }) => !base.entries.has(key));
  dialect.list(entries);
  Class.tokens = extendTokens(Class.tokens, { add: typesIn(entries) });
  if (entries.some(({ mode }) => mode))
    Class.tokens = extendTokens(Class.tokens, { mode: "text", add: typesIn(entries, "text") });

  const unions = { statement: ["super"], operand: ["super", ...dialect.operands(entries)] };
  dialect.unused = [];
  for (const [at, entry] of entries.filter(({ text }) => text).entries()) {
    const { use, isFirst, body } = plan.find(({ pick }) => pick.key === entry.key) ?? {};
    const word = base.entries.get("Name");
    if (LEVELS.includes(use)) {
      const relation = isFirst ? "looserThan" : "tighterThan";
      Class.operators = Class.operators[relation](base.anchor, { [use]: [entry.type] });
      dialect.parts.set("operators", [...dialect.parts.get("operators"), [use, entry]]);
      dialect.notes.push(`  operators: ${use} ${entry.key}`);
    } else if (use === "suffix" && word) {
      // It starts as one of the base's alternatives does, so it must come before that.
      const make = (parts) => sequence(parts.token(word), parts.token(entry));
      unions.operand.unshift(dialect.rule(`${name}${at}`, make));
    } else if (use in unions) {
      const make = (parts) => sequence(parts.token(entry), parts.body(body));
      unions[use][isFirst ? "unshift" : "push"](dialect.rule(`${name}${at}`, make));
    } else if (isPlain(entry)) dialect.unused.push(entry);
  }
  for (const [rule, names] of Object.entries(unions))
    if (names.length > 1) dialect.oneOf(rule, names);
  return dialect;
}

/** A dialect that spells some tokens in another way, and may lack one. */
export function withEdits(name, base, { replaced, removed }) {
  const dialect = new Language(name, base);
  const factory = new TokenFactory(name, base.factory.Literal);
  const keys = replaced.filter((key) => base.entries.has(key));
  const successors = keys.map((key) => ({ ...factory.entry(SUCCESSORS[key], 0), key }));
  const others = base.all.filter((each) => each.text && isPlain(each) && !keys.includes(each.key));
  const lost = others.length > 1 && removed !== undefined ? [others[removed % others.length]] : [];
  dialect.list(successors);
  dialect.lost = lost;
  dialect.notes.push(`  replace: ${keys.join(" ")}; remove: ${lost.map(({ key }) => key)}`);
  dialect.Class.tokens = extendTokens(base.Class.tokens, {
    replace: successors.map(({ key, type }) => [base.entries.get(key).type, type]),
    remove: lost.map(({ type }) => type),
  });
  return dialect;
}

/** The combination of some dialects. It writes the sentences of the first. */
export function combined(...dialects) {
  const Class = toolkit.combine(...dialects.map((each) => each.Class));
  const notes = [...new Set(dialects.flatMap((each) => each.notes))];
  return new Language("Both", { ...dialects[0], Class, notes });
}

/**
 * A dialect of `host` with one more rule, `guest`: a sentence of the guest between two marks. It
 * calls the guest through `imports`, or with `embeds` through `EMBED`.
 */
export function hosting(host, guest, { marks, embeds }) {
  const dialect = new Language("Hosting", host);
  const { Class } = dialect;
  const [open, close] = marks.map((text) => new TokenFactory("Hosting").mark(text));
  dialect.notes.push(`  ${embeds ? "embeds" : "imports"} ${guest.Class.name}`, ...guest.notes);
  if (!embeds) {
    Class.imports = [guest.Class];
    Class.tokens = extendTokens(Class.tokens, { add: [open.type, close.type] });
  }
  Class.prototype.guest = function () {
    if (embeds) return this.EMBED(open.type, guest.Class, close.type, { LABEL: "content" });
    this.CONSUME(open.type);
    this.SUBRULE(rulesOf(guest.Class).root, { LABEL: "content" });
    this.CONSUME(close.type);
  };
  return dialect;
}

/** Descriptions of a language that may have additions, and then edits. */
export const guestPlans = fc.record({
  base: languagePlans(),
  additions: fc.option(additionPlans, { nil: undefined, freq: 2 }),
  edits: fc.option(editPlans, { nil: undefined, freq: 3 }),
});

export function guestOf({ base, additions, edits }, features = {}) {
  const plain = languageOf("Guest", base, features);
  const added = additions ? withAdditions("Added", plain, additions) : plain;
  return edits ? withEdits("Edited", added, edits) : added;
}

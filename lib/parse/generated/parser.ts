import { Constants } from "../../codegen/evaluate.js";
import { EOF_ID, type Scan } from "../../lex/scan.js";
import type { Definition } from "../../model/model.js";
import type { Body, Call, Choice, Production, Repeat, Terminal } from "../../model/production.js";
import { FIELD_HELPERS, storeCode, variablesCode } from "../../tree/fields.js";
import { placeBefore, TreeNode } from "../../tree/node.js";
import type { Fork } from "../chevrotain/gast.js";
import type { Cursor } from "../cursor.js";
import { LOOK_FURTHER, NO_WAY } from "../lookahead/decision.js";
import type { Tables } from "../tables.js";
import { nodeCode } from "./node-class.js";

/** Reads one rule at a cursor. It gives nothing if the input does not match. */
export type GeneratedRule = (cursor: Cursor) => TreeNode | undefined;

/** With more types than this, a test goes by a table. */
const MOST_COMPARISONS = 3;

interface Generated {
  readonly rules: readonly GeneratedRule[];
  /** By name: the classes of their nodes. */
  readonly classes: Readonly<Record<string, unknown>>;
}

/**
 * One function for each definition. That of a dynamic rule hands it to Chevrotain's engine. An
 * operator rule stacks its parts for its `Folder`, and any other keeps each field in a variable.
 */
export class GeneratedRules {
  private readonly usual: Generated;
  /** The same rules for a large tree. They make nodes of the same classes, but allocate them otherwise. */
  private large: Generated | undefined = undefined;

  constructor(private readonly tables: Tables) {
    this.usual = generate(tables, undefined);
  }

  /** By definition. */
  rulesFor({ isLarge }: Scan): readonly GeneratedRule[] {
    return (isLarge ? (this.large ??= generate(this.tables, this.usual)) : this.usual).rules;
  }
}

/** Given the `usual` rules, it generates those for a large tree. */
function generate(tables: Tables, usual: Generated | undefined): Generated {
  const constants = new Constants();
  const { definitions } = tables.model;
  const writers = definitions.map(
    (each) => new RuleWriter(each, tables, constants, usual !== undefined),
  );
  const source = `${writers.map((writer) => writer.write()).join("\n")}
    return {
      rules: [${definitions.map(({ index }) => `rule${index}`).join()}],
      classes: { ${writers.flatMap(({ classes }) => classes).join()} },
    };`;
  return constants.evaluate(source, { ...FIELD_HELPERS, ...usual?.classes, TreeNode, placeBefore });
}

class RuleWriter {
  /** The names of the rule's classes of node, once it is written. */
  classes: readonly string[] = [];
  private loops = 0;

  constructor(
    private readonly definition: Definition,
    private readonly tables: Tables,
    private readonly constants: Constants,
    private readonly isLarge: boolean,
  ) {}

  write(): string {
    const { definition, constants, isLarge } = this;
    const { index, shapes, dynamic, isUnion } = definition;
    if (dynamic) return `function rule${index}(c) { ${this.handingOver()} }`;
    const folder = this.tables.folders[index];
    if (folder) {
      const fold = `c.top - base > 1 ? ${constants.nameOf(folder)}.fold(c, base) : part`;
      return this.functionOf(
        "const base = c.top, { parts, roles } = c; let part;",
        fold,
        "c.top = base;",
      );
    }
    if (isUnion) return this.functionOf("let part;", "part");
    const { declaration, classes, makers, construction } = nodeCode(
      definition,
      constants.nameOf(shapes[0]),
    );
    this.classes = classes;
    return `${isLarge ? makers : declaration}\n${this.functionOf(`const from = c.token; ${variablesCode(shapes[0])}`, construction(isLarge))}`;
  }

  private handingOver(): string {
    return `return c.interpreter().interpret(${this.constants.nameOf(this.definition)});`;
  }

  private functionOf(variables: string, result: string, cleanUp = ""): string {
    const { index, body } = this.definition;
    const watch = this.definition.watch && this.constants.nameOf(this.definition.watch);
    const nests = this.tables.nests[index];
    const isListed = this.tables.holdsDynamic[index];
    return `function rule${index}(c) {
      ${watch ? `if (${watch}.heldIn !== c.number && !c.admits(${this.constants.nameOf(this.definition)}, ${watch})) ${this.handingOver()}` : ""}
      ${nests ? `if (--c.room[${index}] < 0) c.tooDeep();` : ""}
      ${isListed ? `c.running[c.depth++] = ${index};` : ""}
      ${variables} let node, way;
      matching: {\n${this.body(body)}\nnode = ${result};\n}
      ${cleanUp} ${nests ? `c.room[${index}]++;` : ""} ${isListed ? "c.depth--;" : ""}
      return node;\n}`;
  }

  private body(body: Body<Definition>): string {
    return body.map((production) => this.production(production)).join("\n");
  }

  private production(production: Production<Definition>): string {
    if (production.kind === "token") return this.token(production);
    if (production.kind === "call") return this.call(production);
    return production.kind === "choice" ? this.choice(production) : this.repeat(production);
  }

  private failure(production: Production<Definition>): string {
    return `{ c.mismatch = ${this.constants.nameOf(production)}; break matching; }`;
  }

  private token(terminal: Terminal): string {
    const { vocabulary } = this.tables;
    const { ids } = vocabulary.setOf(terminal.type);
    const retag = vocabulary.retagIn(this.definition.scope, vocabulary.setOf(terminal.type));
    const advance =
      retag || ids.includes(EOF_ID)
        ? `c.advanceAs(${this.constants.nameOf(retag)})`
        : this.isLarge
          ? "c.advanceLasting()"
          : "c.advance()";
    const keepsId = this.definition.operators ? "way = c.id;" : "";
    return `if (!(${this.isOneOf(ids)})) ${this.failure(terminal)}\n${keepsId} part = ${advance}; ${this.store(terminal)}`;
  }

  private call(call: Call<Definition>): string {
    return `if ((part = rule${call.target.index}(c)) === undefined) break matching; ${this.store(call)}`;
  }

  private store(leaf: Terminal | Call<Definition>): string {
    const { index, isUnion, shapes } = this.definition;
    const rank = this.tables.folders[index]?.rankOf(leaf);
    if (rank === undefined) return isUnion ? "" : storeCode(shapes[0], leaf.field);
    return `roles[c.top] = ${typeof rank === "number" ? rank : `${this.constants.nameOf(rank)}[way]`}; parts[c.top++] = part;`;
  }

  private choice(choice: Choice<Definition>): string {
    const cases = choice.alternatives.map(
      ({ body }, at) => `case ${at}: {\n${this.body(body)}\nbreak; }`,
    );
    return `switch (${this.wayAt(choice)}) {\n${cases.join("\n")}\ndefault: ${this.failure(choice)}\n}`;
  }

  private repeat(repeat: Repeat<Definition>): string {
    const { kind, separator } = repeat;
    const ways = this.tables.decisions.of(repeat).byFirstToken;
    const enters = ways.includes(LOOK_FURTHER)
      ? `(${this.wayAt(repeat)}) === 0`
      : this.isOneOf([...ways.keys()].filter((id) => ways[id] !== NO_WAY));
    const body = this.body(repeat.body);
    if (kind === "option") return `if (${enters}) {\n${body}\n}`;
    // As in Chevrotain, a round that consumes nothing is the last.
    const before = `before${this.loops++}`;
    const loop = separator
      ? `for (;;) {\n${body}\nif (!(${this.isOneOf(this.tables.vocabulary.setOf(separator.type).ids)})) break;\n${this.token(separator)}\n}`
      : `let ${before};\ndo {\n${before} = c.at;\n${body}\n} while (c.at > ${before} && (${enters}));`;
    if (kind === "many") return `if (${enters}) {\n${loop}\n}`;
    const fits = ways.includes(LOOK_FURTHER)
      ? `${this.constants.nameOf(this.tables.decisions.of(repeat))}.verdictAt(c).first === 0`
      : enters;
    return `if (${fits}) {\n${loop}\n} else ${this.failure(repeat)}`;
  }

  /** An expression for the alternative to take. */
  private wayAt(fork: Fork): string {
    const decision = this.tables.decisions.of(fork);
    const ways = decision.byFirstToken;
    const byFirst = `${this.constants.nameOf(`ways ${ways.join()}`, () => Int16Array.from(ways))}[c.id]`;
    if (!ways.includes(LOOK_FURTHER)) return byFirst;
    return `(way = ${byFirst}) === ${LOOK_FURTHER} ? ${this.constants.nameOf(decision)}.choose(c) : way`;
  }

  private isOneOf(ids: readonly number[]): string {
    if (ids.length <= MOST_COMPARISONS)
      return ids.map((id) => `c.id === ${id}`).join(" || ") || "false";
    const { types } = this.tables.vocabulary;
    return `${this.constants.nameOf(ids.join(), () => Uint8Array.from(types, (_, id) => Number(ids.includes(id))))}[c.id] === 1`;
  }
}

import { EOF, getLookaheadPaths, type LookaheadProductionType, type TokenType } from "chevrotain";
import type { Definition } from "../../model/model.js";
import type { Body, Call, Choice, Production, Repeat, Terminal } from "../../model/production.js";
import type { Scan } from "../../lex/scan.js";
import { placeBefore, TreeNode } from "../../tree/node.js";
import type { Analysis } from "../analysis.js";
import { evaluate } from "../../codegen/evaluate.js";
import { FIELD_HELPERS, storeCode, variablesCode } from "../../tree/fields.js";
import { nodeCode } from "./node-class.js";

/** Gives the tree, or nothing if the input is not valid. Saying why is left to Chevrotain. */
export type SpecialisedParser = (
  scan: Scan,
  start: Definition,
  maxDepth: number,
) => TreeNode | undefined;

type Paths = readonly (readonly TokenType[])[];

/** Values that generated code refers to. Only their numbers are written into it. */
class Constants {
  readonly values: unknown[] = [];
  private readonly names = new Map<unknown, string>();

  nameOf(key: unknown, make: () => unknown = () => key): string {
    let name = this.names.get(key);
    if (name === undefined) this.names.set(key, (name = `c${this.values.push(make()) - 1}`));
    return name;
  }
}

/**
 * Generates one function for each rule. They share the position `at`, the `last` token, the next
 * `token` and its type `kind`. An operator rule stacks its parts for its `Folder`. Any other rule
 * keeps each field in a variable.
 */
export function specialise(analysis: Analysis): SpecialisedParser {
  const constants = new Constants();
  const { definitions } = analysis.model;
  const functions = definitions.map((each) => new RuleWriter(each, analysis, constants).write());
  const rooms = definitions.map(({ index }) => `room${index}`);
  const source = `
    ${constants.values.map((_, index) => `const c${index} = constants[${index}];`).join("\n")}
    const FAILED = {};
    let scan, tape, kinds, last, token, stack, at = 0, kind = 0, top = 0;
    let ${rooms.join(", ")};
    function fail() { throw FAILED; }
    function advance() {
      last = token;
      token = scan.tokenAt(++at);
      kind = token.kind.index;
      return last;
    }
    function retag(token, types) {
      const type = types.get(token.kind.type);
      if (type !== undefined) token.retag(type);
    }
    ${functions.join("\n")}
    const rules = [${definitions.map(({ index }) => `rule${index}`).join()}];
    return (given, start, maxDepth) => {
      ({ tape, kinds } = scan = given);
      stack = []; at = -1; top = 0; ${rooms.join(" = ")} = maxDepth;
      advance();
      try {
        const root = rules[start.index]();
        return at === scan.count ? root : undefined;
      } catch (error) {
        if (error !== FAILED) throw error;
      } finally {
        scan = tape = kinds = last = token = stack = undefined;
      }
    };`;
  return evaluate(source, { ...FIELD_HELPERS, constants: constants.values, TreeNode, placeBefore });
}

class RuleWriter {
  private loops = 0;

  constructor(
    private readonly definition: Definition,
    private readonly analysis: Analysis,
    private readonly constants: Constants,
  ) {}

  write(): string {
    const { index, body, shapes } = this.definition;
    const folder = this.analysis.folders.get(this.definition);
    const head = `function rule${index}() {\nif (--room${index} < 0) fail();`;
    if (folder) {
      return `${head}
        const base = top; let part;
        ${this.body(body)}
        if (top - base > 1) part = ${this.constants.nameOf(folder)}.fold(stack, base, top, fail);
        top = base; room${index}++;
        return part;\n}`;
    }
    if (this.definition.isUnion) {
      return `${head} let part; ${this.body(body)} room${index}++; return part; }`;
    }
    const [shape] = shapes;
    const { declaration, construction } = nodeCode(this.definition, this.constants.nameOf(shape));
    return `${declaration}
      ${head}
      const from = token; ${variablesCode(shape)}
      ${this.body(body)}
      room${index}++;
      return ${construction};\n}`;
  }

  private body(body: Body<Definition>): string {
    return body.map((production) => this.production(production)).join("\n");
  }

  private production(production: Production<Definition>): string {
    if (production.kind === "token") return this.token(production);
    if (production.kind === "call") return this.call(production);
    return production.kind === "choice" ? this.choice(production) : this.repeat(production);
  }

  private token({ type, field }: Terminal): string {
    const { retag } = this.analysis.vocabulary.term(type);
    return `if (!(${this.isOneOf([type], 0)})) fail();
      part = ${type === EOF ? "token" : "advance()"};
      ${retag ? `retag(part, ${this.constants.nameOf(retag)});` : ""}
      ${this.store(field)}`;
  }

  private call({ target, field }: Call<Definition>): string {
    return `part = rule${target.index}(); ${this.store(field)}`;
  }

  private store(field: string): string {
    const { operators, isUnion, shapes } = this.definition;
    if (isUnion) return "";
    return operators ? "stack[top++] = part;" : storeCode(shapes[0], field);
  }

  private choice(choice: Choice<Definition>): string {
    const branches = this.pathsOf(choice, "Alternation").map(
      (paths, at) =>
        `if (${this.isAhead(paths, 0)}) {\n${this.body(choice.alternatives[at].body)}\n}`,
    );
    return `${branches.join(" else ")} else fail();`;
  }

  private repeat(repeat: Repeat<Definition>): string {
    const { kind, separator } = repeat;
    const repetition = kind === "many" ? "Repetition" : "RepetitionMandatory";
    const suffix = separator ? "WithSeparator" : "";
    const [inside] = this.pathsOf(repeat, kind === "option" ? "Option" : `${repetition}${suffix}`);
    const starts = this.isAhead(inside, 0);
    const body = this.body(repeat.body);
    if (kind === "option") return `if (${starts}) {\n${body}\n}`;
    // As in Chevrotain, a round that consumes nothing is the last.
    const before = `before${this.loops++}`;
    const loop = separator
      ? `for (;;) {\n${body}\nif (!(${this.isOneOf([separator.type], 0)})) break;\n${this.token(separator)}\n}`
      : `let ${before};\ndo {\n${before} = at;\n${body}\n} while (at > ${before} && (${starts}));`;
    return `if (${starts}) {\n${loop}\n}${kind === "many" ? "" : " else fail();"}`;
  }

  private pathsOf(
    { index, maxLookahead }: Choice<Definition> | Repeat<Definition>,
    prodType: LookaheadProductionType,
  ): Paths[] {
    const { gast, model } = this.analysis;
    const rule = gast[this.definition.index];
    return getLookaheadPaths({
      occurrence: index,
      rule,
      prodType,
      maxLookahead: maxLookahead || model.maxLookahead,
    });
  }

  /** A test that one of `paths` lies ahead. Paths that go on alike share one test of their token. */
  private isAhead(paths: Paths, distance: number): string {
    if (paths.some((path) => path.length === distance)) return "true";
    const typesByRest = new Map<string, TokenType[]>();
    for (const type of new Set(paths.map((path) => path[distance]))) {
      const rest = this.isAhead(
        paths.filter((path) => path[distance] === type),
        distance + 1,
      );
      typesByRest.set(rest, [...(typesByRest.get(rest) ?? []), type]);
    }
    const tests = [...typesByRest].map(([rest, types]) => {
      const test = this.isOneOf(types, distance);
      return rest === "true" ? test : `(${test}) && (${rest})`;
    });
    return tests.join(" || ") || "false";
  }

  private isOneOf(types: readonly TokenType[], distance: number): string {
    const kind = distance === 0 ? "kind" : `kinds[tape[3 * (at + ${distance})]].index`;
    const takes = types.flatMap((type) => this.analysis.vocabulary.term(type).takes);
    const indexes = [...new Set(takes.map((type) => Number(type.tokenTypeIdx)))];
    if (indexes.length <= 4)
      return indexes.map((index) => `${kind} === ${index}`).join(" || ") || "false";
    const table = this.constants.nameOf(indexes.join(), () => {
      const { highestIndex } = this.analysis.vocabulary;
      return new Uint8Array(highestIndex + 1).map((_, index) => Number(indexes.includes(index)));
    });
    return `${table}[${kind}] === 1`;
  }
}

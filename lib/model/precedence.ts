import { createToken, Lexer, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { RuleObject } from "../rule/rule.js";
import type { Rule } from "../tree/types.js";
import { asTokenType } from "./token-types.js";

/** A token, or for a postfix operator also a rule: `MyGrammar.prototype.index`, or a rule object. */
export type Operator = TokenType | (() => void) | Rule;

/**
 * Operators that bind equally tightly. `nonassoc` ones are infix, and may not be chained. The two
 * tokens of a `conditional` level are those of `a ? b : c`, which groups to the right.
 */
export type PrecedenceLevel =
  | { readonly left: readonly TokenType[] }
  | { readonly right: readonly TokenType[] }
  | { readonly nonassoc: readonly TokenType[] }
  | { readonly prefix: readonly TokenType[] }
  | { readonly postfix: readonly Operator[] }
  | { readonly conditional: readonly [question: TokenType, colon: TokenType] };

/**
 * A table of operators. Each method returns a new table. An `anchor` that is both an infix and
 * a prefix operator means the infix one.
 */
export interface Precedence {
  /** Adds operators to the level of `anchor`. */
  beside(anchor: Operator, ...operators: Operator[]): Precedence;
  /** Adds a level that binds just more tightly than `anchor`. */
  tighterThan(anchor: Operator, level: PrecedenceLevel): Precedence;
  /** Adds a level that binds just less tightly than `anchor`. */
  looserThan(anchor: Operator, level: PrecedenceLevel): Precedence;
  without(...operators: Operator[]): Precedence;
}

const KINDS = ["left", "right", "nonassoc", "prefix", "postfix", "conditional"] as const;

export interface Level {
  readonly kind: (typeof KINDS)[number];
  /** The tokens. A conditional level has its first one here. */
  readonly operators: readonly TokenType[];
  /** The rules of a postfix level. */
  readonly rules: readonly Operator[];
  /** The second token of a conditional level. */
  readonly separator?: TokenType;
}

/** Where an operator stands, which is also the name of the rule of its nodes. */
export type Position = "infix" | "prefix" | "postfix" | "conditional";

export const POSITIONS: readonly Position[] = ["infix", "prefix", "postfix", "conditional"];

export function positionOf({ kind }: Level): Position {
  return kind === "left" || kind === "right" || kind === "nonassoc" ? "infix" : kind;
}

export function membersOf({ operators, rules }: Level): Operator[] {
  return [...operators, ...rules];
}

/** A category that the toolkit makes up, so that one `CONSUME` takes any operator token of a position. */
export interface OperatorGroup {
  readonly type: TokenType;
  readonly members: readonly TokenType[];
}

export class OperatorTable implements Precedence {
  readonly infix: OperatorGroup | undefined;
  readonly prefix: OperatorGroup | undefined;
  readonly postfix: OperatorGroup | undefined;
  readonly groups: readonly OperatorGroup[];

  constructor(readonly levels: readonly Level[]) {
    for (const position of POSITIONS) {
      const members = this.levelsAt(position).flatMap(membersOf);
      const twice = members.find(
        (member, index) => members.findIndex((other) => isSameOperator(other, member)) !== index,
      );
      if (twice)
        throw new DefinitionError(`${twice.name} is listed twice as a ${position} operator.`);
    }
    const [infix, prefix, postfix] = POSITIONS.slice(0, 3).map((position) =>
      groupOf(position, this.levelsAt(position)),
    );
    [this.infix, this.prefix, this.postfix] = [infix, prefix, postfix];
    this.groups = [infix, prefix, postfix].filter((group) => group !== undefined);
  }

  /** The levels of one position that have an operator. */
  levelsAt(position: Position): Level[] {
    return this.levels.filter(
      (level) => positionOf(level) === position && membersOf(level).length > 0,
    );
  }

  /** A rule may build its table each time that it runs. */
  equals({ levels }: OperatorTable): boolean {
    const flat = (all: readonly Level[]): unknown[] =>
      all.flatMap((level) => [level.kind, level.separator, ...membersOf(level)]);
    if (levels === this.levels) return true;
    const [ours, theirs] = [flat(this.levels), flat(levels)];
    return ours.length === theirs.length && ours.every((each, at) => each === theirs[at]);
  }

  /** The table with another reference to each of its postfix rules. */
  withRules(map: (rule: Operator) => Operator): OperatorTable {
    const { levels } = this;
    if (levels.every(({ rules }) => rules.every((rule) => map(rule) === rule))) return this;
    return new OperatorTable(levels.map((level) => ({ ...level, rules: level.rules.map(map) })));
  }

  beside(anchor: Operator, ...operators: Operator[]): Precedence {
    const index = this.levelOf(anchor);
    const level = this.levels[index];
    if (operators.some((each) => !isRule(each) && KINDS.some((kind) => kind in Object(each))))
      throw new DefinitionError("beside takes operators, and no level: beside(Plus, Or, Xor).");
    if (level.kind === "conditional")
      throw new DefinitionError("A conditional level has just its two tokens.");
    return new OperatorTable(
      this.levels.with(index, levelWith(level.kind, [...membersOf(level), ...operators])),
    );
  }

  tighterThan(anchor: Operator, level: PrecedenceLevel): Precedence {
    return new OperatorTable(this.levels.toSpliced(this.levelOf(anchor) + 1, 0, asLevel(level)));
  }

  looserThan(anchor: Operator, level: PrecedenceLevel): Precedence {
    return new OperatorTable(this.levels.toSpliced(this.levelOf(anchor), 0, asLevel(level)));
  }

  without(...dropped: Operator[]): Precedence {
    for (const operator of dropped) this.levelOf(operator);
    const keep = (operator: Operator): boolean =>
      !dropped.some((each) => isSameOperator(each, operator));
    return new OperatorTable(
      this.levels.map((level) => ({
        ...level,
        operators: level.operators.filter(keep),
        rules: level.rules.filter(keep),
      })),
    );
  }

  private levelOf(anchor: Operator): number {
    const { name } = isRule(anchor) ? anchor : asTokenType(anchor, "A precedence table");
    const holding = this.levels.filter((level) =>
      membersOf(level).some((each) => isSameOperator(each, anchor)),
    );
    if (holding.length === 0) throw new DefinitionError(`${name} is not in the precedence table.`);
    return this.levels.indexOf(holding.find(({ kind }) => kind !== "prefix") ?? holding[0]);
  }
}

function isRule(operator: Operator): boolean {
  return typeof operator === "function" || operator instanceof RuleObject;
}

/** A rule object and its method are one operator. */
export function isSameOperator(a: Operator, b: Operator): boolean {
  const [one, other] = [a, b].map((each) => (each instanceof RuleObject ? each.method : each));
  return one === other;
}

const groups = new Map<string, OperatorGroup>();

/** Equal groups are one object, because a rule may build its table each time that it runs. */
function groupOf(position: Position, levels: readonly Level[]): OperatorGroup | undefined {
  const members = levels.flatMap(({ operators }) => operators);
  if (members.length === 0) return undefined;
  const key = `${position} ${members.map((member) => member.tokenTypeIdx).join()}`;
  const group = groups.get(key) ?? {
    type: createToken({ name: `${position} operator`, pattern: Lexer.NA }),
    members,
  };
  groups.set(key, group);
  return group;
}

function levelWith(kind: Level["kind"], members: readonly Operator[]): Level {
  const rules = kind === "postfix" ? members.filter(isRule) : [];
  const operators = members
    .filter((each) => !rules.includes(each))
    .map((each) => asTokenType(each, "A precedence table"));
  return kind === "conditional"
    ? { kind, operators: operators.slice(0, 1), rules, separator: operators[1] }
    : { kind, operators, rules };
}

function asLevel(level: PrecedenceLevel): Level {
  const entries: [string, unknown][] = Object.entries(level);
  const [name, members] = entries[0] ?? [];
  const kind = KINDS.find((each) => each === name);
  if (
    kind &&
    entries.length === 1 &&
    Array.isArray(members) &&
    (kind !== "conditional" || members.length === 2)
  ) {
    return levelWith(kind, members as Operator[]);
  }
  throw new DefinitionError(
    "A precedence level has one of left, right, nonassoc, prefix and postfix, as in { left: [Plus, Minus] }, " +
      "or is { conditional: [Question, Colon] }.",
  );
}

/** Makes a table of operators. The level that binds least tightly comes first. */
export function precedence(...levels: PrecedenceLevel[]): Precedence {
  return new OperatorTable(levels.map(asLevel));
}

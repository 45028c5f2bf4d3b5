import { createToken, Lexer, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { asTokenType } from "./token-types.js";

/** Operators that bind equally tightly. `nonassoc` ones are infix, and may not be chained. */
export type PrecedenceLevel =
  | { readonly left: readonly TokenType[] }
  | { readonly right: readonly TokenType[] }
  | { readonly nonassoc: readonly TokenType[] }
  | { readonly prefix: readonly TokenType[] };

/**
 * A table of operators. Each method returns a new table. An `anchor` that is both an infix and
 * a prefix operator means the infix one.
 */
export interface Precedence {
  /** Adds operators to the level of `anchor`. */
  beside(anchor: TokenType, ...operators: TokenType[]): Precedence;
  /** Adds a level that binds just more tightly than `anchor`. */
  tighterThan(anchor: TokenType, level: PrecedenceLevel): Precedence;
  /** Adds a level that binds just less tightly than `anchor`. */
  looserThan(anchor: TokenType, level: PrecedenceLevel): Precedence;
  without(...operators: TokenType[]): Precedence;
}

export interface Level {
  readonly kind: "left" | "right" | "nonassoc" | "prefix";
  readonly operators: readonly TokenType[];
}

/** A category that the toolkit makes up, so that one `CONSUME` takes any operator of a table. */
export interface OperatorGroup {
  readonly type: TokenType;
  readonly members: readonly TokenType[];
}

export class OperatorTable implements Precedence {
  readonly infix: OperatorGroup | undefined;
  readonly prefix: OperatorGroup | undefined;

  constructor(readonly levels: readonly Level[]) {
    this.infix = groupOf("infix", levels);
    this.prefix = groupOf("prefix", levels);
  }

  beside(anchor: TokenType, ...operators: TokenType[]): Precedence {
    const index = this.levelOf(anchor);
    const { kind, operators: present } = this.levels[index];
    return new OperatorTable(
      this.levels.with(index, { kind, operators: [...present, ...operators] }),
    );
  }

  tighterThan(anchor: TokenType, level: PrecedenceLevel): Precedence {
    return new OperatorTable(this.levels.toSpliced(this.levelOf(anchor) + 1, 0, asLevel(level)));
  }

  looserThan(anchor: TokenType, level: PrecedenceLevel): Precedence {
    return new OperatorTable(this.levels.toSpliced(this.levelOf(anchor), 0, asLevel(level)));
  }

  without(...dropped: TokenType[]): Precedence {
    for (const operator of dropped) this.levelOf(operator);
    const keep = (operator: TokenType): boolean => !dropped.includes(operator);
    return new OperatorTable(
      this.levels.map(({ kind, operators }) => ({ kind, operators: operators.filter(keep) })),
    );
  }

  private levelOf(anchor: TokenType): number {
    const { name } = asTokenType(anchor, "A precedence table");
    const holding = this.levels.filter(({ operators }) => operators.includes(anchor));
    if (holding.length === 0) throw new DefinitionError(`${name} is not in the precedence table.`);
    return this.levels.indexOf(holding.find(({ kind }) => kind !== "prefix") ?? holding[0]);
  }
}

const groups = new Map<string, OperatorGroup>();

/** Equal groups are one object, because a rule may build its table each time that it runs. */
function groupOf(position: string, levels: readonly Level[]): OperatorGroup | undefined {
  const members = levels
    .filter(({ kind }) => (kind === "prefix") === (position === "prefix"))
    .flatMap(({ operators }) => operators.map((each) => asTokenType(each, "A precedence table")));
  const twice = members.find((member, index) => members.indexOf(member) !== index);
  if (twice) throw new DefinitionError(`${twice.name} is listed twice as a ${position} operator.`);
  if (members.length === 0) return undefined;
  const key = `${position} ${members.map((member) => member.tokenTypeIdx).join()}`;
  const group = groups.get(key) ?? {
    type: createToken({ name: `${position} operator`, pattern: Lexer.NA }),
    members,
  };
  groups.set(key, group);
  return group;
}

function asLevel(level: PrecedenceLevel): Level {
  const entries: [string, unknown][] = Object.entries(level);
  const [kind, operators] = entries[0] ?? [];
  const isKind = kind === "left" || kind === "right" || kind === "nonassoc" || kind === "prefix";
  if (isKind && entries.length === 1 && Array.isArray(operators)) return { kind, operators };
  throw new DefinitionError(
    "A precedence level has one of left, right, nonassoc and prefix: { left: [Plus, Minus] }.",
  );
}

/** Makes a table of operators. The level that binds least tightly comes first. */
export function precedence(...levels: PrecedenceLevel[]): Precedence {
  return new OperatorTable(levels.map(asLevel));
}

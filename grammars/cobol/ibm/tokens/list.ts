import type { IMultiModeLexerDefinition } from "chevrotain";
import { extendTokens } from "../../../../lib/index.js";
import { Verb } from "../../program-tokens.js";
import { CobolProgram } from "../../program.js";
import * as t from "../../tokens.js";
import * as k from "./index.js";
import * as phrases from "./phrases.js";
import * as words from "./words.js";

// prettier-ignore
const ADDED = [
  k.SignAfterComma, k.Plus, k.Minus, k.Power, k.Star, k.Slash, k.Colon, k.Ampersand,
  k.ParenAfterComma, k.ListedInteger, k.AtLeast, k.AtMost, k.Unequal, k.Greater, k.Less, k.Equal,
  k.Negation, k.ExecCics, k.Cics, k.EndCics, k.CicsFunction, k.ExecSqlInclude, k.ExecSql,
  k.CicsCommonOption,
  ...Object.values(phrases), ...Object.values(words), k.ReservedFunction, k.ScreenWord,
  k.OtherReserved,
  // Ahead of the base's False, these two keep it from taking the TO or WHEN of a statement.
  t.To, t.When,
];

const SQL = [t.Comment, k.SqlComment, t.EndExec, k.HostColon, k.HostDot, k.SqlWord, k.SqlMark];

let list: IMultiModeLexerDefinition | undefined;

/** The list is made on first use, so that a program that only reads copybooks does not wait for it. */
export function tokenList(): IMultiModeLexerDefinition {
  return (list ??= extendTokens(extendTokens(CobolProgram.tokens, { add: ADDED, remove: [Verb] }), {
    add: SQL,
    mode: "sql",
  }));
}

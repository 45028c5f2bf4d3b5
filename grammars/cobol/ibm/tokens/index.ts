import { extendTokens } from "../../../../lib/index.js";
import { Verb } from "../../program-tokens.js";
import { CobolProgram } from "../../program.js";
import * as t from "../../tokens.js";
import { reserved } from "./define.js";
import { CicsFunction, EndCics, ExecCics, ExecSql, ExecSqlInclude, SQL_TOKENS } from "./exec.js";
import * as phrases from "./phrases.js";
import { SYMBOLS } from "./symbols.js";
import * as words from "./words.js";

export { Keyword } from "./define.js";
export * from "./exec.js";
export * from "./phrases.js";
export * from "./symbols.js";
export * from "./words.js";

/** The reserved words that mean nothing alone in a statement. They must not pass for names there. */
export const OtherReserved = reserved(
  "OtherReserved",
  `ACCESS ALTERNATE APPLY AREAS? ASSIGN AT BLOCK BOTTOM CODE-SET COLLATING COLUMN COMMA COMMON
  CONTAINS CONTROLS? CURRENCY DE DECIMAL-POINT DESTINATION DIVISION DYNAMIC FILE-CONTROL FINAL FOOTING
  GROUP HEADING I-O-CONTROL INPUT-OUTPUT LABEL LIMITS? LINAGE MODE MULTIPLE NO NUMBER
  OBJECT-COMPUTER ORDER ORGANIZATION OTHER PADDING PLUS POSITION PROCEDURES PROGRAM QUEUE RANDOM
  RECORDING RECORDS REFERENCES RELATIVE REPORTS?(?!\\sSECTION) RERUN RESERVE REWIND RUN SAME SENTENCE
  SEQUENTIAL SOURCE SOURCE-COMPUTER SUB-QUEUE-[123] SUM TABLE TEXT THAN TOP`
    .replace(/\s+/g, "|")
    .replace("\\s", " "),
  { label: "a word" },
);

// prettier-ignore
const ADDED = [
  ...SYMBOLS, ExecCics, EndCics, CicsFunction, ExecSqlInclude, ExecSql,
  ...Object.values(phrases), ...Object.values(words),
  // Ahead of the base's False, these two keep it from taking the TO or WHEN of a statement.
  t.To, t.When, OtherReserved,
];

export const TOKENS = extendTokens(
  extendTokens(CobolProgram.tokens, { add: ADDED, remove: [Verb] }),
  { add: SQL_TOKENS, mode: "sql" },
);

import { DiagnosticList } from "../diagnostics/diagnostic.js";
import { isStackOverflow } from "../diagnostics/errors.js";
import type { Scan } from "../lex/scan.js";
import type { Definition } from "../model/model.js";
import type { TreeNode } from "../tree/node.js";
import type { Analysis } from "./analysis.js";
import { ChevrotainRun } from "./chevrotain/run.js";
import { Cursor, TOO_DEEP, type Complaint } from "./cursor.js";
import { Callers } from "./lookahead/callers.js";

/** What is to be parsed, apart from the tokens. */
export interface Goal {
  readonly analysis: Analysis;
  readonly start: Definition;
  readonly args: readonly unknown[] | undefined;
  readonly maxDepth: number;
  /** Whether every rule is to run on Chevrotain's engine. */
  readonly isForced: boolean;
  /** The index of the token from which on the cursor is to keep `notes`. */
  readonly notesFrom?: number;
}

/** A text that has been through the lexer, and what is to be done with it. */
export interface Job extends Goal {
  readonly scan: Scan;
  readonly diagnostics: DiagnosticList;
  /** The errors that a token source has reported. */
  readonly lexical: readonly Complaint[];
}

/** How one parse of a scan has ended. Without a `root`, the cursor is where it failed. */
export interface Outcome {
  readonly root?: TreeNode;
  readonly cursor: Cursor;
  /** The error that a rule has thrown by itself. */
  readonly thrown?: Complaint;
  /** An error that no repair can mend. */
  readonly fatal?: string;
  /** What the grammar's own code has thrown, other than a syntax error. */
  readonly crash?: { readonly error: unknown };
}

/** Parses a scan, and stops at the first token that does not fit. */
export function attempt(goal: Goal, scan: Scan): Outcome {
  const greedy = once(goal, scan, false);
  if (greedy.root || greedy.fatal || greedy.crash || !greedy.cursor.wasGreedy) return greedy;
  const thorough = once(goal, scan, true);
  return thorough.root || thorough.cursor.at > greedy.cursor.at ? thorough : greedy;
}

/** The same, but unbounded lookahead looks into the callers of a rule. It is slow, and never misled. */
export function attemptWithCallers(goal: Goal, scan: Scan): Outcome {
  return once({ ...goal, isForced: true }, scan, false, true);
}

function once(
  { analysis, start, args, maxDepth, isForced, notesFrom }: Goal,
  scan: Scan,
  isThorough: boolean,
  withCallers = false,
): Outcome {
  const { model, tables, setupOf } = analysis;
  const generated = isForced ? undefined : analysis.generated?.rulesFor(scan);
  let run: ChevrotainRun | undefined;
  const chevrotain = (): ChevrotainRun =>
    (run ??= new ChevrotainRun(
      tables,
      cursor,
      setupOf,
      generated,
      withCallers ? new Callers(tables.probe, cursor) : undefined,
    ));
  const cursor: Cursor = new Cursor(
    scan,
    model.definitions.length,
    maxDepth,
    isThorough,
    chevrotain,
  );
  if (notesFrom !== undefined) cursor.notes = { from: notesFrom, choices: [], readTo: -1 };
  try {
    const root =
      generated && !args ? generated[start.index](cursor) : chevrotain().call(start, args);
    if (run?.hasRunCode && cursor.watches) for (const watch of cursor.watches) watch.refuseChange();
    if (root === undefined) return { cursor, thrown: run?.thrown };
    if (cursor.at === scan.count) return { root, cursor };
    cursor.mismatch = undefined;
    return { cursor };
  } catch (error) {
    if (error === TOO_DEEP)
      return {
        cursor,
        fatal: `The input is nested too deeply: more than ${maxDepth} levels (limit maxDepth)`,
      };
    if (isStackOverflow(error))
      return { cursor, fatal: "The input is nested too deeply for the JavaScript stack" };
    return { cursor, crash: { error } };
  }
}

import { INVALID_ID, type Scan } from "../../lex/scan.js";
import type { TokenSet, Vocabulary } from "../../lex/vocabulary.js";
import type { Definition } from "../../model/model.js";
import type { Production } from "../../model/production.js";
import type { Job } from "../attempt.js";
import type { Complaint } from "../cursor.js";
import type { Closure, Point } from "../probe/points.js";
import type { Frame, Probe, State } from "../probe/probe.js";
import type { GateRecord } from "./gate-record.js";

/** The index of a token, and the state before it. */
export interface Place {
  readonly at: number;
  readonly state: State;
}

/** A token at which the input stops being the start of a sentence. */
export interface Fault {
  readonly at: number;
  /** The states before this token and before some earlier ones, the nearest first. */
  readonly states: readonly State[];
  /** Present if only the parser has failed here, by a gate or by its lookahead: what it wanted. */
  readonly wanted?: readonly TokenSet[];
  /** And the decision or token at which it has failed. */
  readonly mismatch?: Production<Definition>;
  /** Whether its gates have read this token, and so might take another. */
  readonly hasLooked?: boolean;
  readonly thrown?: Complaint;
  /** Present if the parser has come this way, in a grammar with gated alternatives. */
  readonly gates?: GateRecord;
  /** The keys of the repairs that the parser has refused. */
  readonly refused: Set<string>;
  /** Once one is refused: the place before the rules that a gate may keep from being finished, if there are any. */
  retreat?: Place;
}

/** A token that a repair makes up. */
export interface Insertion {
  readonly id: number;
  readonly point: Point;
  /** The running frame that has led to it. */
  readonly frame: Frame;
}

/** Skips the tokens from `from` up to `to`, and puts `inserted` in their place. */
export interface Repair {
  readonly fault: Fault;
  readonly kind: "respell" | "insert" | "delete" | "replace" | "resync";
  readonly from: number;
  readonly to: number;
  readonly inserted: readonly Insertion[];
  /** A later token that goes too: the end of the block whose indent is skipped. */
  readonly drops?: number;
  /** The state before the token `to`. */
  readonly state: State;
  /** Of repairs that get equally far, the cheapest is taken. */
  readonly cost: number;
  /** The index of the next token that does not fit. It is infinite if there is none in sight. */
  reached: number;
  /** Whether no other edit is as plausible. */
  isCertain: boolean;
}

export function keyOf({ from, to, inserted }: Repair): string {
  return `${from} ${to} ${inserted.map(({ id }) => id).join()}`;
}

/** The tokens that recovery works on, and the probe that runs over them. */
export class Track {
  readonly scan: Scan;
  readonly probe: Probe;
  readonly vocabulary: Vocabulary;
  /** The start of the rule that the whole input must match. */
  readonly start: Point;
  /** Tokens that earlier repairs have taken out ahead of themselves. */
  readonly dropped = new Set<number>();
  readonly end: number;
  #partners?: Int32Array;

  /** With `cursor`, the input is being typed at that token, and need not be complete there. */
  constructor(
    { scan, analysis, start }: Job,
    private readonly cursor?: number,
  ) {
    this.scan = scan;
    this.probe = analysis.tables.probe;
    this.vocabulary = analysis.vocabulary;
    this.start = this.probe.graph.starts[start.index];
    this.end = cursor ?? scan.count;
  }

  /** The state after the token with an index. */
  step(state: State, at: number, closure?: Closure): State {
    return this.dropped.size > 0 && this.dropped.has(at)
      ? state
      : this.probe.step(state, this.scan.idOf(at), at, closure);
  }

  get isOpenEnded(): boolean {
    return this.cursor !== undefined;
  }

  canEnd(state: State): boolean {
    return this.isOpenEnded || this.probe.canEnd(state);
  }

  textOf(at: number): string {
    const { scan } = this;
    return scan.source.lexed.slice(scan.startOf(at), scan.endOf(at));
  }

  /** Whether the lines after a token are indented as a block, and then come back to the level of its line. */
  seemsClosedAfter(at: number): boolean {
    const { lexed } = this.scan.source;
    const indents = /^[ \t]*(?=\S)/gm;
    indents.lastIndex = lexed.lastIndexOf("\n", this.scan.startOf(at)) + 1;
    const own = indents.exec(lexed)?.[0].length ?? 0;
    for (let isInside = false; ;) {
      indents.lastIndex++;
      const depth = indents.exec(lexed)?.[0].length;
      if (depth === undefined || (isInside && depth <= own)) return depth !== undefined;
      isInside ||= depth > own;
    }
  }

  /** Whether a line ends between the starts of two tokens. */
  spansLines(from: number, to: number): boolean {
    const { scan } = this;
    return /[\r\n]/.test(scan.source.lexed.slice(scan.startOf(from), scan.startOf(to)));
  }

  /**
   * Where a lost quote has turned the strings of a line inside out, so that the token at `at` touches what looks
   * like the end of one: the index of the invalid token with the quote that is left over.
   */
  strayQuoteAfter(at: number): number | undefined {
    const { scan } = this;
    const quote =
      at > 0 && scan.endOf(at - 1) === scan.startOf(at)
        ? /["']$/.exec(this.textOf(at - 1))?.[0]
        : undefined;
    if (quote === undefined || scan.idOf(at - 1) === INVALID_ID) return undefined;
    for (
      let index = at;
      index < Math.min(at + 100, this.end) && !this.spansLines(at, index);
      index++
    ) {
      if (scan.idOf(index) === INVALID_ID && this.textOf(index).startsWith(quote)) return index;
    }
    return undefined;
  }

  /** The index of the token that closes an opening bracket or an indent, or 0 if there is none. */
  partnerOf(at: number): number {
    const { scan, vocabulary } = this;
    if (vocabulary.nesting[scan.idOf(at)] <= 0) return 0;
    if (this.#partners) return this.#partners[at];
    const partners = new Int32Array(scan.count);
    const open: Record<string, number[]> = {};
    for (let index = 0; index < scan.count; index++) {
      const id = scan.idOf(index);
      const nesting = vocabulary.nesting[id];
      if (nesting === 0) continue;
      const text = vocabulary.textOf(id) ?? "";
      const openers = (open[
        /[()]/.test(text) ? "(" : /[[\]]/.test(text) ? "[" : text === "" ? "indent" : "{"
      ] ??= []);
      if (nesting > 0) openers.push(index);
      else if (openers.length > 0) partners[openers.pop() ?? 0] = index;
    }
    return (this.#partners = partners)[at];
  }
}

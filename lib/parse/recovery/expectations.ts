import {
  getLookaheadPaths,
  LLkLookaheadStrategy,
  type ILookaheadStrategy,
  type IOrAlt,
  type TokenType,
} from "chevrotain";
import type { DiagnosingRun } from "./diagnosing-run.js";
import { Machine } from "../chevrotain/machine.js";

export type Paths = readonly (readonly TokenType[])[];

type ForChoice = Parameters<ILookaheadStrategy["buildLookaheadForAlternation"]>[0];
type ForOptional = Parameters<ILookaheadStrategy["buildLookaheadForOptional"]>[0];

function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}

/** Chevrotain's lookahead, which also tells the run what each decision would have taken. */
export class DiagnosingStrategy extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: ForChoice,
  ): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    const { prodOccurrence: occurrence } = options;
    const decide = once(() => super.buildLookaheadForAlternation(options));
    const paths = once(() =>
      getLookaheadPaths({ ...options, occurrence, prodType: "Alternation" }),
    );
    const all = once(() => paths().flat());
    return function (this: unknown, alternatives) {
      const run = Machine.hooksOf(this) as DiagnosingRun;
      run.consider(all());
      const chosen = decide().call(this, alternatives);
      return chosen ?? (options.hasPredicates ? undefined : run.likeliest(paths()));
    };
  }

  override buildLookaheadForOptional(options: ForOptional): () => boolean {
    const decide = once(() => super.buildLookaheadForOptional(options));
    const paths = once(() => getLookaheadPaths({ ...options, occurrence: options.prodOccurrence }));
    return function (this: unknown) {
      if (decide().call(this)) return true;
      const run = Machine.hooksOf(this) as DiagnosingRun;
      run.consider(paths()[0]);
      return run.likeliest(paths()) === 0;
    };
  }
}

/** What the parser tried lately, from which to tell how far the input was right and what could follow. */
export class Expectations {
  private tried: { readonly position: number; readonly paths: Paths }[] = [];

  constructor(
    private readonly reach: number,
    private readonly takes: (type: TokenType, position: number) => boolean,
  ) {}

  add(position: number, paths: Paths): void {
    const { tried, reach } = this;
    if (tried.length >= 512 && tried[256].position < position - reach) tried.splice(0, 256);
    tried.push({ position, paths });
  }

  /** How many tokens of a path lie at a position. */
  matched(path: readonly TokenType[], position: number): number {
    const mismatch = path.findIndex((type, distance) => !this.takes(type, position + distance));
    return mismatch < 0 ? path.length : mismatch;
  }

  /** For a parser stuck at `stuck`: the furthest token that any path reached, and what was due there. */
  take(stuck: number): { position: number; types: TokenType[] } {
    let furthest = { position: stuck, types: [] as TokenType[] };
    for (const { position: start, paths } of this.tried) {
      if (start < stuck - this.reach || start > stuck) continue;
      for (const path of paths) {
        const length = this.matched(path, start);
        const position = start + length;
        if (length === path.length || position < furthest.position) continue;
        if (position > furthest.position) furthest = { position, types: [] };
        furthest.types.push(path[length]);
      }
    }
    this.tried = [];
    return furthest;
  }
}

import { EOF_ID } from "../../lex/scan.js";
import type { TokenSet, Vocabulary } from "../../lex/vocabulary.js";
import type { Definition, Model } from "../../model/model.js";
import type { Body, Call, Production, Terminal } from "../../model/production.js";
import type { Fork } from "../chevrotain/gast.js";
import { pairsIn, type Pairing } from "./pairs.js";

/** The cost of a way that no input can take. */
export const UNREACHABLE = 1_000_000;

/** A way through a gate may be closed, so a made-up ending avoids it if there is another. */
const GATE_TOLL = 5;

/** Nothing can follow a consumed end of the input, so a made-up ending takes a terminator in its place. */
const EOF_TOLL = 50;

/** A grammar remembers no more closures than this, since its gates can combine in very many ways. */
const MOST_CLOSURES = 200;

/** What can happen at a point for one type of token, without leaving its rule upwards. */
export interface Moves {
  /** The points that consume the token, or that call a rule which can start with it. */
  readonly points: Point[];
  canEnd: boolean;
}

/** Some alternatives whose gates are closed, by their first points, and the moves that this leaves. */
export interface Closure {
  readonly points: ReadonlySet<Point>;
  readonly moves: Map<Point, (Moves | undefined)[]>;
}

/** A place in a rule: before a token, before a call, at a branching, or at the end, which has no `next`. */
export class Point {
  next: Point[];
  leaf: Terminal | Call<Definition> | undefined = undefined;
  /** Before a token: what it takes, and whether it opens or closes something. */
  takes: TokenSet | undefined = undefined;
  pairing: Pairing | undefined = undefined;
  /** Before a call: the start of the rule. */
  callee: Point | undefined = undefined;
  /** Where the parser fails if no token fits: before a token, and at a choice or a loop that cannot be passed. */
  required: Production<Definition> | undefined = undefined;
  toll = 0;
  /** About how many tokens it takes to get to the end of the rule. */
  cost = UNREACHABLE;
  /** By type id. */
  readonly moves: (Moves | undefined)[] = [];

  constructor(
    readonly owner: Definition,
    ...next: Point[]
  ) {
    this.next = next;
  }
}

/** The rules of a model as a graph of points. Every gate counts as open, unless a `Closure` has it. */
export class PointGraph {
  /** By definition. */
  readonly starts: readonly Point[];
  /** The branching of each choice, and for a loop or an option the one between going in and going past. */
  readonly forks = new Map<Fork, Point>();
  /** For a list with separators, the branching between a separator and the end of the list. */
  readonly separators = new Map<Fork, Point>();
  #closerIds?: Set<number>;
  private readonly points: Point[] = [];
  private readonly closures: Closure[] = [];
  /** By definition: the points before its calls. */
  private readonly calls: readonly Point[][];

  constructor(
    { definitions }: Model,
    private readonly vocabulary: Vocabulary,
  ) {
    this.starts = definitions.map((owner) => new Point(owner));
    this.calls = definitions.map(() => []);
    for (const start of this.starts) {
      const { owner } = start;
      start.next = [this.sequence(owner.body, this.add(owner), pairsIn(owner, vocabulary))];
      this.points.push(start);
    }
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      for (const point of this.points) {
        const cost = this.costOf(point);
        hasChanged ||= cost < point.cost;
        point.cost = cost;
      }
    }
  }

  /** The type ids of the tokens that close something. */
  get closerIds(): Set<number> {
    const idsOf = ({ pairing, takes }: Point): readonly number[] =>
      takes && (pairing === "closes" || pairing === "ends") ? takes.ids : [];
    return (this.#closerIds ??= new Set(this.points.flatMap(idsOf)));
  }

  /** The same points mostly give the same object, which remembers its moves. */
  closureOf(points: readonly Point[]): Closure {
    const { closures } = this;
    const known = closures.find(
      (each) => each.points.size === points.length && points.every((one) => each.points.has(one)),
    );
    if (known) return known;
    const closure = { points: new Set(points), moves: new Map() };
    if (closures.length < MOST_CLOSURES) closures.push(closure);
    return closure;
  }

  movesAt(from: Point, id: number, closure?: Closure): Moves {
    const byId = closure ? (closure.moves.get(from) ?? []) : from.moves;
    const known = byId[id];
    if (known) return known;
    closure?.moves.set(from, byId);
    const moves: Moves = (byId[id] = { points: [], canEnd: false });
    const seen = new Set<Point>(closure?.points);
    const visit = (point: Point): void => {
      if (seen.has(point)) return;
      seen.add(point);
      const { takes, callee, next } = point;
      if (takes && takes.table[id] !== 1) return;
      // The end of the input can be consumed any number of times.
      if (takes && id !== EOF_ID) return void moves.points.push(point);
      const inside = callee && this.movesAt(callee, id, closure);
      if (inside && inside.points.length > 0) moves.points.push(point);
      if (inside?.canEnd === false) return;
      moves.canEnd ||= next.length === 0;
      next.forEach(visit);
    };
    visit(from);
    return moves;
  }

  /** Where `owner` goes on after it has called `target`. After a call that is not recorded, it ends. */
  afterCall(owner: Definition, target: Definition, index: number): Point {
    const call = this.calls[owner.index].find(
      ({ callee, leaf }) => callee?.owner === target && leaf?.index === index,
    );
    return call?.next[0] ?? new Point(owner);
  }

  private costOf({ takes, callee, toll, next }: Point): number {
    const own = takes
      ? takes.ids.length === 0
        ? UNREACHABLE
        : takes.ids.every((id) => id === EOF_ID)
          ? EOF_TOLL
          : 1
      : (callee?.cost ?? toll);
    return Math.min(
      UNREACHABLE,
      own + (next.length === 0 ? 0 : Math.min(...next.map(({ cost }) => cost))),
    );
  }

  private add(owner: Definition, ...next: Point[]): Point {
    const point = new Point(owner, ...next);
    this.points.push(point);
    return point;
  }

  private sequence(
    body: Body<Definition>,
    end: Point,
    pairs: ReadonlyMap<Terminal, Pairing>,
    isGated = false,
  ): Point {
    const start = body.reduceRight((next, production) => {
      const point = this.pointFor(production, next, pairs);
      return production.isConditional ? this.add(next.owner, point, next) : point;
    }, end);
    return isGated ? Object.assign(this.add(end.owner, start), { toll: GATE_TOLL }) : start;
  }

  private pointFor(
    production: Production<Definition>,
    next: Point,
    pairs: ReadonlyMap<Terminal, Pairing>,
  ): Point {
    const { owner } = next;
    if (production.kind === "token" || production.kind === "call") {
      const point = this.add(owner, next);
      point.leaf = production;
      if (production.kind === "call") {
        point.callee = this.starts[production.target.index];
        this.calls[owner.index].push(point);
      } else {
        point.required = production;
        point.takes = this.vocabulary.setOf(production.type);
        point.pairing = pairs.get(production);
      }
      return point;
    }
    const fork = this.add(owner);
    this.forks.set(production, fork);
    if (production.kind === "choice") {
      fork.next = production.alternatives.map(({ body, gated }) =>
        this.sequence(body, next, pairs, gated),
      );
      if (production.alternatives.at(-1)?.body.length !== 0) fork.required = production;
      return fork;
    }
    const { kind, body, separator, gated } = production;
    const afterRound = kind === "option" ? next : separator ? this.add(owner) : fork;
    const round = this.sequence(body, afterRound, pairs, gated);
    if (separator) {
      afterRound.next = [this.pointFor(separator, round, pairs), next];
      this.separators.set(production, afterRound);
    }
    fork.next = [round, next];
    return kind === "atLeastOne"
      ? Object.assign(this.add(owner, round), { required: production })
      : fork;
  }
}

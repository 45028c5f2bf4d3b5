import type { Definition } from "../../model/model.js";
import type { Fork, Path } from "../chevrotain/gast.js";
import type { Cursor } from "../cursor.js";

/** One way into an alternative. For a loop or an option, alternative 0 goes in and 1 goes past. */
export interface Route {
  readonly alternative: number;
  readonly path: Path;
  /** Whether it counts only where no other route fits. */
  readonly isSpare?: boolean;
}

/** What a fixed number of tokens says at one decision. */
export interface Verdict {
  readonly next: undefined;
  /** For each alternative that fits, in order, its longest route that does. */
  readonly routes: readonly Route[];
  /** The first of those alternatives, or `NO_WAY`. */
  readonly first: number;
  /** Under unbounded lookahead: whether that must choose, or is asked only if the first choice fails. */
  doubt: "contested" | "greedy" | undefined;
}

interface Branch {
  /** By the type id of the next token. */
  readonly next: readonly (Branch | Verdict | undefined)[];
  readonly otherwise: Verdict;
}

/** Chooses by looking as far as it takes. `isOpen` says for each alternative whether its gate lets it. */
export type Predict = (decision: Decision, cursor: Cursor, isOpen?: readonly boolean[]) => number;

/** An alternative as a rule gives it to `OR`. */
export interface Gated {
  readonly GATE?: () => unknown;
}

/** No alternative fits, or a loop or an option is not entered. */
export const NO_WAY = -1;

/** In a table by first token: that token alone does not settle it. */
export const LOOK_FURTHER = -2;

/** The lookahead of one `OR`, loop or option, as a tree over the type ids of the tokens ahead. */
export class Decision {
  readonly verdicts: Verdict[] = [];
  predict: Predict | undefined = undefined;
  private readonly root: Branch | Verdict;

  constructor(
    readonly owner: Definition,
    readonly fork: Fork,
    readonly routes: readonly Route[],
    private readonly typeCount: number,
  ) {
    this.root = this.grow(routes, 0, []);
  }

  /** By type id, what `choose` gives if that is the next token, or `LOOK_FURTHER`. */
  get byFirstToken(): number[] {
    return this.firstVerdicts.map((verdict) => verdict?.first ?? LOOK_FURTHER);
  }

  /** By type id, the verdict if that token alone settles it. */
  get firstVerdicts(): (Verdict | undefined)[] {
    const { root } = this;
    return Array.from({ length: this.typeCount }, (_, id) => {
      const after = root.next ? (root.next[id] ?? root.otherwise) : root;
      return after.next || after.doubt ? undefined : after;
    });
  }

  verdictAt({ tape, at }: Cursor): Verdict {
    let node = this.root;
    for (let index = 3 * at; node.next !== undefined; index += 3)
      node = node.next[tape[index]] ?? node.otherwise;
    return node;
  }

  /** The alternative to take, or `NO_WAY`. */
  choose(cursor: Cursor): number {
    const verdict = this.verdictAt(cursor);
    return (isInDoubt(verdict, cursor) ? this.predict?.(this, cursor) : undefined) ?? verdict.first;
  }

  /** The same with gates. As in Chevrotain, each is asked in order, whether or not its alternative fits. */
  chooseAmong(
    cursor: Cursor,
    count: number,
    alternatives: readonly Gated[],
    parser: object,
  ): number {
    const verdict = this.verdictAt(cursor);
    const { routes } = verdict;
    if (isInDoubt(verdict, cursor))
      return this.predictAmong(cursor, routes, alternatives.slice(0, count), parser);
    for (let alternative = 0, next = 0; alternative < count; alternative++) {
      const fits = next < routes.length && routes[next].alternative === alternative;
      if (passes(alternatives[alternative], parser) && fits) return alternative;
      if (fits) next++;
    }
    return NO_WAY;
  }

  /** This is not inside `chooseAmong`, because its closures would make every call of that allocate. */
  private predictAmong(
    cursor: Cursor,
    routes: readonly Route[],
    alternatives: readonly Gated[],
    parser: object,
  ): number {
    const isOpen = alternatives.map((each) => passes(each, parser));
    const open = routes.filter(({ alternative }) => isOpen[alternative]);
    return (
      (open.length > 1 ? this.predict?.(this, cursor, isOpen) : open[0]?.alternative) ?? NO_WAY
    );
  }

  /** The subtree for `routes`, whose first `depth` tokens fit. `matched` are shorter ones that fit whole. */
  private grow(
    routes: readonly Route[],
    depth: number,
    matched: readonly Route[],
  ): Branch | Verdict {
    const whole = [...routes.filter(({ path }) => path.length === depth), ...matched];
    const open = routes.filter(({ path }) => path.length > depth);
    const otherwise = this.verdictFor(whole);
    const canEnter =
      this.fork.kind === "choice" ||
      [...whole, ...open].some(({ alternative }) => alternative === 0);
    if (open.length === 0 || !canEnter) return otherwise;
    const indexesById = new Map<number, number[]>();
    for (const [index, { path }] of open.entries()) {
      for (const id of path[depth].ids) {
        const indexes = indexesById.get(id);
        if (indexes) indexes.push(index);
        else indexesById.set(id, [index]);
      }
    }
    // oxlint-disable-next-line no-new-array
    const next = new Array<Branch | Verdict | undefined>(this.typeCount);
    const subtrees = new Map<string, Branch | Verdict>();
    for (const [id, indexes] of indexesById) {
      const key = indexes.join();
      const subtree =
        subtrees.get(key) ??
        this.grow(
          indexes.map((index) => open[index]),
          depth + 1,
          whole,
        );
      subtrees.set(key, (next[id] = subtree));
    }
    return { next, otherwise };
  }

  private verdictFor(all: readonly Route[]): Verdict {
    const matched = all.every(({ isSpare }) => isSpare)
      ? all
      : all.filter(({ isSpare }) => !isSpare);
    const routes = matched
      .filter(
        (route, at) =>
          matched.findIndex(({ alternative }) => alternative === route.alternative) === at,
      )
      .sort((a, b) => a.alternative - b.alternative);
    const first =
      routes.length === 0 || (this.fork.kind !== "choice" && routes[0].alternative !== 0)
        ? NO_WAY
        : routes[0].alternative;
    const verdict = { next: undefined, routes, first, doubt: undefined };
    this.verdicts.push(verdict);
    return verdict;
  }
}

/** Whether the gate of an alternative lets it be taken. */
export function passes({ GATE }: Gated, parser: object): boolean {
  return GATE?.call(parser) !== false;
}

function isInDoubt({ doubt }: Verdict, cursor: Cursor): boolean {
  if (doubt !== "greedy") return doubt !== undefined;
  cursor.wasGreedy = true;
  return cursor.isThorough;
}

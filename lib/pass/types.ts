import type { Node, NodeOf, Rule, Token, UntypedNode, UntypedRule } from "../tree/types.js";
import type { Pass } from "./pass.js";

type IdOf<N> = N extends Node<infer _Fields, infer Id> ? Id : never;

type AlternativesOf<N> = N extends Node<infer _Fields, string, infer Others> ? Others : never;

/**
 * Declares that nodes of type `N` give a `Result`, as in `Gives<CalcStatement, Statement>`. For a
 * rule that is a choice, it covers the alternatives too. A union declares several.
 */
export interface Gives<N extends Node, Result> {
  readonly ids: IdOf<N> | AlternativesOf<N>;
  readonly result: Result;
}

/** The constraint on a pass's `Results`. */
export interface Declarations {
  readonly ids: string;
  readonly result: unknown;
}

export declare const typing: unique symbol;

/** The type parameters of a Reducer or a Visitor, in a form that `extendResults` can read back. */
export interface Typed<Result, Context, Results, Tag = void> {
  /** Exists in types only. It is a method, so that it does not affect which passes are assignable. */
  [typing]?(result: Result, context: Context, results: Results): Tag;
}

type Covering<Id, Results> = Results extends Declarations
  ? [Extract<Results["ids"], Id>] extends [never]
    ? never
    : Results
  : never;

type Narrower<Ids, Others> = Others extends Declarations
  ? [Ids] extends [Others["ids"]]
    ? never
    : [Others["ids"]] extends [Ids]
      ? Others
      : never
  : never;

/** Of two declarations that cover a rule, one through the other, the nearer counts. */
type Nearest<Found, All> = Found extends Declarations
  ? [Narrower<Found["ids"], All>] extends [never]
    ? [Found["result"]]
    : never
  : never;

type Declared<Id, Results> = Nearest<
  Covering<Id, Results>,
  string extends Id ? never : Covering<Id, Results>
>;

type Unwrap<Found, Default> = [Found] extends [never]
  ? Default
  : Found extends [infer Result]
    ? Result
    : never;

/** What a pass gives for a node: the type that `Results` declares for it, else `Result`. */
export type ResultOf<N, Result, Results> = [Results] extends [never]
  ? Result
  : N extends Node
    ? Unwrap<Declared<IdOf<N>, Results>, Result> | (string extends IdOf<N> ? Result : never)
    : never;

type ValueOf<F, Result, Results> = F extends Node
  ? ResultOf<F, Result, Results>
  : F extends readonly (infer Item)[]
    ? ValueOf<Item, Result, Results>[]
    : F;

/** A node's fields, with each node replaced by its result. */
export type Values<N extends Node, Result, Results = never> = {
  readonly [Name in keyof N["fields"]]: ValueOf<N["fields"][Name], Result, Results>;
};

/** Without generated types a value may be used as a result, as a token or as an array of either. */
export interface UntypedValues<Result> {
  readonly [name: string]: Result & Token & (Result & Token)[];
}

/** The types that a table checks its handlers against. */
export interface Typing {
  readonly kind: "visitor" | "reducer";
  readonly result: unknown;
  readonly context: unknown;
  readonly results: unknown;
}

type Input<T extends Typing, N extends Node> = T["kind"] extends "reducer"
  ? string extends keyof N["fields"]
    ? UntypedValues<T["result"]>
    : Values<N, T["result"], T["results"]>
  : T["context"];

type Output<T extends Typing, N> = ResultOf<N, T["result"], T["results"]>;

type Handler<T extends Typing, N extends Node> = (node: N, input: Input<T, N>) => Output<T, N>;

/**
 * What `next` gives. To compare two tables, the compiler leaves the type of the rule `R` unchecked.
 * This is then unchecked too, so that a table with more declarations can stand for its base's.
 */
type Wrapped<T extends Typing, N, R> = [T["results"]] extends [never]
  ? T["result"]
  : unknown extends R
    ? R
    : Output<T, N>;

type Wrapper<T extends Typing, N extends Node, R = N> = (
  node: N,
  next: (input?: Input<T, N>) => Wrapped<T, N, R>,
  input: Input<T, N>,
) => Output<T, N>;

type Some<R> = R | readonly R[];

/** The handlers of a pass, keyed by rule objects. Each method changes the table and returns it. */
export interface Table<T extends Typing> {
  /** Later entries replace earlier ones. */
  on<N extends Node = UntypedNode>(rules: Some<UntypedRule>, handler: Handler<T, N>): this;
  on<R extends Rule>(rules: Some<R>, handler: Handler<T, NodeOf<R>>): this;
  /** The handler for rules that have no other. */
  otherwise(handler: Handler<T, UntypedNode>): this;
  /** Wraps what handled the rule so far. `next()` runs that, with another context or values if given. */
  around<N extends Node = UntypedNode>(rules: Some<UntypedRule>, wrapper: Wrapper<T, N>): this;
  around<R extends Rule>(rules: Some<R>, wrapper: Wrapper<T, NodeOf<R>, R>): this;
  /** Drops the entries for these rules. */
  without(rules: Some<Rule>): this;
  /** Lets overrides that only add fields keep the handlers of the rules that they override. */
  inherit(rules: Some<Rule>): this;
  /** Makes a rule without a handler an error, unless it is only a choice between subrules. */
  exhaustive(): this;
  /**
   * Mixes in another pass's entries. They keep its state, and descend through this table. Its
   * `otherwise` and `exhaustive` go on applying to the grammars that it has entries for.
   */
  include(pass: Pass): this;
}

/**
 * The compiler takes two tables with different type arguments to be unrelated, but it compares an
 * intersection method by method. So this lets a subclass's table declare more results.
 */
interface ComparedByMethods {
  readonly [typing]?: undefined;
}

export type VisitorTable<Result, Context = void, Results = never> = Table<{
  kind: "visitor";
  result: Result;
  context: Context;
  results: Results;
}> &
  ComparedByMethods;

export type ReducerTable<Result, Results = never> = Table<{
  kind: "reducer";
  result: Result;
  context: void;
  results: Results;
}> &
  ComparedByMethods;

/** `on`, `around` and `otherwise` are about entering a node. */
export interface WalkerTable extends VisitorTable<void> {
  enter<N extends Node = UntypedNode>(rules: Some<UntypedRule>, handler: (node: N) => void): this;
  enter<R extends Rule>(rules: Some<R>, handler: (node: NodeOf<R>) => void): this;
  exit<N extends Node = UntypedNode>(rules: Some<UntypedRule>, handler: (node: N) => void): this;
  exit<R extends Rule>(rules: Some<R>, handler: (node: NodeOf<R>) => void): this;
}

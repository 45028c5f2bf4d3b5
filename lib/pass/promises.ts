import { PassError } from "../diagnostics/errors.js";
import { Refusal } from "./blame.js";

/** Makes the `PassError` for an error, at the node whose handler gave the promise. */
export type Locate = (error: unknown) => unknown;

/** A handler's promise as a run hands it on. It notices whether anyone waits for it. */
export class Watched extends Promise<unknown> {
  /** Whether a Reducer made it. Other Reducers then get it as it is, like any result. */
  isValue = false;
  hasFailed = false;
  /** The run's list of the promises that nobody waits for. */
  unheard?: Set<Watched>;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // oxlint-disable-next-line no-thenable
  override then<A = unknown, B = never>(
    fulfilled?: ((value: unknown) => A | PromiseLike<A>) | null,
    rejected?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.unheard?.delete(this);
    return super.then(fulfilled, rejected);
  }
}

/** Keeps a rejection from being reported as unhandled, where the run reports a failure itself. */
export function silence(promise: Promise<unknown>): void {
  void Promise.prototype.then.call(promise, undefined, () => {});
}

function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** The promises that the handlers of one run have returned. */
export class Promises {
  /** How many have not settled. */
  pending = 0;
  /** Whether the promise that `run` returned is pending, and so can still carry a failure. */
  #isAwaited = false;
  #hasFailed = false;
  readonly #unheard = new Set<Watched>();
  /** Where each error was first seen. Handlers may throw many and catch them, as for `return`. */
  readonly #objectOrigins = new WeakMap<object, Locate>();
  readonly #otherOrigins = new Map<unknown, Locate>();

  constructor(private readonly onIdle: () => void) {}

  /** Whether there is a promise that nobody has waited for so far. */
  get hasUnheard(): boolean {
    return this.#unheard.size > 0;
  }

  watch(promise: Promise<unknown>, locate: Locate): Watched {
    this.pending++;
    const watched: Watched = new Watched((resolve, reject) => {
      promise.then(
        (value) => {
          this.#unheard.delete(watched);
          resolve(value);
          this.#settled();
        },
        (error: unknown) => {
          watched.hasFailed = true;
          if (this.#isAwaited || this.#hasFailed) silence(watched);
          reject(this.#passOn(error, locate));
          this.#settled();
        },
      );
    });
    watched.unheard = this.#unheard.add(watched);
    return watched;
  }

  /**
   * The promise for `run` to return. It also waits for the promises that no handler has awaited,
   * unless the result is an object, which may hold them for the caller.
   */
  async conclude(result: unknown, onEnd: (hasFailed: boolean) => void): Promise<unknown> {
    this.#isAwaited = true;
    this.pending++;
    try {
      const value = await result;
      for (const each of this.#unheard) if (each.hasFailed || !isObject(value)) await each;
      return value;
    } catch (error) {
      this.fail();
      throw this.#originOf(error)?.(error) ?? error;
    } finally {
      this.#isAwaited = false;
      onEnd(this.#hasFailed);
      this.#settled();
    }
  }

  /** The run has thrown, so later failures have nobody to go to. */
  fail(): void {
    this.#hasFailed = true;
  }

  /** A handler that awaits another sees its error as it was thrown. The run locates it at the end. */
  #passOn(error: unknown, locate: Locate): unknown {
    if (error instanceof PassError || error instanceof Refusal) return locate(error);
    const origin = this.#originOf(error) ?? locate;
    if (!this.#isAwaited) return origin(error);
    if (isObject(error)) this.#objectOrigins.set(error, origin);
    else this.#otherOrigins.set(error, origin);
    return error;
  }

  #originOf(error: unknown): Locate | undefined {
    return isObject(error) ? this.#objectOrigins.get(error) : this.#otherOrigins.get(error);
  }

  #settled(): void {
    if (--this.pending === 0) this.onIdle();
  }
}

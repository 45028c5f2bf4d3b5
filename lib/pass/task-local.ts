/** The part of Node's `AsyncLocalStorage` that is used here. */
interface Storage<T> {
  run<R>(value: T, work: () => R): R;
  getStore(): T | undefined;
  disable(): void;
}

interface Host {
  readonly process?: {
    getBuiltinModule?(name: string): { AsyncLocalStorage?: new <T>() => Storage<T> } | undefined;
  };
}

/** It is asked for rather than imported, so that the core still bundles for a browser. */
function createStorage<T>(): Storage<T> | undefined {
  const hooks = (globalThis as Host).process?.getBuiltinModule?.("node:async_hooks");
  return hooks?.AsyncLocalStorage && new hooks.AsyncLocalStorage<T>();
}

/**
 * A value that some work can read anywhere down its calls. Where the platform has `AsyncLocalStorage`,
 * it can also be read after an `await`.
 */
export class TaskLocal<T> {
  #onStack: T | undefined;
  #storage: Storage<T> | undefined;
  #holders = 0;

  get value(): T | undefined {
    return this.#onStack ?? this.#storage?.getStore();
  }

  /** Calls `work` with a value. Each call needs a `release` when the work is over, promises and all. */
  hold<R>(value: T, work: () => R): R {
    const outer = this.#onStack;
    this.#holders++;
    this.#onStack = value;
    this.#storage ??= createStorage();
    try {
      return this.#storage ? this.#storage.run(value, work) : work();
    } finally {
      this.#onStack = outer;
    }
  }

  /** A storage that is in use slows down every promise of the program, so it is not left on. */
  release(): void {
    if (--this.#holders === 0) this.#storage?.disable();
  }
}

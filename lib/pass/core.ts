import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Shape } from "../rule/shape.js";
import { diagnosticsOf, stateOf } from "./pass.js";
import { findEntry, type Entry, type Found } from "./resolver.js";
import type { PassState } from "./run.js";
import { hasHandler, walks, type PassKind, type Phase, type Registration } from "./table.js";

/** The inside of a pass that a caller handed to `method`. */
export function coreOf(pass: unknown, method: string): Core {
  return new Core(stateOf(pass, method));
}

/** What `explain`, the testing kit and the command line see of a pass. No run depends on it. */
export class Core {
  readonly pass: object;
  readonly name: string;
  readonly kind: PassKind;
  readonly walks: boolean;
  #members?: readonly Core[];
  #steps?: readonly Registration[];

  constructor(private readonly state: PassState) {
    ({ pass: this.pass, name: this.name, kind: this.kind } = state);
    this.walks = walks(state.kind);
  }

  get diagnostics(): { readonly items: readonly Diagnostic[] } {
    return { items: diagnosticsOf(this.state) };
  }

  /** The passes that this one includes, at any remove, and then itself. */
  get members(): readonly Core[] {
    const { state } = this;
    return (this.#members ??= state.table.passes.map((it) => (it === state ? this : new Core(it))));
  }

  /** `steps` are the entries of its own table that have a handler. */
  get resolver(): {
    steps: readonly Registration[];
    resolve(shape: Shape, phase: Phase): Found<Core>;
  } {
    const { table } = this.state;
    const { plan, handlers } = table;
    this.#steps ??= plan.entries
      .filter(hasHandler)
      .map((entry) => ({ ...entry, handler: handlers[plan.firstSlot + entry.index] }));
    const resolve = (shape: Shape, phase: Phase): Found<Core> =>
      findEntry(table, this.#slots(), shape, phase);
    return { steps: this.#steps, resolve };
  }

  /** From now on, tells `observe` of each handler that runs in this instance. */
  set observer(observe: (step: Registration) => void) {
    const { handlers } = this.state.table;
    for (const [slot, { step }] of this.#slots().entries()) {
      handlers[slot] = function (...args) {
        observe(step);
        return step.handler.apply(this, args);
      };
    }
  }

  #slots(): Entry<Core>[] {
    return this.members.flatMap((owner) => owner.resolver.steps.map((step) => ({ owner, step })));
  }
}

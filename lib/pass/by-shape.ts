import type { Shape } from "../rule/shape.js";

/** Something for each shape, made when it is first asked for. */
export class ByShape<T> {
  /** By shape id. Generated code reads it directly. */
  readonly known: (T | undefined)[] = [];

  constructor(private readonly make: (shape: Shape) => T) {}

  of(shape: Shape): T {
    return this.known[shape.id] ?? this.add(shape);
  }

  add(shape: Shape): T {
    const made = this.make(shape);
    // Storing far past the end would turn the array into a slow dictionary. This does not.
    if (shape.id >= this.known.length) this.known.length = shape.id + 1;
    return (this.known[shape.id] = made);
  }
}

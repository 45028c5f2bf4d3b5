import { callsIn, leadingTo } from "../model/calls.js";
import { Model } from "../model/model.js";
import type { Shape } from "../rule/shape.js";
import type { Origin } from "../tree/source.js";

/**
 * For each shape, the fields in or below which a node that `matters` can stand, in a tree without
 * syntax errors. A shape about which the grammar promises nothing is left out.
 */
export function fieldsLeadingTo(
  origin: Origin,
  matters: (shape: Shape) => boolean,
): Map<Shape, readonly string[]> {
  const fields = new Map<Shape, readonly string[]>();
  if (!(origin instanceof Model)) return fields;
  const { definitions } = origin;
  // A rule with a gate or an action could call a rule that its recording does not show.
  const leading = leadingTo(
    definitions,
    ({ shapes, dynamic }) => dynamic !== undefined || shapes.some(matters),
  );
  for (const definition of definitions.filter(({ dynamic }) => dynamic === undefined)) {
    const calls = callsIn(definition).filter(({ target }) => leading.has(target));
    for (const shape of definition.shapes) {
      // Any field of an operation can hold another operation.
      const leads = (name: string): boolean =>
        shape.rule.owner ? leading.has(definition) : calls.some(({ field }) => field === name);
      fields.set(shape, shape.nodeFields.filter(leads));
    }
  }
  return fields;
}

/** What the gated variant of each workload asks at every statement, as for a soft keyword. */
export function isAllowed(token) {
  return token.image !== "goto";
}

/** That gate, to spread into an alternative of a plain parser. */
export function gateFor(parser) {
  return { GATE: () => isAllowed(parser.LA(1)) };
}

import { fill, seeded } from "../random.mjs";

const NAMES = ["a", "b", "rate", "total", "x1", "y1"];

export function input(size) {
  const below = seeded(2);
  const name = () => NAMES[below(NAMES.length)];
  const operand = (depth) => {
    const kind = below(depth > 2 ? 6 : 8);
    if (kind < 3) return String((1 + below(999)) / 10);
    return kind < 5 ? name() : kind < 6 ? `-${name()}` : `(${expression(depth + 1)})`;
  };
  const expression = (depth) => {
    let text = operand(depth);
    for (let count = 1 + below(3); count > 0; count--) {
      const kind = below(8);
      text +=
        kind < 6
          ? ` ${"+-*"[kind % 3]} ${operand(depth)}`
          : kind < 7
            ? ` / ${1 + below(9)}`
            : " + 3 ** 2";
    }
    return text;
  };
  const start = NAMES.map((each) => `${each} = 2\n`).join("");
  return `${start}${fill(size, "\n", () => (below(3) === 0 ? `${name()} = ${below(99)} / 7` : expression(0)))}\n`;
}

export function apply(operator, left, right) {
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  return operator === "*" ? left * right : left / right;
}

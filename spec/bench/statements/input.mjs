import { fill, seeded } from "../random.mjs";

// Every contender turns a program into nested arrays, such as ["let", "x", ["+", 1, "y"]].
export function input(size) {
  const below = seeded(3);
  const name = () => ["count", "index", "limit", "letter", "n"][below(5)];
  const term = (depth) => {
    const kind = below(depth > 1 ? 4 : 5);
    return kind < 2
      ? name()
      : kind < 4
        ? String(below(1000))
        : `${name()}(${expression(depth + 1)}, ${term(depth + 1)})`;
  };
  const expression = (depth) => Array.from({ length: 1 + below(3) }, () => term(depth)).join(" + ");
  const block = (depth) =>
    `{\n${Array.from({ length: 1 + below(3) }, () => statement(depth + 1)).join("\n")}\n}`;
  const statement = (depth) => {
    const kind = below(depth > 2 ? 4 : 6);
    const indent = "  ".repeat(depth);
    if (kind < 4) return `${indent}${kind < 2 ? "let " : ""}${name()} = ${expression(0)};`;
    const head = `${expression(0)} < ${term(0)} ${block(depth)}`;
    return kind < 5
      ? `${indent}while ${head}`
      : `${indent}if ${head}${below(2) ? ` else ${block(depth)}` : ""}`;
  };
  return fill(size, "\n", () => statement(0));
}

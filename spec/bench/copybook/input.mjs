import { fill, seeded } from "../random.mjs";

// Every contender lists the entries of a fixed-format copybook as [level, name, clauses].
export function input(size) {
  const below = seeded(4);
  const name = () =>
    `${["CUSTOMER", "ORDER", "ITEM", "BRANCH"][below(4)]}-${["NO", "DATE", "TOTAL", "CODE"][below(4)]}-${below(1000)}`;
  const field = (indent, level) => {
    const clauses = [
      `PIC X(${1 + below(30)})`,
      "PIC 9(8) VALUE ZERO",
      "PIC S9(7)V99 COMP-3",
      "PIC S9(4) USAGE COMP",
      "PIC X VALUE 'N'",
    ];
    const kind = below(clauses.length);
    const entry = `${indent}${level}  ${name().padEnd(22)} ${clauses[kind]}.`;
    return kind === 4 ? [entry, `${indent}    88  ${name()} VALUE 'Y' 'A' THRU 'F'.`] : [entry];
  };
  const fields = (indent, level) =>
    Array.from({ length: 2 + below(5) }, () => field(indent, level)).flat();
  const record = () => [
    `* The record of ${name()}`,
    ` 01  ${name()}.`,
    ...fields("     ", "05"),
    `     05  ${name()} OCCURS ${2 + below(9)} TIMES.`,
    ...fields("         ", "10"),
  ];
  let line = 0;
  return `${fill(size, "\n", () =>
    record()
      .map((text) => String(++line).padStart(6, "0") + text)
      .join("\n"),
  )}\n`;
}

/** The least that a peer needs: no margin and no comment lines. It loses locations and comments. */
export function programText(text) {
  return text.replace(/^.{6}(?:[*/].*|.(.{0,65}).*)/gm, "$1");
}

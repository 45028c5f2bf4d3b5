import { fill, seeded } from "../random.mjs";

export function input(size) {
  const below = seeded(1);
  const word = () => below(36 ** 5).toString(36);
  const record = (id) => ({
    id,
    name: `${word()} ${word()}`,
    note: below(8) === 0 ? `"${word()}"\n` : null,
    active: below(2) === 0,
    price: below(100_000) / 100,
    tags: Array.from({ length: below(5) }, word),
    place: { x: below(360) - 180, y: below(180) - 90 },
  });
  return `[${fill(size, ",\n", (id) => JSON.stringify(record(id), null, 1))}]`;
}

const ESCAPES = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

export function unquote(image) {
  const text = image.slice(1, -1);
  if (!text.includes("\\")) return text;
  return text.replace(/\\(u.{4}|.)/g, (_, rest) =>
    rest.length > 1 ? String.fromCharCode(parseInt(rest.slice(1), 16)) : (ESCAPES[rest] ?? rest),
  );
}

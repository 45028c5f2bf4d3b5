import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ROOT } from "../support.js";

/** A built module's declarations by name, and where its other names come from. */
function read(path) {
  const text = readFileSync(path.replace(/\.js$/, ".d.ts"), "utf8").replace(
    /^ *\/\*\*[^]*?\*\/\n|^ *(?:private .*|#private;)\n/gm,
    "",
  );
  const module = { declared: new Map(), borrowed: new Map(), exported: [], wholes: [] };
  for (const statement of text.split(/^(?=[a-z])/m)) {
    const [, verb, names, from] =
      /^(import|export) (?:type )?(\{[^}]*\}|\*(?: as \w+)?) from "(.*)"/.exec(statement) ?? [];
    const name =
      /^(?:export |declare |abstract )*(?:class|interface|type|const|function) (\w+)/.exec(
        statement,
      )?.[1];
    const origin = from?.startsWith(".") ? join(dirname(path), from) : undefined;
    if (names?.startsWith("*")) module.wholes.push(origin);
    else if (names) {
      for (const [, own, alias = own] of names.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)) {
        if (origin) module.borrowed.set(alias, [origin, own]);
        if (verb === "export") module.exported.push(alias);
      }
    } else if (name) {
      module.declared.set(name, (module.declared.get(name) ?? "") + statement);
      if (statement.startsWith("export")) module.exported.push(name);
    }
  }
  return module;
}

function exportsOf(path) {
  const { exported, wholes } = read(path);
  return [...new Set(exported)]
    .map((name) => [path, name])
    .concat(wholes.filter(Boolean).flatMap(exportsOf));
}

/** What each entry point exports, and then every declaration that those reach, without comments. */
export function declarations() {
  const entries = Object.entries(
    JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).exports,
  )
    .filter(([, path]) => path.endsWith(".js"))
    .map(([entry, path]) => [entry, exportsOf(join(ROOT, path))]);
  const found = new Map();
  const follow = ([path, name]) => {
    const key = `${relative(join(ROOT, "dist"), path).replaceAll("\\", "/")} ${name}`;
    if (found.has(key)) return;
    const { declared, borrowed, wholes } = read(path);
    found.set(key, declared.get(name) ?? "");
    if (borrowed.has(name)) follow(borrowed.get(name));
    else if (!declared.has(name)) for (const whole of wholes.filter(Boolean)) follow([whole, name]);
    const words = new Set(declared.get(name)?.match(/\w+/g));
    for (const word of words) if (declared.has(word) || borrowed.has(word)) follow([path, word]);
  };
  for (const [, names] of entries) names.forEach(follow);
  const lists = entries.map(
    ([entry, names]) =>
      `${entry}\n${names
        .map(([, name]) => `  ${name}\n`)
        .sort()
        .join("")}`,
  );
  return [
    ...lists,
    ...[...found.keys()].sort((a, b) => (a < b ? -1 : 1)).map((key) => found.get(key)),
  ].join("");
}

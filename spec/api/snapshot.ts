import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ROOT } from "../support.js";

/** The built declarations that the package's entry points reach, without comments or private members. */
export function declarations() {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const paths = new Set(
    Object.values(exports)
      .filter((path) => path.endsWith(".js"))
      .map((path) => join(ROOT, path)),
  );
  const texts = [];
  for (const path of paths) {
    const file = path.replace(/\.js$/, ".d.ts");
    if (!existsSync(file)) continue;
    const text = readFileSync(file, "utf8").replace(
      /^ *\/\*\*[^]*?\*\/\n|^ *(?:private .*|#private;)\n/gm,
      "",
    );
    for (const [, specifier] of text.matchAll(/(?:from |import\()"(\.[^"]+)"/g))
      paths.add(join(dirname(path), specifier));
    texts.push(`// ${relative(join(ROOT, "dist"), file).replaceAll("\\", "/")}\n${text}`);
  }
  return texts.sort().join("\n");
}

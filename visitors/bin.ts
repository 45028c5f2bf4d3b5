#!/usr/bin/env node
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { main } from "../lib/cli/main.js";

function bundled(folder: string, name: string): string {
  const module = new URL(`${folder}/index${extname(import.meta.url)}`, import.meta.url);
  return `${fileURLToPath(module)}#${name}Language`;
}

process.exitCode = await main(process.argv.slice(2), {
  languages: {
    calc: bundled("calc", "calc"),
    scientific: bundled("calc", "scientific"),
    json: bundled("json", "json"),
    jsonc: bundled("json", "jsonc"),
    json5: bundled("json", "json5"),
    lox: bundled("lox", "lox"),
    "lox-arrows": bundled("lox", "arrows"),
    "lox-lists": bundled("lox", "lists"),
    "lox-full": bundled("lox", "fullLox"),
    copybook: bundled("cobol", "copybook"),
    cobol: bundled("cobol", "cobol"),
    "ibm-cobol": bundled("cobol", "ibmCobol"),
  },
  examples: [
    "run calc evaluate,count-ops sums.calc",
    "run json5 value tsconfig.json --json",
    "run ./language.ts lint src/*.txt",
    "run jsonc format settings --write",
    "run cobol layout,calls billing.cbl -I copybooks",
    "decode order.cpy orders.dat --code-page 1140",
    "tree json package.json",
    "types grammar.ts --check",
    "explain scientific evaluate",
    "diagram json5 -o json5.html",
  ],
});

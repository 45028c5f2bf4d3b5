import { Json, Json5, Jsonc } from "../../grammars/json/index.js";
import type { EditorSetup, Language, PassSetup } from "../../lib/index.js";
import { Json5Format, JsonFormat } from "./format.js";
import { Json5Lint, JsonLint } from "./lint.js";
import { ToJson } from "./to-json.js";
import { Json5Value, JsonValue } from "./value.js";

/** A string that is a value is printed with its quotes. */
function asData(Pass: typeof JsonValue): PassSetup {
  return {
    create: () => new Pass(),
    show: (value) => (typeof value === "string" ? JSON.stringify(value) : undefined),
  };
}

/** Formats with the editor's indentation, and keeps trailing commas, since an editor may change no token. */
function editor(Format: typeof JsonFormat): EditorSetup {
  return { format: { create: ({ indent }) => new Format(indent, { keepTrailingCommas: true }) } };
}

export const jsonLanguage: Language = {
  grammar: Json,
  extensions: [".json"],
  passes: { value: asData(JsonValue), format: JsonFormat, lint: JsonLint },
  translators: ["value"],
  editor: editor(JsonFormat),
};

export const jsoncLanguage: Language = {
  grammar: Jsonc,
  extensions: [".json", ".jsonc"],
  passes: { ...jsonLanguage.passes, "to-json": ToJson },
  translators: ["value"],
  editor: editor(JsonFormat),
};

export const json5Language: Language = {
  grammar: Json5,
  extensions: [".json5"],
  passes: { value: asData(Json5Value), format: Json5Format, lint: Json5Lint, "to-json": ToJson },
  translators: ["value"],
  editor: editor(Json5Format),
};

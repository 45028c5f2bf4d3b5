import { Json } from "chevrotain-passes/grammars/json";
import { JsonValue } from "chevrotain-passes/visitors/json";
import { contendersFor } from "../toolkit.mjs";

export const { specialised, fallback, deep } = contendersFor(Json, JsonValue);

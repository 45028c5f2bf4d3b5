import { DefinitionError } from "../diagnostics/errors.js";

/** Deeper levels go on one line, or the indentation of a deep value would grow with its square. */
export const DEEPEST_INDENT = 100;

/** What is left to write: some text, a value at a depth, or the end of a container. */
type Task =
  string | { readonly value: unknown; readonly depth: number } | { readonly closes: object };

function plain(value: unknown): unknown {
  if (value instanceof Set) return [...(value as Set<unknown>)];
  if (value instanceof Map) {
    const entries = [...(value as Map<unknown, unknown>)];
    return entries.every(([key]) => typeof key === "string")
      ? Object.fromEntries(entries)
      : entries;
  }
  const toJson: unknown =
    typeof value === "object" && value !== null && Reflect.get(value, "toJSON");
  return typeof toJson === "function" ? toJson.call(value) : value;
}

function scalar(value: unknown, strict: boolean): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "number") return JSON.stringify(value) ?? "null";
  if (Object.is(value, -0)) return "-0";
  if (Number.isFinite(value) || !strict) return String(value);
  return Number.isNaN(value) ? '"NaN"' : `${value < 0 ? "-" : ""}1e999`;
}

/**
 * Indented JSON of any depth that loses no number, map or set. With `strict`, infinity is 1e999
 * and NaN a string. Without, both are spelt as in JavaScript.
 */
export function toJsonText(root: unknown, strict: boolean): string {
  let text = "";
  const open = new Set<unknown>();
  const tasks: Task[] = [{ value: root, depth: 0 }];
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    if (typeof task === "string") text += task;
    else if ("closes" in task) open.delete(task.closes);
    else {
      const value = plain(task.value);
      if (typeof value !== "object" || value === null) {
        text += scalar(value, strict);
        continue;
      }
      if (open.has(task.value))
        throw new DefinitionError("The result contains itself, so it cannot be printed.");
      open.add(task.value);
      tasks.push({ closes: task.value as object });
      text += schedule(value, task.depth, tasks);
    }
  }
  return text;
}

/** Schedules the inside and the end of a container, and returns its start. */
function schedule(container: object, depth: number, tasks: Task[]): string {
  const isArray = Array.isArray(container);
  const entries: [unknown, unknown][] = isArray
    ? [...container.entries()]
    : Object.entries(container).filter(([, value]) => value !== undefined);
  const breakAt = (level: number): string =>
    depth < DEEPEST_INDENT ? `\n${"  ".repeat(level)}` : "";
  const inner = breakAt(depth + 1);
  tasks.push((entries.length > 0 ? breakAt(depth) : "") + (isArray ? "]" : "}"));
  for (let at = entries.length - 1; at >= 0; at--) {
    const [key, value] = entries[at];
    tasks.push(
      { value, depth: depth + 1 },
      `${at > 0 ? "," : ""}${inner}${isArray ? "" : `${JSON.stringify(key)}: `}`,
    );
  }
  return isArray ? "[" : "{";
}

let allowed: boolean | undefined;

/** False under a Content-Security-Policy without `unsafe-eval`, and under Node's flag for the same. */
export function canGenerateCode(): boolean {
  if (allowed === undefined) {
    try {
      allowed = evaluate<boolean>("return true;", {});
    } catch {
      allowed = false;
    }
  }
  return allowed;
}

/** Runs generated statements that can see `values` by name, and gives what they return. */
export function evaluate<T>(statements: string, values: Readonly<Record<string, unknown>>): T {
  // oxlint-disable-next-line no-implied-eval
  const make = new Function(...Object.keys(values), `"use strict";\n${statements}`);
  return make(...Object.values(values)) as T;
}

/** A field's name as the key in an object literal. Whatever it holds, it stays data. */
export function keyFor(name: string): string {
  // Written plainly, this one key would set the prototype.
  return name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
}

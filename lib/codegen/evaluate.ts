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

/** The values that generated code refers to. Only their numbers are written into it. */
export class Constants {
  private readonly values: unknown[] = [];
  private readonly names = new Map<unknown, string>();

  /** The name of the value for `key`, which by default is the key itself. */
  nameOf(key: unknown, make: () => unknown = () => key): string {
    let name = this.names.get(key);
    if (name === undefined) this.names.set(key, (name = `c${this.values.push(make()) - 1}`));
    return name;
  }

  /** Runs statements that can see the constants, and `helpers` by name. */
  evaluate<T>(statements: string, helpers: Readonly<Record<string, unknown>>): T {
    // As constants of the closure, unlike parameters, they are built into the optimised code.
    const declarations = [
      ...this.values.map((_, index) => `const c${index} = constants[${index}];`),
      `const { ${Object.keys(helpers).join()} } = helpers;`,
    ];
    return evaluate(`${declarations.join("\n")}\n${statements}`, {
      constants: this.values,
      helpers,
    });
  }
}

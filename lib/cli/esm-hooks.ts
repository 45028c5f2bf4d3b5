import type { ResolveHook } from "node:module";

/**
 * Makes a `.ts` file an ES module whatever its package.json says. As CommonJS it would get its own
 * copies of Chevrotain and of the toolkit, whose classes the command line would not know.
 */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context);
  return /\.tsx?(?:$|\?)/.test(resolved.url) ? { ...resolved, format: "module" } : resolved;
};

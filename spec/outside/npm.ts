import { execFileSync } from "node:child_process";

// npm passes its settings to the scripts that it runs, and the projects here must not get them.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
);
export const run = (cwd, [command, ...args], input?) =>
  execFileSync(command, args, { cwd, env, input, encoding: "utf8", stdio: "pipe" });

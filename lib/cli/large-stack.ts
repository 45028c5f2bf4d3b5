// Node fixes the size of its stack when it starts, so a call that needs more is made again in a child.
import { spawn } from "node:child_process";
import { constants } from "node:os";

/** In kilobytes. Node's executable reserves this much on Windows, which reports no limit. */
const USUAL_STACK = 8 * 1024;
const LARGEST_STACK = 64 * 1024;
/** What is left for native code, since running out of the system's stack would be a crash. */
const MARGIN = 1024;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Makes this process's call again with as much stack as the system gives, and returns its exit code.
 * It returns nothing if the size has been chosen already, or if there can be no larger one.
 */
export async function onLargeStack(): Promise<number | undefined> {
  const { execPath, execArgv, argv } = process;
  if (execArgv.some((option) => /^--(stack[-_]size|inspect)/.test(option))) return undefined;
  const size = systemStack() - MARGIN;
  if (size < MARGIN) return undefined;
  const args = [`--stack-size=${size}`, ...execArgv, ...argv.slice(1)];
  return new Promise<number>((resolve, reject) => {
    const child = spawn(execPath, args, { stdio: "inherit" }).on("error", reject);
    child.on("spawn", () => SIGNALS.forEach((name) => process.on(name, () => child.kill(name))));
    child.on("exit", (code, signal) =>
      resolve(code ?? 128 + constants.signals[signal ?? "SIGTERM"]),
    );
  }).catch(() => undefined);
}

function systemStack(): number {
  const { userLimits } = process.report.getReport() as {
    userLimits?: { stack_size_bytes?: { soft: number | "unlimited" } };
  };
  const limit = userLimits?.stack_size_bytes?.soft;
  if (limit === undefined) return USUAL_STACK;
  return limit === "unlimited" ? LARGEST_STACK : Math.min(Math.floor(limit / 1024), LARGEST_STACK);
}

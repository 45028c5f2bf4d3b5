import { syncBuiltinESMExports } from "node:module";
import { Writable } from "node:stream";

/** The functions of `node:fs` that can write to a file descriptor, as loggers do. */
const WRITERS = ["write", "writev", "writeFile", "appendFile"].flatMap((name) => [
  name,
  `${name}Sync`,
]);

let claimed: Writable | undefined;

/**
 * Gives the only stream that still leads to standard output. From now on, whatever else the process
 * prints there goes to standard error, because one stray character would break the protocol.
 */
export function claimStandardOutput(): Writable {
  if (claimed) return claimed;
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  const fs = process.getBuiltinModule("node:fs");
  for (const name of WRITERS) {
    const apply = (original: () => unknown, self: unknown, [to, ...rest]: unknown[]): unknown =>
      Reflect.apply(original, self, [to === 1 ? 2 : to, ...rest]);
    Reflect.set(fs, name, new Proxy(Reflect.get(fs, name) as () => unknown, { apply }));
  }
  syncBuiltinESMExports();
  return (claimed = new Writable({ write: (chunk: Buffer, _, done) => write(chunk, done) }));
}

/** Editors keep a server's standard error as its log. */
export function logLine(line: string): void {
  process.stderr.write(`${line}\n`);
}

import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "../diagnostics/wording.js";
import { fileError } from "./decode.js";

/**
 * Gives a file new bytes, if it still has the old ones. They go to a file beside it, which then
 * takes its name, so that a reader or a crash never meets half a file.
 */
export function replaceFile(path: string, old: Uint8Array, bytes: Uint8Array): void {
  let temporary: string | undefined;
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile()) throw new Error("it is not an ordinary file");
    // A link stays a link, to the new file.
    const target = fs.realpathSync(path);
    fs.accessSync(target, fs.constants.W_OK);
    const beside = join(dirname(target), `.${crypto.randomUUID()}.tmp`);
    const descriptor = fs.openSync(beside, "wx", 0o600);
    temporary = beside;
    try {
      fs.writeFileSync(descriptor, bytes);
      keepOwner(descriptor, stats);
      fs.fchmodSync(descriptor, stats.mode & 0o7777);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (!fs.readFileSync(target).equals(old)) throw new Error("it has changed since it was read");
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
    const isForbidden = (error as NodeJS.ErrnoException).code === "EACCES";
    const reason = isForbidden ? "there is no permission" : messageOf(error);
    throw fileError(path, `The file cannot be written: ${reason}`);
  }
}

/** Only some users may give a file away. The others can still keep a group that they are in. */
function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  for (const owner of [uid, -1]) {
    try {
      return fs.fchownSync(descriptor, owner, gid);
    } catch {
      continue;
    }
  }
}

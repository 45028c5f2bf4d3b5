import { dirname, join } from "node:path";

// An import of this module would also load all of Node's streams, which slows the start.
const { existsSync, readdirSync, realpathSync, statSync } = process.getBuiltinModule("node:fs");

const EXTENSIONS = [
  "",
  ".cpy",
  ".cbl",
  ".cob",
  ".copy",
  ".cblcpy",
  ".cpb",
  ".cobol",
  ".dcl",
  ".inc",
];

/** Finds COPY members in some folders, in any letter case and with the usual extensions. */
export class Members {
  private readonly listings = new Map<string, Map<string, string[]>>();

  private readonly folders: readonly string[];

  /** After the folders of `include`, that of the file `main` is searched. */
  constructor(include: readonly string[], main: string | undefined) {
    this.folders = main !== undefined && existsSync(main) ? [...include, dirname(main)] : include;
  }

  /**
   * A member is looked up in listings, name by name, so none can lie outside the folders.
   * `except` is the file that asks: a program X.cbl often copies a member X.cpy.
   */
  find(name: string, library: string | undefined, except: string | undefined): string | undefined {
    const steps = name.split(/[/\\]/).filter((step) => step !== "" && step !== ".");
    const last = steps.pop() ?? "";
    const found = this.folders
      .flatMap((folder) => [
        ...(library === undefined ? [] : this.entries(folder, library)),
        folder,
      ])
      .flatMap((folder) =>
        steps.reduce((paths, step) => paths.flatMap((path) => this.entries(path, step)), [folder]),
      )
      .flatMap((folder) =>
        EXTENSIONS.flatMap((extension) => this.entries(folder, last + extension)),
      )
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
    return found.find((path) => identityOf(path) !== except) ?? found[0];
  }

  /** The paths in a folder that have a name. One in the same letter case comes first. */
  private entries(folder: string, name: string): string[] {
    let listing = this.listings.get(folder);
    if (listing === undefined) this.listings.set(folder, (listing = listingOf(folder)));
    const names = listing.get(name.toUpperCase()) ?? [];
    return names
      .toSorted((a, b) => Number(b === name) - Number(a === name))
      .map((each) => join(folder, each));
  }
}

function listingOf(folder: string): Map<string, string[]> {
  const listing = new Map<string, string[]>();
  try {
    for (const name of readdirSync(folder).sort()) {
      listing.set(name.toUpperCase(), [...(listing.get(name.toUpperCase()) ?? []), name]);
    }
  } catch {
    // What cannot be listed has no members. The COPY statement then gets its warning.
  }
  return listing;
}

/** Equal for two paths of one file. */
export function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

import type {
  CopybookDataEntry,
  CopybookOccurs,
  CopybookReference,
  CopybookRenames,
  CopybookValues,
} from "../../grammars/cobol/index.js";
import type { Node, Token } from "../../lib/index.js";
import type { Picture } from "./picture.js";

export type Usage =
  | "DISPLAY"
  | "DISPLAY-1"
  | "NATIONAL"
  | "UTF-8"
  | "BINARY"
  | "COMP-5"
  | "PACKED-DECIMAL"
  | "COMP-1"
  | "COMP-2"
  | "INDEX"
  | "POINTER"
  | "POINTER-32"
  | "PROCEDURE-POINTER"
  | "FUNCTION-POINTER"
  | "OBJECT REFERENCE";

export interface Sign {
  readonly leading: boolean;
  readonly separate: boolean;
}

/** One data description entry: its clauses, its place in the hierarchy, and then its storage. */
export class Description {
  parent: Description | undefined = undefined;
  readonly children: Description[] = [];
  /** Its level 88 entries. */
  conditions: readonly Description[] = [];
  /** For a record, its level 66 entries. */
  aliases: readonly Description[] = [];

  picture: Picture | undefined = undefined;
  byteLength: number | undefined = undefined;
  /** As written on this entry. */
  ownUsage: Usage | undefined = undefined;
  ownSign: Sign | undefined = undefined;
  occurs: CopybookOccurs | undefined = undefined;
  redefines: Token | undefined = undefined;
  renames: CopybookRenames | undefined = undefined;
  values: CopybookValues | undefined = undefined;
  synchronized = false;
  justified = false;
  blankWhenZero = false;
  scopes: readonly string[] = [];

  /** A fault, or a COPY member that is missing, hides how large it is. */
  isUnsized = false;
  /** A missing member stands before it in its record. */
  followsGap = false;
  /** The first item of the storage that it redefines. */
  original: Description | undefined = undefined;
  /** Of its first occurrence, within its record. NaN if it cannot be known. */
  offset = NaN;
  /** Of one occurrence. NaN if it cannot be known. */
  length = NaN;

  constructor(
    readonly level: number,
    /** In upper case. FILLER if it has none. */
    readonly name: string,
    /** The record around entries that have no level 01 has the node of the first. */
    readonly node: CopybookDataEntry,
  ) {}

  /** Where to point in a diagnostic. */
  get place(): Node | Token {
    return this.node.fields.name ?? this.node.fields.level;
  }

  get record(): Description {
    return this.parent?.record ?? this;
  }

  /** Its own or its nearest group's, else what its picture implies. */
  get usage(): Usage {
    const category = this.picture?.category;
    const implied =
      category === "national" ? "NATIONAL" : category === "dbcs" ? "DISPLAY-1" : undefined;
    return this.declaredUsage ?? implied ?? (category === "utf-8" ? "UTF-8" : "DISPLAY");
  }

  get declaredUsage(): Usage | undefined {
    return this.ownUsage ?? this.parent?.declaredUsage;
  }

  /** Where a signed item that is stored as characters has its sign. */
  get sign(): Sign | undefined {
    const isCharacters = this.usage === "DISPLAY" || this.usage === "NATIONAL";
    if (!this.picture?.signed || !isCharacters) return undefined;
    return this.declaredSign ?? { leading: false, separate: false };
  }

  get declaredSign(): Sign | undefined {
    return this.ownSign ?? this.parent?.declaredSign;
  }

  /** The most occurrences. */
  get count(): number {
    return this.occurs ? Number(this.occurs.fields.max.image) : 1;
  }

  /** The fewest occurrences. Without TO, a variable table may be empty. */
  get minCount(): number {
    const { min, counter } = this.occurs?.fields ?? {};
    return counter ? Number(min?.image ?? 0) : this.count;
  }

  /** Itself and every entry below it, in source order. */
  get all(): Description[] {
    return [
      this,
      ...[...this.conditions, ...this.children, ...this.aliases].flatMap(({ all }) => all),
    ];
  }
}

/** A name, then its qualifiers, in upper case. */
export function namesIn({ fields }: CopybookReference): string[] {
  return fields.names.map(({ image }) => image.toUpperCase());
}

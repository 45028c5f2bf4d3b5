import {
  cobolTokens,
  type CopybookDataEntry,
  type CopybookOccurs,
  type CopybookReference,
  type CopybookRenames,
  type CopybookValues,
} from "../../grammars/cobol/index.js";
import type { ProgramSettings } from "../../grammars/cobol/source/settings.js";
import type { Node, Token } from "../../lib/index.js";
import type { Picture } from "./picture.js";
import { usageNamed, type Usage } from "./usages.js";

/** Where compilers differ in more than the size and the alignment of an item. */
export interface Compiler {
  /** Slack before an item counts in the groups of the item that it follows. */
  readonly slackJoinsGroups: boolean;
  /** What follows a variable table moves up when the table is not full. */
  readonly slides: boolean;
  /** Unless TRUNC says otherwise, a binary item holds only as many digits as its picture. */
  readonly truncates: boolean;
  /** A level 01 or 77 may have OCCURS. */
  readonly repeatsRecords: boolean;
}

/** What the entries of one program, or of a copybook, share. */
export interface Unit {
  readonly settings: ProgramSettings;
  readonly compiler: Compiler;
  readonly records: Description[];
  /** Its level 78 entries, by name. */
  readonly constants: Map<string, Description>;
}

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
  /** Its picture string, if that has a constant in braces. */
  deferredPicture: Token | undefined = undefined;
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
  /** What the layout has made of its tokens that hold a constant in braces. */
  resolved: Map<Token, string> | undefined = undefined;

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
    readonly unit: Unit,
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
    const isDbcs =
      category === "dbcs" || (category === "national" && this.unit.settings.nsymbol === "dbcs");
    const implied = isDbcs ? "DISPLAY-1" : category === "national" ? "NATIONAL" : undefined;
    return this.declaredUsage ?? implied ?? (category === "utf-8" ? "UTF-8" : "DISPLAY");
  }

  /** A usage that can also be a name, and that the grammar has taken for one more index or key. */
  get usageAmongNames(): Token | undefined {
    if (this.occurs === undefined) return undefined;
    const { indexes, keys } = this.occurs.fields;
    const needsUsage = this.picture === undefined && this.children.length === 0;
    return [
      ...indexes.flatMap(({ fields }) => fields.names.slice(1)),
      ...keys.flatMap(({ fields }) => fields.references.slice(1).map((key) => key.fields.names[0])),
    ].find(
      ({ tokenType, image }) =>
        tokenType === cobolTokens.VendorUsage && (needsUsage || /^COMP/i.test(image)),
    );
  }

  get declaredUsage(): Usage | undefined {
    const word = this.usageAmongNames?.image;
    return this.ownUsage ?? (word ? usageNamed(word) : this.parent?.declaredUsage);
  }

  /** Where a signed item that is stored as characters has its sign. */
  get sign(): Sign | undefined {
    const isCharacters = this.usage === "DISPLAY" || this.usage === "NATIONAL";
    if (!this.picture?.signed || !isCharacters) return undefined;
    return (
      this.declaredSign ?? { leading: false, separate: this.unit.settings.separateSign === true }
    );
  }

  get declaredSign(): Sign | undefined {
    return this.ownSign ?? this.parent?.declaredSign;
  }

  /** The most occurrences. */
  get count(): number {
    return this.occurs ? Number(this.imageOf(this.occurs.fields.max)) : 1;
  }

  /** The fewest occurrences. Without TO, a variable table may be empty. */
  get minCount(): number {
    const { min, counter } = this.occurs?.fields ?? {};
    return counter ? Number(min ? this.imageOf(min) : 0) : this.count;
  }

  /** The text of one of its tokens, with the constants that the layout has worked out. */
  imageOf(token: Token): string {
    return this.resolved?.get(token) ?? token.image;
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

import {
  cobolTokens,
  copybook,
  type CopybookBlankWhenZero,
  type CopybookDataEntry,
  type CopybookGroupUsage,
  type CopybookMissingCopy,
  type CopybookOccurs,
  type CopybookPicture,
  type CopybookScope,
  type CopybookSign,
  type CopybookUsage,
} from "../../grammars/cobol/index.js";
import { isToken, Walker, type Node, type Token, type WalkerTable } from "../../lib/index.js";
import { unquoted } from "./constants.js";
import { Description, type Compiler, type Unit } from "./description.js";
import { readPicture, type Picture } from "./picture.js";
import { hasSyntaxErrors } from "./programs.js";
import { copybookSettingsOf, programOf, settingsOf } from "./settings.js";
import { usageNamed } from "./usages.js";

/** The key of a layout's `Compiler`. It is a symbol so that no member of a subclass can collide. */
export const COMPILER: unique symbol = Symbol("compiler");

/** The key of a switch. If it is on, a fault that `cobc -std=ibm` lets pass is only a warning. */
export const IS_LENIENT: unique symbol = Symbol("isLenient");

/** System members that start at level 01, and so cannot add to the record before them. */
const WHOLE_RECORDS = /^(?:DFHAID|DFHBMSCA|DFHMSRCA|SQLCA|SQLDA)$/i;

/** The base of passes that need the entries as a hierarchy. It has a handler for each clause. */
export abstract class Descriptions<Result> extends Walker<Result> {
  /** The level 01 and 77 entries that the last run has met. */
  records: Description[] = [];
  /** Whether the last run has met a COPY member that was not found. */
  hasGaps = false;
  /** The entry whose clauses are being read. */
  protected current!: Description;
  /** The last item, which conditions attach to and later items nest in. */
  private last: Description | undefined;
  private afterGap = false;
  #pictures = new Map<string, Picture | string>();
  #unit: Unit | undefined;
  #program: Node | undefined;
  #isCopybook = false;
  [IS_LENIENT] = false;
  readonly [COMPILER]: Compiler = {
    slackJoinsGroups: true,
    slides: true,
    truncates: true,
    repeatsRecords: false,
  };

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter([copybook.entries, copybook.fileEntry], this.section)
      .enter(copybook.dataEntry, this.entry)
      .enter(copybook.missingCopy, this.missingCopy)
      .enter(copybook.picture, this.picture)
      .enter([copybook.usage, copybook.groupUsage], this.usage)
      .enter(copybook.sign, this.sign)
      .enter(copybook.occurs, this.occurs)
      .enter(copybook.blankWhenZero, this.blankWhenZero)
      .enter(copybook.scope, this.scope)
      .enter(copybook.values, (node) => {
        this.current.values = node;
        this.skipChildren();
      })
      .enter(copybook.redefines, ({ fields }) => (this.current.redefines = fields.target))
      .enter(copybook.renames, (node) => (this.current.renames = node))
      .enter(copybook.synchronized, () => (this.current.synchronized = true))
      .enter(copybook.justified, () => (this.current.justified = true));
  }

  protected override beforeRun(root: Node): void {
    if (hasSyntaxErrors(root)) this.failAt(root, "No layout can be trusted after a syntax error");
    this.records = [];
    this.hasGaps = false;
    this.#unit = undefined;
    this.#isCopybook = root.rule === copybook.root;
    this.section();
  }

  protected section(): void {
    this.last = undefined;
    this.afterGap = false;
  }

  protected entry(node: CopybookDataEntry): void {
    const level = Number(node.fields.level.image);
    const entry = (this.current = new Description(
      level,
      node.fields.name?.image.toUpperCase() ?? "FILLER",
      node,
      this.#unitOf(node),
    ));
    if (level === 1 || level === 77) {
      this.#addRecord((this.last = entry));
      this.afterGap = false;
    } else if (level === 78) {
      entry.parent = this.last;
      entry.unit.constants.set(entry.name, entry);
    } else if (level >= 2 && level <= 49) {
      this.nest(entry);
    } else if (level !== 66 && level !== 88) {
      this.reportError(
        node.fields.level,
        `${level} is not a level number. Use 01 to 49, 66, 77, 78 or 88`,
      );
      if (this.last) this.last.record.isUnsized = this.afterGap = true;
    } else if (this.last && !(this.afterGap && level === 88 && !this.last.followsGap)) {
      const owner = (entry.parent =
        level === 88 ? (this.last.record.aliases.at(-1) ?? this.last) : this.last.record);
      const key = level === 88 ? "conditions" : "aliases";
      if (owner[key].length === 0) owner[key] = [entry];
      else (owner[key] as Description[]).push(entry);
    } else if (!this.afterGap) {
      this.reportWarning(
        entry.place,
        `No item comes before this level ${level} entry, so it is left out`,
      );
    }
  }

  /** What the member holds is unknown, so it may add to every group that is still open. */
  protected missingCopy(node: CopybookMissingCopy): void {
    const isInEntry = this.last?.node.fields.missingCopy === node;
    this.hasGaps = this.afterGap = true;
    if (!isInEntry && WHOLE_RECORDS.test(unquoted(node.fields.member.image))) return;
    for (let open = this.last; open; open = open.parent) {
      const isElementary = open.picture !== undefined || open.level === 77;
      if (!isElementary || isInEntry) open.isUnsized = true;
    }
  }

  protected picture({ fields: { symbols, bytes } }: CopybookPicture): void {
    // The layout reads a picture again when it has worked out the constants in it.
    const text = symbols.image.replace(/\{.*?\}/g, "1");
    if (text !== symbols.image) this.current.deferredPicture = symbols;
    const picture = this.#pictures.get(text) ?? readPicture(text, this.current.unit.settings);
    this.#pictures.set(text, picture);
    if (typeof picture === "string") this.fault(this.current, picture, symbols);
    else this.current.picture = picture;
    if (bytes) this.current.byteLength = Number(bytes.image);
  }

  protected usage({ fields }: CopybookUsage | CopybookGroupUsage): void {
    const name = (this.current.ownUsage = usageNamed(fields.kind.image));
    if ("objectClass" in fields && fields.objectClass && name !== "OBJECT REFERENCE") {
      this.fault(this.current, `${fields.objectClass.image} is not a clause`, fields.objectClass);
    }
  }

  protected sign({ fields }: CopybookSign): void {
    this.current.ownSign = {
      leading: /^L/i.test(fields.position.image),
      separate: fields.Separate !== undefined,
    };
  }

  protected occurs(node: CopybookOccurs): void {
    this.current.occurs = node;
    const problem = problemOfCounts(this.current);
    if (problem) this.fault(this.current, problem, this.current.count ? node : node.fields.max);
  }

  protected blankWhenZero({ fields: { zero } }: CopybookBlankWhenZero): void {
    this.current.blankWhenZero = true;
    if (!/^Z/i.test(zero.image)) this.reportError(zero, "Expected BLANK WHEN ZERO");
  }

  protected scope({ fields }: CopybookScope): void {
    const kind = fields.kind.image
      .toUpperCase()
      .replace(/\s+/, " ")
      .replace(/ AS\s[^]*/, "");
    this.current.scopes = [...this.current.scopes, kind];
    // Only a run decides the length of such an item.
    if (/^(?:ANY|DYNAMIC)/.test(kind)) this.current.isUnsized = true;
  }

  /** Reports an error that leaves an item without a size. */
  protected fault(entry: Description, message: string, place: Node | Token = entry.place): void {
    entry.isUnsized = true;
    if (this[IS_LENIENT] && isTolerated(entry, place)) this.reportWarning(place, message);
    else this.reportError(place, message);
  }

  #unitOf(node: Node): Unit {
    // Finding a node's program links the whole tree, which a copybook can do without.
    const program = this.#isCopybook ? undefined : programOf(node);
    if (this.#unit && program === this.#program) return this.#unit;
    const settings = program ? settingsOf(program) : copybookSettingsOf(node);
    if (settings.unknownLayout)
      this.failAt(
        node,
        `The option ${settings.unknownLayout} changes the layout, and is not supported`,
      );
    this.#program = program;
    this.#pictures = new Map();
    return (this.#unit = { settings, compiler: this[COMPILER], records: [], constants: new Map() });
  }

  #addRecord(record: Description): void {
    this.records.push(record);
    record.unit.records.push(record);
  }

  private nest(entry: Description): void {
    let group = this.last;
    while (group && group.level >= entry.level) group = group.parent;
    if (group === undefined || (this.afterGap && group.picture)) {
      if (this.last && !this.afterGap)
        this.reportWarning(
          entry.place,
          "A level 77 item has no parts, so this starts a new record",
        );
      this.#addRecord((group = new Description(1, "FILLER", entry.node, entry.unit)));
    }
    entry.parent = group;
    entry.followsGap = this.afterGap;
    group.children.push((this.last = entry));
  }
}

/** What is wrong with the numbers of a table's OCCURS, if anything is. */
export function problemOfCounts({ count, minCount }: Description): string | undefined {
  if (count < 1) return "A table must have room for at least one occurrence";
  return minCount > count
    ? `The table's minimum ${minCount} is above its maximum ${count}`
    : undefined;
}

/** Whether a fault is an empty table, a picture of nothing but P, or a part of a group with a VALUE but no picture. */
function isTolerated(entry: Description, place: Node | Token): boolean {
  const { occurs, count, picture, values, ownUsage, redefines, parent } = entry;
  if (place === occurs?.fields.max) return count === 0 && !Number(occurs.fields.min?.image);
  if (place === entry.place)
    return !picture && !ownUsage && !redefines && Boolean(values && parent);
  return (
    isToken(place) &&
    place.tokenType === cobolTokens.PictureString &&
    /^S?(?!V.*V)V?(?:P(?:\(0*[1-9]\d*\))?)+V?$/i.test(place.image)
  );
}

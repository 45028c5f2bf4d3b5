import { DefinitionError, type Flags, type Node } from "../../../lib/index.js";
import { CopybookError, FileFormat, layoutsOf, type Layouts } from "./file-format.js";
import { lineEndsOf } from "./framing.js";
import { misfitOf, type Misfit, type Sample } from "./misfit.js";

/** Other flags that fit a file better than those given. */
export interface Advice {
  readonly changes: Flags;
  readonly message: string;
  /** The evidence is so plain that decoding would only give nonsense. */
  readonly isCertain: boolean;
}

/** Records are in doubt if this share of them has an unlikely field. */
const DOUBTFUL = 0.25;
/** Other flags are advised if they leave at most this share of the unlikely fields. */
const MUCH_BETTER = 0.25;
/** The most padding after a record that is looked for. */
const MOST_PADDING = 256;
/** A file with fewer bytes than this proves nothing about its code page. */
const LEAST_EVIDENCE = 8;

/** A descriptor word is hardly there by chance, and one inside another is even less so. */
const STRUCTURE: Readonly<Record<string, number | undefined>> = { rdw: 1, bdw: 2 };

/** Decodes the start of a file in other ways than the one given, and says if one fits far better. */
export function adviceFor(tree: Node, given: FileFormat, sample: Sample): Advice | undefined {
  const own = misfitOf(given, sample);
  const isDoubtful = own.records >= DOUBTFUL || !own.isFramed;
  const layouts = new Map<unknown, Layouts>();
  const formatWith = (changes: Flags): FileFormat | undefined => {
    const flags = { ...given.flags, rdw: false, framing: given.framing.kind, ...changes } as Flags;
    const known = layouts.get(flags.compiler) ?? layoutsOf(tree, flags);
    layouts.set(flags.compiler, known);
    try {
      return new FileFormat(known, flags);
    } catch (error) {
      if (error instanceof DefinitionError || error instanceof CopybookError) return undefined;
      throw error;
    }
  };
  const addsStructure = ({ framing }: Flags): boolean =>
    (STRUCTURE[String(framing)] ?? 0) > (STRUCTURE[given.framing.kind] ?? 0);
  const isBetter = (changes: Flags, { fields, isFramed, hasExcess }: Misfit): boolean => {
    if (!isFramed || fields >= 0.5 || (hasExcess && changes.recordLength)) return false;
    if (addsStructure(changes)) return fields <= own.fields;
    return own.fields > 0 && fields <= MUCH_BETTER * own.fields;
  };
  let best: { changes: Flags; misfit: Misfit } | undefined;
  for (const changes of changesTo(given, sample)) {
    if (!isDoubtful && (!addsStructure(changes) || changes.codePage)) continue;
    // Short records are no reason to overlook descriptor words where something is plainly wrong.
    const format = formatWith(
      isDoubtful && addsStructure(changes) ? { ...changes, pad: true } : changes,
    );
    const misfit = format && misfitOf(format, sample);
    if (misfit && isBetter(changes, misfit) && misfit.fields < (best?.misfit.fields ?? Infinity))
      best = { changes, misfit };
    if (best?.misfit.fields === 0) break;
  }
  return best && adviceOf(best.changes, given, own, sample);
}

/** A byte order mark, and then characters of ASCII with a zero beside each. */
export function isUtf16({ bytes }: Sample): boolean {
  const start = Buffer.from(bytes.subarray(0, 10)).toString("latin1");
  return /^(?:\xff\xfe(?:[ -~]\0){4}|\xfe\xff(?:\0[ -~]){4})/.test(start);
}

/** The flags to try, with the smaller and the more telling changes first. */
function* changesTo({ framing, flags }: FileFormat, { bytes, isWhole }: Sample): Generator<Flags> {
  const { kind, length, page, excludesHeader, isLittleEndian } = framing;
  const pages = [
    undefined,
    ...(page.isEbcdic ? ["ascii"] : []),
    "utf-8",
    "latin1",
    ...(page.isEbcdic ? [] : ["037"]),
  ];
  const described = ["bdw", "rdw"].flatMap((each) =>
    [excludesHeader, !excludesHeader].flatMap((excludes) =>
      [isLittleEndian, !isLittleEndian].map((isLittle) => ({
        framing: each,
        lengthExcludesHeader: excludes,
        lengthLittleEndian: isLittle,
      })),
    ),
  );
  // Fixed records may each end with a line end that the layout has room for.
  const ends = bytes.filter((_, at) => (at + 1) % length === 0);
  const keepsEnds =
    kind === "fixed" &&
    ends.length > 0 &&
    lineEndsOf(page).some((end) => ends.every((byte) => byte === end));
  const plain = [
    ...(keepsEnds && (!isWhole || bytes.length % length === 0) ? [] : ["lines"]),
    "fixed",
    "variable",
  ].map((each) => ({
    framing: each,
    recordLength: undefined,
  }));
  const compilers = ["ibm", "gnucobol", "cobc"].filter(
    (each) => each !== (flags.compiler ?? "ibm"),
  );
  const isGiven = (each: (typeof described)[number]): boolean =>
    each.framing === kind &&
    each.lengthExcludesHeader === excludesHeader &&
    each.lengthLittleEndian === isLittleEndian;
  for (const codePage of pages) {
    const others = [
      ...described.filter((each) => !isGiven(each)),
      {},
      ...plain,
      ...compilers.map((compiler) => ({ compiler })),
    ];
    for (const changes of others) yield { ...changes, ...(codePage && { codePage }) };
  }
  if (kind !== "fixed" || flags.recordLength) return;
  for (let padded = length + 1; padded <= Math.min(length + MOST_PADDING, bytes.length); padded++)
    if (!isWhole || bytes.length % padded === 0) yield { recordLength: String(padded) };
}

function adviceOf(changes: Flags, { framing }: FileFormat, own: Misfit, { bytes }: Sample): Advice {
  const kind =
    changes.framing === framing.kind ? undefined : (changes.framing as string | undefined);
  const {
    lengthExcludesHeader = framing.excludesHeader,
    lengthLittleEndian = framing.isLittleEndian,
  } = changes;
  const flags = [
    kind && `--framing ${kind}`,
    lengthExcludesHeader !== framing.excludesHeader &&
      `--${lengthExcludesHeader ? "" : "no-"}length-excludes-header`,
    lengthLittleEndian && !framing.isLittleEndian && "--length-little-endian",
    changes.codePage && `--code-page ${String(changes.codePage)}`,
    changes.compiler && `--compiler ${String(changes.compiler)}`,
    changes.recordLength && `--record-length ${String(changes.recordLength)}`,
  ].filter(Boolean);
  const dropped = [
    !lengthLittleEndian && framing.isLittleEndian && "without --length-little-endian",
    changes.framing === "fixed" && !kind && "without --record-length",
  ].filter(Boolean);
  const subjects: Readonly<Record<string, string>> = {
    lines: "has one record on each line",
    fixed: "has records of one length",
    variable: "has records of varying length, back to back",
    rdw: "has a record descriptor word (RDW) before each record",
    bdw: "has blocks, each with a block descriptor word (BDW)",
  };
  const look =
    subjects[String(changes.framing)] ??
    (changes.compiler
      ? "was written with another compiler's layout"
      : changes.codePage
        ? "is in another code page"
        : "has padded records");
  const isOtherFamily =
    changes.codePage !== undefined && framing.page.isEbcdic !== (changes.codePage === "037");
  const isCertain =
    /^(?:lines|rdw|bdw)$/.test(String(changes.framing)) ||
    (isOtherFamily && own.fields >= 0.5 && bytes.length >= LEAST_EVIDENCE);
  return {
    changes,
    isCertain,
    message: `The file looks as if it ${look}. Try ${[...flags, ...dropped].join(" ")}`,
  };
}

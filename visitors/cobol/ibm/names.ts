import {
  ibmCobol as ibm,
  ibmTokens,
  type IbmCobolFileControl,
  type IbmCobolOtherEntry,
  type IbmExecCicsStatement,
  type IbmExecSqlStatement,
  type IbmProcedureWatched,
} from "../../../grammars/cobol/ibm/index.js";
import { cobolTokens, copybook, type CopybookReference } from "../../../grammars/cobol/index.js";
import {
  resultOf,
  tokensOf,
  type Node,
  type Renaming,
  type Token,
  type WalkerTable,
} from "../../../lib/index.js";
import { CobolNames } from "../cobol-names.js";
import type { EntryReader } from "../nesting.js";
import { isDeclared, keyOf, rootOf } from "../programs.js";
import { programOf } from "../settings.js";
import { requireStatements } from "./dialects.js";
import { mayBeNoName } from "./place-words.js";
import { objectionOfWords } from "./renamed-words.js";
import { objectionOfStatements } from "./renaming.js";
import { Uses } from "./uses.js";

const PROCEDURE = { space: "procedure", skipLevels: true };

const DIRECTED_CONSTANT = /^\*>\s*(?:>>\s*DEFINE|(?:>>\s*|\$)?SET)\s+CONSTANT\s+([\w-]+)/i;

const readOtherEntry: EntryReader = (node) => {
  if (!node.is(ibm.otherEntry) || node.fields.level.tokenType === cobolTokens.Copy)
    return undefined;
  return { level: Number(node.fields.level.image) || 0, name: node.fields.name };
};

/** Adds the names in statements, paragraphs and sections, and those of SPECIAL-NAMES. */
export class IbmNames extends CobolNames {
  /** The pass that says which names are written to. A dialect can swap in its own. */
  protected readonly uses: typeof Uses = Uses;
  /** The tokens that look like the name of an item, and are that of a paragraph. */
  private labels = new Set<Token>();
  /** The mnemonic names so far. Any other device is one of the system's. */
  private mnemonics = new Set<string>();
  /** The files and the queues so far. */
  private files = new Set<string>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter([ibm.namedSet, ibm.switchStatus, ibm.mnemonic], (node) => {
        const { name } = node.fields;
        const kind = node.is(ibm.switchStatus)
          ? "condition"
          : node.is(ibm.mnemonic)
            ? "mnemonic"
            : "set";
        if (kind === "mnemonic") this.mnemonics.add(keyOf(name));
        if (kind !== "mnemonic" || !isDeclared(keyOf(name), node)) this.special(node, name, kind);
      })
      .enter(ibm.symbolicCharacters, (node) => {
        for (const name of node.fields.names) this.special(node, name, "constant");
      })
      .enter(ibm.specialNames, (node) => {
        for (const name of symbolicConstantsIn(node)) this.special(node, name, "constant");
      })
      .enter(ibm.fileControl, this.fileControl)
      .enter(ibm.fileName, (node) => this.qualified(node, [node.fields.name]))
      .exit([ibm.specialNames, ibm.fileControl, ibm.fileEntry, copybook.exec], this.mentions)
      .enter(ibm.otherEntry, this.otherEntry)
      .enter(ibm.procedureSection, (node) => {
        this.scope(node);
        const options = { in: node.parent, kind: "section", space: "procedure", members: node };
        this.declare(node.fields.name, options);
      })
      .enter(ibm.paragraph, ({ fields }) =>
        this.declare(fields.name, { kind: "paragraph", space: "procedure" }),
      )
      .enter(ibm.procedureName, ({ fields: { name, section } }) =>
        this.refer(section ? [section, name] : name, PROCEDURE),
      )
      .enter(ibm.watched, this.watched)
      .enter(ibm.device, (node) => {
        if (this.mnemonics.has(keyOf(node.fields.name))) this.qualified(node, [node.fields.name]);
      })
      .enter(ibm.classCondition, (node) => {
        const { test } = node.fields;
        const isReserved = [
          ibmTokens.ClassWord,
          ibmTokens.SignWord,
          ibmTokens.Zero,
          ibmTokens.Omitted,
        ];
        if (!isReserved.includes(test.tokenType)) this.qualified(node, [test]);
      })
      .enter(ibm.cicsStatement, this.cics)
      .enter(ibm.sqlStatement, this.sql);
  }

  protected override beforeRun(root: Node): void {
    requireStatements(root);
    super.beforeRun(root);
    // The source reader leaves a directive as a comment.
    const defined = root.source.comments.flatMap(
      ({ image }) => DIRECTED_CONSTANT.exec(image)?.[1] ?? [],
    );
    for (const name of new Set(defined.map((each) => each.toUpperCase())))
      this.declare(name, { in: root, kind: "constant" });
    [this.labels, this.mnemonics, this.files] = [new Set(), new Set(), new Set()];
  }

  protected override objectionTo(renaming: Renaming): string | undefined {
    const { node } = renaming.declaration;
    return (
      super.objectionTo(renaming) ??
      (node && objectionOfStatements(renaming, resultOf(this.uses, node))) ??
      (node && objectionOfWords(renaming, rootOf(node)))
    );
  }

  protected override entry(node: Node, read: EntryReader): void {
    super.entry(node, read);
    const { level, name } = read(node) ?? {};
    if (level === 0 && name) this.files.add(keyOf(name));
  }

  protected override reference(node: CopybookReference): void {
    const { names } = node.fields;
    const word = keyOf(names[0]);
    if (this.labels.has(names[0])) return this.refer(names.toReversed(), PROCEDURE);
    if (!node.parent?.is(ibm.dataItem)) return super.reference(node);
    const isOther = mayBeNoName(word, node.parent) || resultOf(this.uses, node).functions.has(word);
    if (!isOther || isDeclared(word, node) || this.mnemonics.has(word)) this.used(node, names);
  }

  /** What SPECIAL-NAMES declares holds in the nested programs too. */
  protected special(node: Node, name: Token, kind: string): void {
    this.declare(name, { in: programOf(node), kind });
  }

  /** A key that GnuCOBOL puts together from several items is declared here. */
  protected fileControl(node: IbmCobolFileControl): void {
    const { name, tokens } = node.fields;
    this.qualified(node, [name]);
    tokens.forEach((word, at) => {
      if (/^(?:SOURCE|=)$/i.test(tokens[at + 1]?.image)) this.declare(word, { kind: "data" });
    });
  }

  protected mentions(node: Node): void {
    const { uses } = resultOf(this.uses, node);
    for (const token of tokensOf(node)) {
      const use = uses.get(token);
      if (use) this.used(node, use.names);
    }
  }

  /** Each clause of a CD names a field of its record, which is then an item. */
  protected otherEntry(node: IbmCobolOtherEntry): void {
    this.entry(node, readOtherEntry);
    if (keyOf(node.fields.level) !== "CD") return this.mentions(node);
    for (const word of node.fields.tokens)
      if (word.tokenType === cobolTokens.Word) this.declare(word, { kind: "data" });
  }

  /** The two kinds of name have a space each, and nothing but the declarations tells them apart. */
  protected watched(node: IbmProcedureWatched): void {
    const { names } = node.fields;
    const word = keyOf(names[0]);
    if (isDeclared(word, node) || this.files.has(word)) this.qualified(node, names);
    else this.refer(names.toReversed(), PROCEDURE);
  }

  /** The options of HANDLE name paragraphs. */
  protected cics({ fields: { command, options } }: IbmExecCicsStatement): void {
    if (keyOf(command) !== "HANDLE") return;
    for (const { name, value } of options.map(({ fields }) => fields)) {
      if (value === undefined || /^(?:PROGRAM|RESP2?)$/.test(keyOf(name))) continue;
      const [label] = tokensOf(value);
      if (value.is(ibm.dataItem)) this.labels.add(label);
      else if (label?.tokenType === cobolTokens.Integer) this.refer(label, PROCEDURE);
    }
  }

  protected sql(node: IbmExecSqlStatement): void {
    const words = tokensOf(node);
    const [label] = words.slice(-2);
    const isJump = words.some((word) => /^GO(?:TO)?$/.test(keyOf(word)));
    if (keyOf(words[1]) === "WHENEVER" && isJump) this.refer(label, PROCEDURE);
    else this.mentions(node);
  }

  private used(node: Node, names: readonly Token[]): void {
    const write = resultOf(this.uses, node).uses.get(names[0])?.access === "written";
    this.qualified(node, names, { write });
  }
}

/** The words after GnuCOBOL's SYMBOLIC CONSTANT that stand for a text. The grammar keeps them as tokens. */
function symbolicConstantsIn(specialNames: Node): Token[] {
  const words = tokensOf(specialNames).filter((word) => keyOf(word) !== "IS");
  const start = words.findIndex(
    (word, at) => at > 0 && keyOf(word) === "CONSTANT" && keyOf(words[at - 1]) === "SYMBOLIC",
  );
  return words.filter(
    ({ tokenType }, at) =>
      start >= 0 &&
      at > start &&
      tokenType === cobolTokens.Word &&
      words[at + 1]?.tokenType === cobolTokens.Literal,
  );
}

/** The `Uses` that a class of names builds on. The passes that build on those names share it. */
export function usesOf(names: typeof IbmNames): typeof Uses {
  return new names()["uses"];
}

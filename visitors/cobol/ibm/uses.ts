import {
  ibmCobol as ibm,
  type IbmArithmeticResult,
  type IbmDevicesAcceptStatement,
  type IbmExecCicsStatement,
  type IbmExecSqlStatement,
  type IbmOperandsDataItem,
} from "../../../grammars/cobol/ibm/index.js";
import {
  cobolTokens,
  copybook,
  type CobolProgramCall,
  type CobolProgramUsing,
} from "../../../grammars/cobol/index.js";
import {
  isToken,
  tokensOf,
  Walker,
  type Node,
  type Token,
  type WalkerTable,
} from "../../../lib/index.js";
import { unquoted } from "../constants.js";
import { isDeclared, keyOf } from "../programs.js";
import type { Access } from "./access.js";
import { holdersOf, isAdded, looseWordsIn, requireStatements } from "./dialects.js";
import { CICS_LENGTHS, cicsAccess, sqlAccesses } from "./exec-access.js";
import { INTRINSICS } from "./intrinsics.js";
import { mentionsIn } from "./mentions.js";

/** One place where a program uses an item. */
export interface Use {
  /** The name and then its qualifiers. */
  readonly names: readonly Token[];
  /** With `none`, only its length or its number of occurrences is used. */
  readonly access: Access;
  /** The item's own node, or for a name in uninterpreted text the node around it. */
  readonly node: Node;
  /** Under CORRESPONDING, the other group. */
  readonly partner?: Node | undefined;
  /** For an area of a CICS command, the length that the command gives it. */
  readonly extent?: Node | undefined;
}

/** What `Uses` finds. */
export class Usage {
  /** By the token of the item's name. */
  readonly uses = new Map<Token, Use>();
  /** The uses of items that a statement does not name, such as that of the SQLCA. */
  readonly implied: { name: string; access: Access; node: Node }[] = [];
  /** The records that a statement moves to another address. */
  readonly rebased: IbmOperandsDataItem[] = [];
  /** The CALL statements. */
  readonly calls: CobolProgramCall[] = [];
  /** The targets of SET UP BY and SET DOWN BY. */
  readonly stepped: Node[] = [];
  /** The functions that a REPOSITORY lets a program call without the word FUNCTION. */
  readonly functions = new Set<string>();
  /** Where a member is missing that may hold more uses. */
  readonly gaps: (Node | Token)[] = [];
}

type Parts = readonly (Node | undefined)[];

/**
 * Finds what each statement does with its operands. A statement's handler marks those that it does
 * more with than read them, and the handler of `dataItem` then notes each with its mark.
 *
 * The operands of a rule that a dialect adds are `unknown`, until a handler marks one of them.
 */
export class Uses extends Walker<Usage> {
  private usage = new Usage();
  private marks = new Map<Node, Access | "unused">();
  private partners = new Map<Node, Node>();
  private extents = new Map<Node | undefined, Node | undefined>();

  protected override handlers(): WalkerTable {
    const { addStatement, subtractStatement, multiplyStatement, divideStatement } = ibm;
    return super
      .handlers()
      .enter(ibm.dataItem, this.dataItem)
      .exit([ibm.sentence, ibm.block], ({ fields }) => this.looseWords(fields.statements))
      .enter(ibm.lengthOf, (node) =>
        this.mark(this.marks.get(node) === "written" ? "both" : "none", [node.fields.item]),
      )
      .enter(ibm.addressOf, (node) => this.addressOf(node, node.fields.item))
      .enter(ibm.functionCall, ({ fields }) => this.arguments(keyOf(fields.name), fields.args))
      .enter(
        [addStatement, subtractStatement, multiplyStatement, divideStatement],
        ({ fields }) => {
          const updated = itemsOf(fields.updated);
          this.mark("both", updated);
          this.mark("written", itemsOf(fields.results));
          if ("remainder" in fields) this.mark("written", [fields.remainder]);
          if ("Corresponding" in fields && fields.Corresponding)
            this.correspond(fields.operands[0], updated);
        },
      )
      .enter(ibm.computeStatement, ({ fields }) => this.mark("written", itemsOf(fields.results)))
      .enter(ibm.moveStatement, ({ fields }) => {
        this.mark("written", fields.targets);
        if (fields.Corresponding) this.correspond(fields.value, fields.targets);
      })
      .enter([ibm.assignment, ibm.initializeStatement, ibm.chaining], ({ fields }) =>
        this.mark("written", fields.targets),
      )
      .enter(ibm.step, ({ fields }) => {
        this.mark("both", fields.targets);
        this.usage.stepped.push(...fields.targets);
      })
      .enter(ibm.freeStatement, ({ fields }) => this.mark("both", fields.targets))
      .enter(ibm.allocateStatement, ({ fields }) =>
        this.mark("written", [fields.record, fields.pointer]),
      )
      .enter(ibm.stringStatement, ({ fields }) => {
        this.mark("written", [fields.target]);
        this.mark("both", [fields.pointer]);
      })
      .enter(ibm.unstringStatement, ({ fields }) =>
        this.mark("both", [fields.pointer, fields.tally]),
      )
      .enter(ibm.unstringTarget, ({ fields }) =>
        this.mark("written", [fields.item, fields.delimiter, fields.count]),
      )
      .enter(ibm.inspectStatement, ({ fields }) => {
        if (fields.Replacing || fields.conversion) this.mark("both", [fields.subject]);
      })
      .enter(ibm.tallying, ({ fields }) => this.mark("both", fields.counters))
      .enter([ibm.transformStatement, ibm.sortStatement], ({ fields }) =>
        this.mark("both", [fields.subject]),
      )
      .enter(ibm.searchStatement, ({ fields }) => {
        this.mark("none", [fields.table]);
        this.mark("both", [fields.counter]);
      })
      .enter(ibm.variation, ({ fields }) => this.mark("both", [fields.counter]))
      .enter(ibm.acceptStatement, this.accept)
      .enter(
        [ibm.readStatement, ibm.returnStatement, ibm.receiveStatement, ibm.jsonParseStatement],
        ({ fields }) => this.mark("written", [fields.into]),
      )
      .enter([ibm.xmlGenerateStatement, ibm.jsonGenerateStatement], ({ fields }) =>
        this.mark("written", [fields.document, fields.count]),
      )
      .enter([ibm.naming, ibm.typing, ibm.ignoring, ibm.indicating, ibm.converting], ({ fields }) =>
        this.mark("unused", fields.items),
      )
      .enter(ibm.suppressed, ({ fields }) => this.mark("unused", [fields.item]))
      .enter(ibm.meaning, ({ fields, parent }) => {
        if (parent?.parent?.is(ibm.jsonParseStatement))
          this.mark("written", [...fields.values, fields.indicator]);
      })
      .enter(ibm.call, (node) => void this.usage.calls.push(node))
      .enter(ibm.using, this.using)
      .enter(ibm.returning, ({ fields, parent }) =>
        this.mark(parent?.is(ibm.procedure) ? "unused" : "written", [fields.identifier]),
      )
      .enter(ibm.cicsStatement, this.cics)
      .enter(ibm.sqlStatement, this.sql)
      .enter(copybook.exec, (node) => this.text(node, "unknown"))
      .enter([ibm.specialNames, ibm.fileControl, ibm.fileEntry, ibm.otherEntry], (node) =>
        this.text(node),
      )
      .enter(ibm.environment, ({ fields }) => this.environment(fields.tokens))
      .enter(ibm.missingCopy, (node) => {
        if (!node.parent?.is(ibm.entries) && !node.parent?.is(ibm.dataEntry))
          this.usage.gaps.push(node);
      });
  }

  protected override beforeRun(root: Node): void {
    requireStatements(root);
    [this.usage, this.marks, this.partners] = [new Usage(), new Map(), new Map()];
    this.extents = new Map();
  }

  protected override afterRun(): Usage {
    return this.usage;
  }

  protected dataItem(node: IbmOperandsDataItem): void {
    const reference: Node = node.fields.reference;
    const access = this.marks.get(node) ?? this.unmarked(node);
    if (access === "unused" || !reference.is(copybook.reference)) return;
    const { names } = reference.fields;
    const word = keyOf(names[0]);
    const [partner, extent] = [this.partners.get(node), this.extents.get(node)];
    if (this.usage.functions.has(word) && !isDeclared(word, node))
      this.arguments(word, node.fields.subscripts?.fields.values ?? []);
    else this.note({ names, access, node, partner, extent });
  }

  protected environment(tokens: readonly Token[]): void {
    const words = tokens.map(keyOf);
    const start = words.indexOf("REPOSITORY");
    const listed = start < 0 ? [] : words.slice(start + 2, words.indexOf(".", start + 2));
    for (const name of [...listed, ...(listed.includes("ALL") ? INTRINSICS : [])])
      this.usage.functions.add(name);
    this.gapsAmong(tokens);
  }

  /** An address that is only set or compared gives nobody a way to the item. */
  protected addressOf(node: Node, item: IbmOperandsDataItem): void {
    const mark = this.marks.get(node);
    const isSet = mark === "written" || mark === "both";
    if (isSet) this.usage.rebased.push(item);
    const isKept = mark === "written" || node.parent?.is(ibm.relation);
    this.mark(isKept ? "unused" : "unknown", [item]);
  }

  /** A function of the user's own takes its arguments by reference. */
  protected arguments(name: string, args: Parts): void {
    if (/^(?:BYTE-)?LENGTH$/.test(name)) this.mark("none", args);
    else if (!INTRINSICS.has(name)) this.mark("unknown", args);
  }

  /** On a screen the user may be shown the old value, and a phrase such as CURSOR gives something back. */
  protected accept({ fields: { target, screenPhrases } }: IbmDevicesAcceptStatement): void {
    this.mark(screenPhrases.length > 0 ? "both" : "written", [target]);
    for (const { fields } of screenPhrases) this.mark("both", fields.values);
  }

  /** A BY phrase holds until the next. */
  protected using({ fields, parent }: CobolProgramUsing): void {
    const isHeader = parent?.is(ibm.procedure) || parent?.is(ibm.entryStatement);
    let isShared = true;
    for (const { mode, identifier } of fields.args.map((argument) => argument.fields)) {
      if (mode) isShared = keyOf(mode) === "REFERENCE";
      if (isHeader || isShared) this.mark(isHeader ? "unused" : "unknown", [identifier]);
    }
  }

  protected cics(node: IbmExecCicsStatement): void {
    const command = keyOf(node.fields.command);
    const options = new Map<string, Node | undefined>();
    for (const { name, value } of node.fields.options.map(({ fields }) => fields)) {
      if (name === undefined) continue;
      options.set(keyOf(name), value);
      this.mark(cicsAccess(command, keyOf(name)), [value]);
    }
    for (const [area, lengths] of CICS_LENGTHS)
      this.extents.set(options.get(area), lengths.map((each) => options.get(each)).find(Boolean));
    const imply = (name: string, access: Access): unknown =>
      this.usage.implied.push({ name, access, node });
    imply("DFHEIBLK", "written");
    if (command === "ADDRESS" && options.has("COMMAREA")) imply("DFHCOMMAREA", "unknown");
    if (command === "ADDRESS" && options.has("EIB")) imply("DFHEIBLK", "unknown");
    // Without an area, a map's data is in the record that is named after it.
    const map = options.get("MAP");
    const areas = command === "RECEIVE" ? ["INTO", "SET"] : ["FROM"];
    if (!map?.is(ibm.literal) || areas.some((each) => options.has(each))) return;
    const name = unquoted(map.fields.value.image).trim().toUpperCase();
    if (command === "RECEIVE") imply(`${name}I`, "written");
    else if (!options.has("MAPONLY")) imply(`${name}O`, "read");
  }

  protected sql(node: IbmExecSqlStatement): void {
    for (const name of ["SQLCA", "SQLCODE", "SQLSTATE"])
      this.usage.implied.push({ name, access: "written", node });
    // WHENEVER takes a label, and the DECLARE of a variable only gives it a code page.
    const [verb, next] = node.fields.tokens.map(keyOf);
    if (verb === "WHENEVER") return;
    const isDeclaration = verb === "DECLARE" && /^(?:VARIABLE|,)$/.test(next);
    for (const [variable, access] of sqlAccesses(node)) {
      if (isToken(variable)) {
        if (isDeclared(keyOf(variable), node)) this.note({ names: [variable], access, node });
      } else if (variable.is(ibm.hostVariable)) {
        const names = variable.fields.names.toReversed();
        this.note({ names, access: isDeclaration ? "none" : access, node: variable });
      }
    }
  }

  /** Notes the items that uninterpreted text names. Unless told, each has the access of its clause. */
  protected text(node: Node, access?: Access): void {
    const isExec = access !== undefined;
    const tokens = tokensOf(node).slice(isExec || node.is(ibm.specialNames) ? 1 : 2);
    for (const mention of mentionsIn(node, tokens))
      this.note({ names: mention.names, access: access ?? mention.access, node });
    if (!isExec) this.gapsAmong(tokens);
  }

  protected mark(access: Access | "unused", parts: Parts): void {
    for (const part of parts) if (part) this.marks.set(part, access);
  }

  private unmarked(operand: Node): Access | "unused" {
    const holders = holdersOf(operand);
    const added = holders.findLastIndex(isAdded);
    if (added < 0) return "read";
    const mark = holders
      .slice(0, added)
      .map((each) => this.marks.get(each))
      .find(Boolean);
    return mark ?? (holders.some((each) => this.isUnknown(each)) ? "unknown" : "read");
  }

  private isUnknown(node: Node): boolean {
    return (
      isAdded(node) && !node.children.some((child) => !isToken(child) && this.marks.has(child))
    );
  }

  private looseWords(statements: readonly Node[]): void {
    for (const node of statements.filter((each) => this.isUnknown(each)))
      for (const name of looseWordsIn(node).map(keyOf))
        this.usage.implied.push({ name, access: "unknown", node });
  }

  private correspond(source: Node, targets: Parts): void {
    for (const target of targets) if (target) this.partners.set(target, source);
    // With several targets, all of the source counts as read.
    if (targets.length === 1 && targets[0]) this.partners.set(source, targets[0]);
  }

  private gapsAmong(tokens: readonly Token[]): void {
    this.usage.gaps.push(...tokens.filter(({ tokenType }) => tokenType === cobolTokens.Copy));
  }

  private note(use: Use): void {
    this.usage.uses.set(use.names[0], use);
  }
}

function itemsOf(results: readonly IbmArithmeticResult[]): Parts {
  return results.map(({ fields }) => fields.item);
}

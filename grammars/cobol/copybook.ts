import type { IMultiModeLexerDefinition } from "chevrotain";
import {
  Grammar,
  type RuleLabels,
  type Piece,
  type Report,
  type SourceText,
} from "../../lib/index.js";
import { readProgramText, type CobolOptions } from "./source/read.js";
import * as t from "./tokens.js";

/** IBM Enterprise COBOL data description entries. Their level numbers give the hierarchy. */
export class Copybook extends Grammar {
  static override tokens: IMultiModeLexerDefinition = t.TOKENS;

  static override whitespace = /[ \t\r\n\f,;]+/;

  static override maxLookahead = 2;

  static override ruleLabels: RuleLabels = { constant: "a literal", reference: "a data name" };

  // root = entries
  root(): void {
    this.SUBRULE(this.entries);
  }

  // entries = (dataEntry | fileEntry | missingCopy | exec | ".")*
  entries(): void {
    const entries = [
      { ALT: () => this.SUBRULE(this.dataEntry, { LABEL: "entries" }) },
      { ALT: () => this.SUBRULE(this.fileEntry, { LABEL: "entries" }) },
      { ALT: () => this.SUBRULE(this.missingCopy, { LABEL: "entries" }) },
      { ALT: () => this.SUBRULE(this.exec, { LABEL: "entries" }) },
      { ALT: () => this.CONSUME(t.Period) },
    ];
    this.MANY(() => this.OR(entries));
  }

  // dataEntry = Integer (Name | FILLER)? clause* ("." | missingCopy)
  dataEntry(): void {
    this.CONSUME(t.Integer, { LABEL: "level" });
    this.OPTION(() =>
      this.OR([
        { ALT: () => this.CONSUME(t.Name, { LABEL: "name" }) },
        { ALT: () => this.CONSUME(t.Filler) },
      ]),
    );
    this.MANY(() =>
      this.OR1(
        this._clauses().map((rule) => ({ ALT: () => this.SUBRULE(rule, { LABEL: "clauses" }) })),
      ),
    );
    this.OR2([
      { ALT: () => this.CONSUME(t.Period) },
      { ALT: () => this.SUBRULE(this.missingCopy) },
    ]);
  }

  /** A dialect adds a clause by overriding this. */
  protected _clauses(): (() => void)[] {
    // prettier-ignore
    return [
      this.picture, this.usage, this.values, this.occurs, this.redefines, this.renames, this.sign,
      this.synchronized, this.justified, this.blankWhenZero, this.groupUsage, this.scope,
    ];
  }

  // picture = PICTURE IS? PictureString (BYTE-LENGTH IS? Integer)?
  picture(): void {
    this.CONSUME(t.Picture);
    this.OPTION(() => this.CONSUME(t.Is));
    this.CONSUME(t.PictureString, { LABEL: "symbols" });
    this.OPTION1(() => {
      this.CONSUME(t.ByteLength);
      this.OPTION2(() => this.CONSUME1(t.Is));
      this.CONSUME(t.Integer, { LABEL: "bytes" });
    });
  }

  // usage = (USAGE IS?)? Usage (NATIVE | Word)?
  usage(): void {
    this.OPTION(() => {
      this.CONSUME(t.UsageWord);
      this.OPTION1(() => this.CONSUME(t.Is));
    });
    this.CONSUME(t.Usage, { LABEL: "kind" });
    this.OPTION2(() =>
      this.OR([
        { ALT: () => this.CONSUME(t.Native) },
        { ALT: () => this.CONSUME(t.Word, { LABEL: "objectClass" }) },
      ]),
    );
  }

  // values = VALUE (IS | ARE)? range+ (WHEN SET TO FALSE IS? constant)?
  values(): void {
    this.CONSUME(t.Value);
    this.OPTION(() =>
      this.OR([{ ALT: () => this.CONSUME(t.Is) }, { ALT: () => this.CONSUME(t.Are) }]),
    );
    this.AT_LEAST_ONE(() => this.SUBRULE(this.range, { LABEL: "ranges" }));
    this.OPTION1(() => {
      this.CONSUME(t.False);
      this.OPTION2(() => this.CONSUME1(t.Is));
      this.SUBRULE(this.constant, { LABEL: "whenFalse" });
    });
  }

  // range = constant (THROUGH constant)?
  range(): void {
    this.SUBRULE(this.constant, { LABEL: "from" });
    this.OPTION(() => {
      this.CONSUME(t.Through);
      this.SUBRULE1(this.constant, { LABEL: "through" });
    });
  }

  // constant = ALL? (Literal | Figurative | Integer | Decimal)
  constant(): void {
    this.OPTION(() => this.CONSUME(t.All));
    const types = [t.Literal, t.Figurative, t.Integer, t.Decimal];
    this.OR(types.map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "value" }) })));
  }

  // occurs = OCCURS (Integer TO)? Integer TIMES? (DEPENDING ON? reference)? (keys | indexes)*
  occurs(): void {
    this.CONSUME(t.Occurs);
    this.OPTION(() => {
      this.CONSUME(t.Integer, { LABEL: "min" });
      this.CONSUME(t.To);
    });
    this.CONSUME1(t.Integer, { LABEL: "max" });
    this.OPTION1(() => this.CONSUME(t.Times));
    this.OPTION2(() => {
      this.CONSUME(t.Depending);
      this.OPTION3(() => this.CONSUME(t.On));
      this.SUBRULE(this.reference, { LABEL: "counter" });
    });
    this.MANY(() =>
      this.OR([{ ALT: () => this.SUBRULE(this.keys) }, { ALT: () => this.SUBRULE(this.indexes) }]),
    );
  }

  // keys = (ASCENDING | DESCENDING) KEY? IS? reference+
  keys(): void {
    this.CONSUME(t.Order, { LABEL: "order" });
    this.OPTION(() => this.CONSUME(t.Key));
    this.OPTION1(() => this.CONSUME(t.Is));
    this.AT_LEAST_ONE(() => this.SUBRULE(this.reference, { LABEL: "references" }));
  }

  // indexes = INDEXED BY? Name+
  indexes(): void {
    this.CONSUME(t.Indexed);
    this.OPTION(() => this.CONSUME(t.By));
    this.AT_LEAST_ONE(() => this.CONSUME(t.Name, { LABEL: "names" }));
  }

  // redefines = REDEFINES (Name | FILLER)
  redefines(): void {
    this.CONSUME(t.Redefines);
    this.OR(
      [t.Name, t.Filler].map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "target" }) })),
    );
  }

  // renames = RENAMES reference (THROUGH reference)?
  renames(): void {
    this.CONSUME(t.Renames);
    this.SUBRULE(this.reference, { LABEL: "from" });
    this.OPTION(() => {
      this.CONSUME(t.Through);
      this.SUBRULE1(this.reference, { LABEL: "through" });
    });
  }

  // sign = (SIGN IS?)? (LEADING | TRAILING) (SEPARATE CHARACTER?)?
  sign(): void {
    this.OPTION(() => {
      this.CONSUME(t.Sign);
      this.OPTION1(() => this.CONSUME(t.Is));
    });
    this.CONSUME(t.Position, { LABEL: "position" });
    this.OPTION2(() => {
      this.CONSUME(t.Separate);
      this.OPTION3(() => this.CONSUME(t.Character));
    });
  }

  // synchronized = SYNCHRONIZED (LEFT | RIGHT)?
  synchronized(): void {
    this.CONSUME(t.Synchronized);
    this.OPTION(() => this.CONSUME(t.Side));
  }

  // justified = JUSTIFIED RIGHT?
  justified(): void {
    this.CONSUME(t.Justified);
    this.OPTION(() => this.CONSUME(t.Side));
  }

  // blankWhenZero = BLANK WHEN? ZERO
  blankWhenZero(): void {
    this.CONSUME(t.BlankWhenZero);
    this.OPTION(() => this.CONSUME(t.When));
    this.CONSUME(t.Figurative, { LABEL: "zero" });
  }

  // groupUsage = GROUP-USAGE IS? (NATIONAL | UTF-8)
  groupUsage(): void {
    this.CONSUME(t.GroupUsage);
    this.OPTION(() => this.CONSUME(t.Is));
    this.CONSUME(t.Usage, { LABEL: "kind" });
  }

  // scope = IS? (EXTERNAL | GLOBAL | VOLATILE)
  scope(): void {
    this.OPTION(() => this.CONSUME(t.Is));
    this.CONSUME(t.Scope, { LABEL: "kind" });
  }

  // reference = Name ((OF | IN) Name)*
  reference(): void {
    this.AT_LEAST_ONE_SEP({ SEP: t.Of, DEF: () => this.CONSUME(t.Name, { LABEL: "names" }) });
  }

  // fileEntry = (FD | SD) Name Plain* "."
  fileEntry(): void {
    this.CONSUME(t.FileLevel);
    this.CONSUME(t.Name, { LABEL: "name" });
    this.MANY(() => this.CONSUME(t.Plain, { LABEL: "tokens" }));
    this.CONSUME(t.Period);
  }

  // missingCopy = COPY Literal ".", which is what is left of a member that was not found
  missingCopy(): void {
    this.CONSUME(t.Copy);
    this.CONSUME(t.Literal, { LABEL: "member" });
    this.CONSUME(t.Period);
  }

  // exec = EXEC ExecText* END-EXEC
  exec(): void {
    this.CONSUME(t.Exec);
    this.MANY(() => this.CONSUME(t.ExecText, { LABEL: "tokens" }));
    this.CONSUME(t.EndExec);
  }

  static override preprocess(file: SourceText, options: CobolOptions, report: Report): Piece[] {
    return readProgramText(file, options, report);
  }
}

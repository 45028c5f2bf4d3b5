import type { RuleLabels } from "../../../lib/index.js";
import * as t from "../tokens.js";
import { IbmStorage } from "./storage.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements join, split, count and replace text. */
export class IbmStrings extends IbmStorage {
  static override ruleLabels: RuleLabels = {
    pattern: "an identifier or a literal",
  };

  override statement(): void {
    this.ONE_OF(
      this.stringStatement,
      this.unstringStatement,
      this.inspectStatement,
      this.transformStatement,
      super.statement,
    );
  }

  // stringStatement = STRING stringSource+ INTO dataItem pointer? ending
  stringStatement(): void {
    this.CONSUME(k.StringWord);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.stringSource, { LABEL: "sources" }));
    this.CONSUME(k.Into);
    this.SUBRULE(this.dataItem, { LABEL: "target" });
    this._pointer();
    this._ending(k.OnOverflow, k.NotOnOverflow, k.EndString);
  }

  // stringSource = operand+ (DELIMITED BY? (SIZE | operand))?
  stringSource(): void {
    this.AT_LEAST_ONE(() => this.SUBRULE(this.operand, { LABEL: "values" }));
    this.OPTION(() => {
      this.CONSUME(k.Delimited);
      this._optional(t.By);
      this.OR([
        { ALT: () => this.CONSUME(k.Size) },
        { ALT: () => this.SUBRULE1(this.operand, { LABEL: "delimiter" }) },
      ]);
    });
  }

  // unstringStatement = UNSTRING operand (DELIMITED BY? operand (OR operand)*)? INTO unstringTarget+
  //   pointer? (TALLYING IN? dataItem)? ending
  unstringStatement(): void {
    this.CONSUME(k.Unstring);
    this.SUBRULE(this.pattern, { LABEL: "value" });
    this.OPTION(() => {
      this.CONSUME(k.Delimited);
      this._optional(t.By);
      this.AT_LEAST_ONE_SEP({
        SEP: k.Or,
        DEF: () => this.SUBRULE(this.operand, { LABEL: "delimiters" }),
      });
    });
    this.CONSUME(k.Into);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.unstringTarget, { LABEL: "targets" }));
    this._pointer();
    this.OPTION1(() => {
      this.CONSUME(k.Tallying);
      this._optional(t.Of, 1);
      this.SUBRULE(this.dataItem, { LABEL: "tally" });
    });
    this._ending(k.OnOverflow, k.NotOnOverflow, k.EndUnstring);
  }

  // unstringTarget = dataItem (DELIMITER IN? dataItem)? (COUNT IN? dataItem)?
  unstringTarget(): void {
    this.SUBRULE(this.dataItem, { LABEL: "item" });
    this.OPTION(() => {
      this.CONSUME(k.Delimiter);
      this._optional(t.Of);
      this.SUBRULE1(this.dataItem, { LABEL: "delimiter" });
    });
    this.OPTION1(() => {
      this.CONSUME(k.Count);
      this._optional(t.Of, 1);
      this.SUBRULE2(this.dataItem, { LABEL: "count" });
    });
  }

  // inspectStatement = INSPECT pattern (tallying replacing? | replacing | conversion)
  inspectStatement(): void {
    const replacing = (round: number): void => {
      this.consume(round, k.Replacing);
      this.atLeastOne(round, () =>
        this.subrule(round, this.replacement, { LABEL: "replacements" }),
      );
    };
    this.CONSUME(k.Inspect);
    this.SUBRULE(this.pattern, { LABEL: "subject" });
    this.OR([
      {
        ALT: () => {
          this.SUBRULE(this.tallying);
          this.OPTION(() => replacing(1));
        },
      },
      { ALT: () => replacing(2) },
      { ALT: () => this.SUBRULE(this.conversion) },
    ]);
  }

  // tallying = TALLYING (dataItem FOR tallied (tallied | talliedPattern)*)+
  // It is one rule because only the FOR after an item tells the next counter from one more pattern.
  tallying(): void {
    this.CONSUME(k.Tallying);
    this.AT_LEAST_ONE(() => {
      this.SUBRULE(this.dataItem, { LABEL: "counters" });
      this.CONSUME(k.For);
      this.SUBRULE(this.tallied, { LABEL: "parts" });
      this.MANY(() =>
        this.OR([
          { ALT: () => this.SUBRULE1(this.tallied, { LABEL: "parts" }) },
          { ALT: () => this.SUBRULE(this.talliedPattern, { LABEL: "parts" }) },
        ]),
      );
    });
  }

  // tallied = CHARACTERS boundary* | (ALL | LEADING) talliedPattern
  tallied(): void {
    this.OR([
      {
        ALT: () => {
          this.CONSUME(k.Characters);
          this._boundaries();
        },
      },
      {
        ALT: () => {
          this._oneOf("extent", [t.All, t.Position]);
          this.SUBRULE(this.talliedPattern, { LABEL: "first" });
        },
      },
    ]);
  }

  // talliedPattern = pattern boundary*
  talliedPattern(): void {
    this.SUBRULE(this.pattern);
    this._boundaries();
  }

  // replacement = CHARACTERS BY operand boundary* | (ALL | LEADING | FIRST) substitution+
  replacement(): void {
    this.OR([
      {
        ALT: () => {
          this.CONSUME(k.Characters);
          this.CONSUME(t.By);
          this.SUBRULE(this.operand, { LABEL: "value" });
          this._boundaries();
        },
      },
      {
        ALT: () => {
          this._oneOf("extent", [t.All, t.Position, k.First]);
          this.AT_LEAST_ONE(() => this.SUBRULE(this.substitution, { LABEL: "substitutions" }));
        },
      },
    ]);
  }

  // substitution = pattern BY operand boundary*
  substitution(): void {
    this.SUBRULE(this.pattern);
    this.CONSUME(t.By);
    this.SUBRULE(this.operand, { LABEL: "value" });
    this._boundaries();
  }

  // conversion = CONVERTING operand TO operand boundary*
  conversion(): void {
    this.CONSUME(k.Converting);
    this._fromTo();
    this._boundaries();
  }

  // boundary = (BEFORE | AFTER) INITIAL? pattern
  boundary(): void {
    this._oneOf("side", [k.Before, k.After]);
    this._optional(k.Initial);
    this.SUBRULE(this.pattern);
  }

  // pattern = identifier | literal, without ALL, which in INSPECT starts the next phrase
  pattern(): void {
    this.ONE_OF(this.identifier, this.literal);
  }

  // transformStatement = TRANSFORM dataItem CHARACTERS? FROM operand TO operand, from OS/VS COBOL
  transformStatement(): void {
    this.CONSUME(k.Transform);
    this.SUBRULE(this.dataItem, { LABEL: "subject" });
    this._optional(k.Characters);
    this.CONSUME(k.From);
    this._fromTo();
  }

  // pointer = WITH? POINTER dataItem
  private _pointer(): void {
    this.OPTION7(() => {
      this._oneOf("withPointer", [k.WithPointer, k.Pointer]);
      this.SUBRULE7(this.dataItem, { LABEL: "pointer" });
    });
  }

  private _fromTo(): void {
    this.SUBRULE(this.operand, { LABEL: "from" });
    this.CONSUME(t.To);
    this.SUBRULE1(this.operand, { LABEL: "to" });
  }

  private _boundaries(round = 0): void {
    this.many(round, () => this.subrule(round, this.boundary, { LABEL: "boundaries" }));
  }
}

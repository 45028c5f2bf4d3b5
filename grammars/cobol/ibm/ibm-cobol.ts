import type { TokenType } from "chevrotain";
import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmControl } from "./control.js";
import * as k from "./tokens/index.js";

/**
 * COBOL 85 and IBM Enterprise COBOL, with every statement as a node. It is built in layers, each a
 * dialect of the one before. This last one finds the names that the other divisions declare.
 *
 * Their text is less free than in `CobolProgram`. Otherwise one made-up header would turn all later
 * statements into such text, and recovery would take that for the best repair of a faulty one.
 */
export class IbmCobol extends IbmControl {
  // root = (program endProgram*)+
  override root(): void {
    this.AT_LEAST_ONE(() => {
      this.SUBRULE(this.program, { LABEL: "programs" });
      this.MANY(() => this.SUBRULE(this.endProgram, { LABEL: "ends" }));
    });
  }

  // endProgram = END PROGRAM (Name | Literal) "."
  endProgram(): void {
    this.CONSUME(k.EndProgram);
    this.CONSUME(t.Plain, { LABEL: "name", ERR_MSG: "Expected the program's name" });
    this.CONSUME(t.Period);
  }

  // environment = ENVIRONMENT DIVISION "." (part(header) part(word | ".")*)?
  // part(other) = specialNames | namedSet | symbolicCharacters | fileControl | other
  override environment(): void {
    const part = (round: number, others: readonly TokenType[]): unknown =>
      this.or(round, [
        { ALT: () => this.subrule(round, this.specialNames) },
        { ALT: () => this.subrule(round, this.namedSet, { LABEL: "definitions" }) },
        { ALT: () => this.subrule(round, this.symbolicCharacters, { LABEL: "definitions" }) },
        { ALT: () => this.subrule(round, this.fileControl, { LABEL: "files" }) },
        { ALT: () => this._oneOf("tokens", others, round) },
      ]);
    this.CONSUME(p.EnvironmentDivision);
    this.CONSUME(t.Period);
    this.OPTION(() => {
      part(0, [k.OtherReserved, t.Copy]);
      this.MANY(() => part(1, [t.Plain, t.Period, t.OpenParen, t.CloseParen]));
    });
  }

  // specialNames = SPECIAL-NAMES "." (namedSet | symbolicCharacters | switchStatus | mnemonic | word)*
  specialNames(): void {
    const rules = [this.namedSet, this.symbolicCharacters, this.switchStatus, this.mnemonic];
    this.CONSUME(k.SpecialNames);
    this.CONSUME(t.Period);
    this.MANY(() =>
      this.OR([
        ...rules.map((rule) => ({ ALT: () => this.SUBRULE(rule, { LABEL: "definitions" }) })),
        { ALT: () => this._word() },
      ]),
    );
  }

  // namedSet = (ALPHABET | CLASS | XML-SCHEMA) Name (IS? Name)?, which literals may follow
  namedSet(): void {
    this.CONSUME(k.SetKind, { LABEL: "kind" });
    this.CONSUME(t.Name, { LABEL: "name" });
    this.OPTION(() => {
      this._optional(t.Is);
      this.CONSUME1(t.Name, { LABEL: "standard" });
    });
  }

  // symbolicCharacters = SYMBOLIC CHARACTERS? (Name+ (IS | ARE)? Integer+)+
  symbolicCharacters(): void {
    this.CONSUME(k.Symbolic);
    this.OPTION(() => this._oneOf("characters", [k.Characters, t.Character]));
    this.AT_LEAST_ONE(() => {
      this.AT_LEAST_ONE1(() => this.CONSUME(t.Name, { LABEL: "names" }));
      this.OPTION1(() => this._oneOf("is", [t.Is, t.Are], 1));
      this.AT_LEAST_ONE2(() => this._oneOf("ordinals", [t.Integer, t.Decimal], 2));
    });
  }

  // switchStatus = (ON | OFF) STATUS? IS? Name
  switchStatus(): void {
    this._oneOf("state", [t.On, k.Off]);
    this._optional(k.Status);
    this._optional(t.Is, 1);
    this.CONSUME(t.Name, { LABEL: "name" });
  }

  // mnemonic = Name Integer? IS? Name
  mnemonic(): void {
    this.CONSUME(t.Name, { LABEL: "device" });
    this._optional(t.Integer);
    this._optional(t.Is, 1);
    this.CONSUME1(t.Name, { LABEL: "name" });
  }

  // fileControl = SELECT OPTIONAL? Name word*
  fileControl(): void {
    this.CONSUME(k.Select);
    this._optional(k.Optional);
    this.CONSUME(t.Name, { LABEL: "name" });
    this.MANY(() => this._word());
  }

  // otherSection = (REPORT | SCREEN | COMMUNICATION) SECTION "." otherEntry*
  override otherSection(): void {
    this.CONSUME(p.OtherSection, { LABEL: "header" });
    this.CONSUME(t.Period);
    this.MANY(() => this.SUBRULE(this.otherEntry, { LABEL: "entries" }));
  }

  // otherEntry = (Integer | RD | CD | COPY) Name? word* "."
  otherEntry(): void {
    this._oneOf("level", [t.Integer, k.OtherLevel, t.Copy], 1);
    this.OPTION(() => this.CONSUME(t.Name, { LABEL: "name" }));
    this.MANY(() => this._word());
    this.CONSUME(t.Period);
  }

  // text = (AUTHOR "." word* | Name | Literal | IS | INITIAL | COMMON | ".")*, after PROGRAM-ID
  protected override _text(): void {
    const types = [t.Name, t.Literal, t.Is, k.Initial, k.OtherReserved, t.Period, t.Copy];
    this.MANY8(() =>
      this.OR8([
        {
          ALT: () => {
            this.CONSUME(k.Remarks, { LABEL: "tokens" });
            this.CONSUME8(t.Period, { LABEL: "tokens" });
            this.MANY9(() => this._word(1));
          },
        },
        { ALT: () => this._oneOf("tokens", types) },
      ]),
    );
  }

  // word = Plain | "(" | ")"
  private _word(round = 0): void {
    this._oneOf("tokens", [t.Plain, t.OpenParen, t.CloseParen], round);
  }
}

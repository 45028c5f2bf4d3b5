import { extendTokens } from "../../lib/index.js";
import { Copybook } from "./copybook.js";
import * as p from "./program-tokens.js";
import * as t from "./tokens.js";

/** Whole programs, as far as their data and their calls go. The rest stays as plain tokens. */
export class CobolProgram extends Copybook {
  static override tokens = extendTokens(Copybook.tokens, { add: Object.values(p) });

  // root = program+, where a nested program follows the statements of its container
  override root(): void {
    this.AT_LEAST_ONE(() => this.SUBRULE(this.program, { LABEL: "programs" }));
  }

  // program = identification environment? (DATA DIVISION "." entries section*)? procedure?
  program(): void {
    this.SUBRULE(this.identification);
    this.OPTION(() => this.SUBRULE(this.environment));
    this.OPTION1(() => {
      this.CONSUME(p.DataDivision);
      this.SUBRULE(this.entries);
      this.MANY(() =>
        this.OR([
          { ALT: () => this.SUBRULE(this.section, { LABEL: "sections" }) },
          { ALT: () => this.SUBRULE(this.otherSection, { LABEL: "sections" }) },
        ]),
      );
    });
    this.OPTION2(() => this.SUBRULE(this.procedure));
    this.OPTION3(() => {
      this.CONSUME(p.Verb, { LABEL: "tokens" });
      this._text();
    });
  }

  // identification = (IDENTIFICATION DIVISION ".")? PROGRAM-ID "."? (Name | Literal) text
  identification(): void {
    this.OPTION(() => {
      this.CONSUME(p.IdentificationDivision);
      this.CONSUME1(t.Period);
    });
    this.CONSUME(p.ProgramId);
    this.OPTION1(() => this.CONSUME2(t.Period));
    this.CONSUME1(t.Plain, { LABEL: "name", ERR_MSG: "Expected the program's name" });
    this._text();
  }

  // environment = ENVIRONMENT DIVISION text
  environment(): void {
    this.CONSUME(p.EnvironmentDivision);
    this._text();
  }

  // section = (FILE | WORKING-STORAGE | LOCAL-STORAGE | LINKAGE) SECTION "." entries
  section(): void {
    this.CONSUME(p.Section, { LABEL: "header" });
    this.CONSUME(t.Period);
    this.SUBRULE(this.entries);
  }

  // otherSection = (REPORT | SCREEN | COMMUNICATION) SECTION text
  otherSection(): void {
    this.CONSUME(p.OtherSection, { LABEL: "header" });
    this._text();
  }

  // procedure = PROCEDURE DIVISION using? returning? "." (call | exec | text)*
  procedure(): void {
    this.CONSUME(p.ProcedureDivision);
    this.OPTION(() => this.SUBRULE(this.using));
    this.OPTION1(() => this.SUBRULE(this.returning));
    this.CONSUME1(t.Period);
    this.MANY(() =>
      this.OR([
        { ALT: () => this.SUBRULE(this.call, { LABEL: "statements" }) },
        { ALT: () => this.SUBRULE(this.exec, { LABEL: "statements" }) },
        ...this._plainTokens(),
      ]),
    );
  }

  // call = CALL (Literal | identifier) using? returning?
  call(): void {
    this.CONSUME(p.Call);
    this.OR([
      { ALT: () => this.CONSUME(t.Literal, { LABEL: "literal" }) },
      { ALT: () => this.SUBRULE(this.identifier) },
    ]);
    this.OPTION(() => this.SUBRULE(this.using));
    this.OPTION1(() => this.SUBRULE(this.returning));
  }

  // using = USING argument+
  using(): void {
    this.CONSUME(p.Using);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.argument, { LABEL: "args" }));
  }

  // argument = (BY? (REFERENCE | CONTENT | VALUE))? (identifier | constant)
  argument(): void {
    this.OPTION(() => {
      this.OPTION1(() => this.CONSUME(t.By));
      this.OR(
        [p.Passing, t.Value].map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "mode" }) })),
      );
    });
    this.OR1([
      { ALT: () => this.SUBRULE(this.identifier) },
      { ALT: () => this.SUBRULE(this.constant) },
    ]);
  }

  // returning = RETURNING identifier
  returning(): void {
    this.CONSUME(p.Returning);
    this.SUBRULE(this.identifier);
  }

  // identifier = FUNCTION? reference parentheses*, which also takes ADDRESS OF and LENGTH OF
  identifier(): void {
    this.OPTION(() => this.CONSUME(p.FunctionWord));
    this.SUBRULE(this.reference);
    this.MANY(() => this.SUBRULE(this.parentheses));
  }

  // parentheses = "(" (Plain | parentheses)* ")"
  parentheses(): void {
    this.CONSUME(t.OpenParen);
    this.MANY(() =>
      this.OR([
        { ALT: () => this.CONSUME(t.Plain, { LABEL: "tokens" }) },
        { ALT: () => this.SUBRULE(this.parentheses) },
      ]),
    );
    this.CONSUME(t.CloseParen);
  }

  // text = (Plain | "." | "(" | ")")*
  protected _text(): void {
    this.MANY9(() => this.OR9(this._plainTokens()));
  }

  private _plainTokens(): { ALT: () => void }[] {
    const types = [t.Plain, t.Period, t.OpenParen, t.CloseParen];
    return types.map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "tokens" }) }));
  }
}

import type { RuleLabels } from "../../../lib/index.js";
import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmMarkup } from "./markup.js";
import * as k from "./tokens/index.js";

/** CICS has no regard for COBOL's reserved words. */
// prettier-ignore
const CICS_WORDS = [
  t.Name, k.Keyword, p.Call, p.FunctionWord, p.Passing, p.Using, t.All, t.By, t.Copy, t.Figurative,
  t.Of, t.On, t.Order, t.Position, t.Scope, t.Separate, t.Sign, t.To, t.Usage, t.UsageWord, t.Value,
];

/** The layer of `IbmCobol` that reads into EXEC CICS and EXEC SQL. Other blocks stay as tokens. */
export class IbmExec extends IbmMarkup {
  static override ruleLabels: RuleLabels = { cicsOption: "an option" };

  override exec(): void {
    this.ONE_OF(this.cicsStatement, this.sqlStatement, this.sqlInclude, super.exec);
  }

  override identifier(): void {
    this.ONE_OF(this.cicsConstant, super.identifier);
  }

  // cicsConstant = (DFHRESP | DFHVALUE) "(" word ")"
  cicsConstant(): void {
    this.CONSUME(k.CicsFunction, { LABEL: "kind" });
    this.CONSUME(t.OpenParen);
    this._oneOf("name", CICS_WORDS);
    this.CONSUME(t.CloseParen);
  }

  // cicsStatement = EXEC CICS leadingOption* word cicsOption* END-EXEC
  cicsStatement(): void {
    this.CONSUME(k.ExecCics);
    this.CONSUME(k.Cics);
    this.MANY1(() => this.SUBRULE(this.leadingOption, { LABEL: "options" }));
    this._oneOf("command", CICS_WORDS);
    this.MANY(() => this.SUBRULE(this.cicsOption, { LABEL: "options" }));
    this.CONSUME(k.EndCics);
  }

  // leadingOption = (NOHANDLE | NOEDF | SYSEIB | RESP | RESP2) optionValue
  leadingOption(): void {
    this.CONSUME(k.CicsCommonOption, { LABEL: "name" });
    this._optionValue();
  }

  // cicsOption = word optionValue
  cicsOption(): void {
    this._oneOf("name", CICS_WORDS);
    this._optionValue();
  }

  // sqlStatement = EXEC SQL (hostVariable | SqlText)+ END-EXEC
  sqlStatement(): void {
    this.CONSUME(k.ExecSql);
    this.AT_LEAST_ONE(() =>
      this.OR([
        { ALT: () => this.SUBRULE(this.hostVariable, { LABEL: "variables" }) },
        { ALT: () => this.CONSUME(k.SqlText, { LABEL: "tokens" }) },
      ]),
    );
    this.CONSUME(t.EndExec);
  }

  // hostVariable = ":" SqlWord ("." SqlWord)*, with the outermost name first
  hostVariable(): void {
    this.CONSUME(k.HostColon);
    this.AT_LEAST_ONE_SEP({
      SEP: k.HostDot,
      DEF: () => this.CONSUME(k.SqlWord, { LABEL: "names" }),
    });
  }

  // optionValue = ("(" expression? ")")?
  private _optionValue(): void {
    this.OPTION(() => {
      this.CONSUME(t.OpenParen);
      this.OPTION1(() => this.SUBRULE(this.expression, { LABEL: "value" }));
      this.CONSUME(t.CloseParen);
    });
  }
}

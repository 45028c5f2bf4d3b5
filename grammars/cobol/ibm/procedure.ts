import type { TokenType } from "chevrotain";
import type { RuleLabels } from "../../../lib/index.js";
import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmConditions } from "./conditions.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` that gives the procedure division its parts. Later ones add statements. */
export class IbmProcedure extends IbmConditions {
  static override ruleLabels: RuleLabels = {
    statement: "a statement",
    block: "a statement",
    paragraph: "a paragraph",
    procedureSection: "a section",
  };

  // procedure = PROCEDURE DIVISION CallConvention? (using | chaining)? returning? "."
  //   declaratives? body procedureSection*
  override procedure(): void {
    this.CONSUME(p.ProcedureDivision);
    this.OPTION3(() => this.CONSUME(k.CallConvention, { LABEL: "convention" }));
    this.OPTION(() =>
      this.OR1([
        { ALT: () => this.SUBRULE(this.using) },
        { ALT: () => this.SUBRULE(this.chaining) },
      ]),
    );
    this.OPTION1(() => this.SUBRULE(this.returning));
    this.CONSUME(t.Period);
    this.OPTION2(() => this.SUBRULE(this.declaratives));
    this._body();
    this.MANY2(() => this.SUBRULE(this.procedureSection, { LABEL: "sections" }));
  }

  // chaining = CHAINING dataItem+, which get the arguments of GnuCOBOL's command line
  chaining(): void {
    this.CONSUME(k.Chaining);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.dataItem, { LABEL: "targets" }));
  }

  // declaratives = DECLARATIVES "." procedureSection* END DECLARATIVES "."
  declaratives(): void {
    this.CONSUME(k.Declaratives);
    this.CONSUME(t.Period);
    this.MANY(() => this.SUBRULE(this.procedureSection, { LABEL: "sections" }));
    this.CONSUME(k.EndDeclaratives);
    this.CONSUME1(t.Period);
  }

  // procedureSection = (Name | Integer) SECTION Integer? "." use? body
  procedureSection(): void {
    this._oneOf("name", [t.Name, t.Integer]);
    this.CONSUME(k.SectionWord);
    this.OPTION(() => this.CONSUME(t.Integer, { LABEL: "priority" }));
    this.CONSUME(t.Period);
    this.OPTION1(() => this.SUBRULE(this.use));
    this._body();
  }

  // paragraph = (Name | Integer) "." sentence*
  paragraph(): void {
    this._oneOf("name", [t.Name, t.Integer]);
    this.CONSUME(t.Period);
    this.MANY(() => this.SUBRULE(this.sentence, { LABEL: "sentences" }));
  }

  // sentence = statement* ("." | missingCopy | sqlInclude), where a paragraph may follow a member
  sentence(): void {
    this.MANY(() => this.SUBRULE(this.statement, { LABEL: "statements" }));
    this.OR([
      { ALT: () => this.CONSUME(t.Period) },
      { ALT: () => this.SUBRULE(this.missingCopy, { LABEL: "statements" }) },
      { ALT: () => this.SUBRULE(this.sqlInclude, { LABEL: "statements" }) },
    ]);
  }

  // block = statement+
  block(): void {
    this.AT_LEAST_ONE(() => this.SUBRULE(this.statement, { LABEL: "statements" }));
  }

  // statement = continueStatement | exec | missingCopy, and what each later layer adds
  statement(): void {
    this.ONE_OF(this.continueStatement, this.exec, this.missingCopy);
  }

  // continueStatement = CONTINUE (AFTER expression SECONDS)?
  continueStatement(): void {
    this.CONSUME(k.Continue);
    this.OPTION(() => {
      this.CONSUME(k.After);
      this.SUBRULE(this.expression, { LABEL: "delay" });
      this.CONSUME(k.Seconds);
    });
  }

  // sqlInclude = EXEC SQL INCLUDE SqlText+ END-EXEC, which the text of its member follows
  sqlInclude(): void {
    this.CONSUME(k.ExecSqlInclude);
    this.AT_LEAST_ONE(() => this.CONSUME(k.SqlText, { LABEL: "member" }));
    this.CONSUME(t.EndExec);
  }

  // use = USE GLOBAL? (useAfterError | useForDebugging | useBeforeReporting) "."
  use(): void {
    this.CONSUME(k.Use);
    this.OPTION(() => this.CONSUME(t.Scope, { LABEL: "global" }));
    this.OR(
      [this.useAfterError, this.useForDebugging, this.useBeforeReporting].map((rule) => ({
        ALT: () => this.SUBRULE(rule, { LABEL: "event" }),
      })),
    );
    this.CONSUME(t.Period);
  }

  // useAfterError = AFTER? STANDARD? (ERROR | EXCEPTION) PROCEDURE? ON? (OpenMode | fileName+)
  useAfterError(): void {
    this._optional(k.After);
    this._optional(k.Standard, 1);
    this._oneOf("error", [k.ErrorWord, k.OnException]);
    this._optional(k.Procedure, 2);
    this._optional(t.On, 3);
    this.OR([
      { ALT: () => this.CONSUME(k.OpenMode, { LABEL: "mode" }) },
      { ALT: () => this.AT_LEAST_ONE(() => this.SUBRULE(this.fileName, { LABEL: "files" })) },
    ]);
  }

  // useForDebugging = FOR? DEBUGGING ON? (ALL PROCEDURES | (ALL REFERENCES OF?)? watched)+
  useForDebugging(): void {
    this.CONSUME(k.ForDebugging);
    this._optional(t.On);
    this.AT_LEAST_ONE(() =>
      this.OR([
        { ALT: () => this.CONSUME(k.AllProcedures) },
        {
          ALT: () => {
            this.OPTION(() => this._oneOf("all", [k.AllReferences, t.All]));
            this.SUBRULE(this.watched, { LABEL: "names" });
          },
        },
      ]),
    );
  }

  // watched = (Name | Integer) (OF (Name | Integer))*, which is a procedure, a file or an item
  watched(): void {
    this.AT_LEAST_ONE_SEP({ SEP: t.Of, DEF: () => this._oneOf("names", [t.Name, t.Integer]) });
  }

  // useBeforeReporting = BEFORE REPORTING dataItem
  useBeforeReporting(): void {
    this.CONSUME(k.Before);
    this.CONSUME(k.Reporting);
    this.SUBRULE(this.dataItem, { LABEL: "group" });
  }

  /**
   * A phrase such as ON SIZE ERROR and its NOT phrase, each optional and in either order. Their
   * blocks are in the fields `failure` and `success`.
   */
  protected _outcomes(on: TokenType, not: TokenType, round = 0): void {
    const phrase = (index: number, type: TokenType): void => {
      this.consume(index, type);
      this.subrule(index, this.block, { LABEL: type === on ? "failure" : "success" });
    };
    const inOrder = (index: number, first: TokenType, second: TokenType) => (): void => {
      phrase(index, first);
      this.option(index + 1, () => phrase(index + 1, second));
    };
    const index = 40 + 4 * round;
    this.or(index, [{ ALT: inOrder(index, on, not) }, { ALT: inOrder(index + 2, not, on) }]);
  }

  /** The end of a statement that can fail: its `_outcomes`, if any, and its scope terminator, if any. */
  protected _ending(on: TokenType, not: TokenType, terminator: TokenType): void {
    this.OPTION8(() => this._outcomes(on, not));
    this.OPTION9(() => this.CONSUME(terminator));
  }

  // body = sentence* paragraph*
  private _body(): void {
    this.MANY(() => this.SUBRULE(this.sentence, { LABEL: "sentences" }));
    this.MANY1(() => this.SUBRULE(this.paragraph, { LABEL: "paragraphs" }));
  }
}

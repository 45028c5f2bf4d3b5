import * as t from "../tokens.js";
import { IbmCalling } from "./calling.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements branch and loop. */
export class IbmControl extends IbmCalling {
  override statement(): void {
    this.ONE_OF(
      this.ifStatement,
      this.evaluateStatement,
      this.performStatement,
      this.goToStatement,
      this.alterStatement,
      this.exitStatement,
      super.statement,
    );
  }

  // ifStatement = IF condition THEN? (block else? | else) END-IF?
  // else = ELSE block
  ifStatement(): void {
    const otherwise = (round: number): void => {
      this.consume(round, k.Else);
      this.subrule(round, this.block, { LABEL: "alternative" });
    };
    this.CONSUME(k.If);
    this.SUBRULE(this.condition);
    this._optional(k.Then);
    this.OR([
      {
        ALT: () => {
          this.SUBRULE(this.block, { LABEL: "consequent" });
          this.OPTION(() => otherwise(1));
        },
      },
      { ALT: () => otherwise(2) },
    ]);
    this._optional(k.EndIf, 1);
  }

  // evaluateStatement = EVALUATE subject (ALSO subject)* evaluateCase+ (WHEN OTHER block?)? END-EVALUATE?
  evaluateStatement(): void {
    this.CONSUME(k.Evaluate);
    this.AT_LEAST_ONE_SEP({
      SEP: k.Also,
      DEF: () =>
        this.OR([
          { ALT: () => this.SUBRULE(this.truth, { LABEL: "subjects" }) },
          { ALT: () => this.SUBRULE(this.condition, { LABEL: "subjects" }) },
        ]),
    });
    this.AT_LEAST_ONE(() => this.SUBRULE(this.evaluateCase, { LABEL: "cases" }));
    this.OPTION(() => {
      this.CONSUME(k.WhenOther);
      this.OPTION1(() => this.SUBRULE(this.block, { LABEL: "other" }));
    });
    this._optional(k.EndEvaluate);
  }

  // evaluateCase = WHEN selection (ALSO selection)* block?, which without a block shares the next one's
  evaluateCase(): void {
    this.CONSUME(t.When);
    this.AT_LEAST_ONE_SEP({
      SEP: k.Also,
      DEF: () => this.SUBRULE(this.selection, { LABEL: "objects" }),
    });
    this.OPTION(() => this.SUBRULE(this.block));
  }

  // selection = ANY | truth | NOT? (NUMERIC | POSITIVE ...) | condition (THROUGH expression)?
  selection(): void {
    this.OR([
      { ALT: () => this.CONSUME(k.Any) },
      { ALT: () => this.SUBRULE(this.truth, { LABEL: "value" }) },
      {
        ALT: () => {
          this._optional(t.Is);
          this._optional(k.Not, 1);
          this._oneOf("test", [k.ClassWord, k.SignWord]);
        },
      },
      {
        ALT: () => {
          this.SUBRULE(this.condition, { LABEL: "value" });
          this.OPTION(() => {
            this.CONSUME(t.Through);
            this.SUBRULE(this.expression, { LABEL: "through" });
          });
        },
      },
    ]);
  }

  // truth = TRUE | FALSE
  truth(): void {
    this._oneOf("value", [k.True, t.False]);
  }

  // performStatement = PERFORM (repetition? block? END-PERFORM | procedureRange repetition?)
  performStatement(): void {
    this.CONSUME(k.Perform);
    this.OR([
      {
        ALT: () => {
          this.SUBRULE(this.procedureRange, { LABEL: "range" });
          this.OPTION(() => this.SUBRULE(this.repetition));
        },
      },
      {
        ALT: () => {
          this.OPTION1(() => this.SUBRULE1(this.repetition));
          this.OPTION2(() => this.SUBRULE(this.block));
          this.CONSUME(k.EndPerform);
        },
      },
    ]);
  }

  // repetition = timesLoop | untilLoop | varyingLoop | endlessLoop
  repetition(): void {
    this.ONE_OF(this.timesLoop, this.untilLoop, this.varyingLoop, this.endlessLoop);
  }

  // timesLoop = operand TIMES
  timesLoop(): void {
    this.SUBRULE(this.operand, { LABEL: "count" });
    this.CONSUME(t.Times);
  }

  // untilLoop = test? UNTIL condition
  untilLoop(): void {
    this._test();
    this.CONSUME(k.Until);
    this.SUBRULE(this.condition);
  }

  // varyingLoop = test? VARYING variation (AFTER variation)*
  varyingLoop(): void {
    this._test();
    this.CONSUME(k.Varying);
    this.AT_LEAST_ONE_SEP({
      SEP: k.After,
      DEF: () => this.SUBRULE(this.variation, { LABEL: "variations" }),
    });
  }

  // variation = dataItem FROM expression (BY expression)? UNTIL condition
  variation(): void {
    this.SUBRULE(this.dataItem, { LABEL: "counter" });
    this.CONSUME(k.From);
    this.SUBRULE(this.expression, { LABEL: "from" });
    this.OPTION(() => {
      this.CONSUME(t.By);
      this.SUBRULE1(this.expression, { LABEL: "by" });
    });
    this.CONSUME(k.Until);
    this.SUBRULE(this.condition);
  }

  // endlessLoop = UNTIL EXIT | FOREVER
  endlessLoop(): void {
    this._oneOf("words", [k.UntilExit, k.Forever]);
  }

  // goToStatement = GO TO? (procedureName | procedureName+ DEPENDING ON? dataItem)?
  goToStatement(): void {
    this.CONSUME(k.GoTo);
    this.OPTION(() => {
      this.SUBRULE(this.procedureName, { LABEL: "targets" });
      this.OPTION1(() => {
        this.MANY(() => this.SUBRULE1(this.procedureName, { LABEL: "targets" }));
        this.CONSUME(t.Depending);
        this._optional(t.On);
        this.SUBRULE(this.dataItem, { LABEL: "selector" });
      });
    });
  }

  // alterStatement = ALTER (procedureName TO (PROCEED TO)? procedureName)+
  alterStatement(): void {
    this.CONSUME(k.Alter);
    this.AT_LEAST_ONE(() => {
      this.SUBRULE(this.procedureName, { LABEL: "paragraphs" });
      this.CONSUME(t.To);
      this._optional(k.ProceedTo);
      this.SUBRULE1(this.procedureName, { LABEL: "targets" });
    });
  }

  // exitStatement = EXIT | EXIT (PARAGRAPH | SECTION | PERFORM CYCLE? | METHOD) | NEXT SENTENCE
  exitStatement(): void {
    this._oneOf("words", [k.Exit, k.ExitFrom, k.NextSentence]);
  }

  // test = WITH? TEST (BEFORE | AFTER)
  private _test(): void {
    this.OPTION(() => {
      this.CONSUME(k.WithTest);
      this._oneOf("test", [k.Before, k.After]);
    });
  }
}

import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmExec } from "./exec.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements enter and leave programs. */
export class IbmCalling extends IbmExec {
  override statement(): void {
    this.ONE_OF(
      this.callStatement,
      this.invokeStatement,
      this.cancelStatement,
      this.entryStatement,
      this.gobackStatement,
      this.stopStatement,
      this.directiveStatement,
      super.statement,
    );
  }

  // callStatement = call (ON? OVERFLOW block | outcomes(ON EXCEPTION))? END-CALL?
  callStatement(): void {
    this.SUBRULE(this.call);
    this.OPTION(() =>
      this.OR([
        { ALT: () => this._outcomes(k.OnException, k.NotOnException) },
        {
          ALT: () => {
            this.CONSUME(k.OnOverflow);
            this.SUBRULE(this.block, { LABEL: "failure" });
          },
        },
      ]),
    );
    this._optional(k.EndCall);
  }

  // invokeStatement = INVOKE (SELF | SUPER | dataItem) operand using? returning? ending
  invokeStatement(): void {
    this.CONSUME(k.Invoke);
    this.OR([
      { ALT: () => this.CONSUME(k.Self) },
      { ALT: () => this.SUBRULE(this.dataItem, { LABEL: "object" }) },
    ]);
    this.SUBRULE(this.operand, { LABEL: "method" });
    this.OPTION(() => this.SUBRULE(this.using));
    this.OPTION1(() => this.SUBRULE(this.returning));
    this._ending(k.OnException, k.NotOnException, k.EndInvoke);
  }

  // cancelStatement = CANCEL operand+
  cancelStatement(): void {
    this.CONSUME(k.Cancel);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.operand, { LABEL: "programs" }));
  }

  // entryStatement = ENTRY Literal using?
  entryStatement(): void {
    this.CONSUME(k.Entry);
    this.CONSUME(t.Literal, { LABEL: "name" });
    this.OPTION(() => this.SUBRULE(this.using));
  }

  // gobackStatement = (GOBACK | EXIT PROGRAM) (RETURNING operand)?
  //   | STOP RUN (WITH? (NORMAL | ERROR) STATUS?)? (RETURNING? operand)?
  gobackStatement(): void {
    this.OR([
      {
        ALT: () => {
          this._oneOf("verb", [k.Goback, k.ExitProgram]);
          this.OPTION(() => {
            this.CONSUME(p.Returning);
            this.SUBRULE(this.operand, { LABEL: "status" });
          });
        },
      },
      {
        ALT: () => {
          this.CONSUME(k.StopRun, { LABEL: "verb" });
          this.OPTION1(() => {
            this._optional(p.Returning);
            this.SUBRULE1(this.operand, { LABEL: "status" });
          });
        },
      },
    ]);
  }

  // stopStatement = STOP operand
  stopStatement(): void {
    this.CONSUME(k.Stop);
    this.SUBRULE(this.operand, { LABEL: "message" });
  }

  // directiveStatement = SERVICE LABEL | SERVICE RELOAD dataItem | READY TRACE | ENTER Name Name?
  //   | SET LAST EXCEPTION TO OFF
  directiveStatement(): void {
    this.OR([
      { ALT: () => this._oneOf("verb", [k.ServiceLabel, k.Trace, k.ResetException]) },
      {
        ALT: () => {
          this.CONSUME(k.ServiceReload, { LABEL: "verb" });
          this.SUBRULE(this.dataItem, { LABEL: "item" });
        },
      },
      {
        ALT: () => {
          this.CONSUME(k.Enter, { LABEL: "verb" });
          this.CONSUME(t.Name, { LABEL: "language" });
          this.OPTION(() => this.CONSUME1(t.Name, { LABEL: "routine" }));
        },
      },
    ]);
  }
}

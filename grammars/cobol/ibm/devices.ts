import * as t from "../tokens.js";
import { IbmSorting } from "./sorting.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` for the console, and for COBOL 85's reports and message queues. */
export class IbmDevices extends IbmSorting {
  override statement(): void {
    this.ONE_OF(
      this.displayStatement,
      this.acceptStatement,
      this.exhibitStatement,
      this.reportStatement,
      this.suppressStatement,
      this.enableStatement,
      this.receiveStatement,
      this.sendStatement,
      this.purgeStatement,
      super.statement,
    );
  }

  // displayStatement = DISPLAY operand+ screenPhrase* (UPON device)? (WITH? NO ADVANCING)?
  //   vendorOutcomes END-DISPLAY?
  displayStatement(): void {
    this.CONSUME(k.Display);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.operand, { LABEL: "values" }));
    this.MANY(() => this.SUBRULE(this.screenPhrase, { LABEL: "screenPhrases" }));
    this._optional(k.NoAdvancing);
    this.OPTION(() => {
      this.CONSUME(k.Upon);
      this.SUBRULE(this.device);
      this._optional(k.NoAdvancing, 1);
    });
    this._vendorOutcomes();
    this._optional(k.EndDisplay, 2);
  }

  // acceptStatement = ACCEPT dataItem (FROM (Clock | ENVIRONMENT operand | device KEY?) | MESSAGE? COUNT)?
  //   screenPhrase* vendorOutcomes END-ACCEPT?
  acceptStatement(): void {
    this.CONSUME(k.Accept);
    this.SUBRULE(this.dataItem, { LABEL: "target" });
    this.OPTION(() =>
      this.OR([
        {
          ALT: () => {
            this.CONSUME(k.From);
            this.OR1([
              { ALT: () => this.CONSUME(k.Clock, { LABEL: "clock" }) },
              {
                ALT: () => {
                  this.CONSUME(k.Environment);
                  this.SUBRULE(this.operand, { LABEL: "variable" });
                },
              },
              {
                ALT: () => {
                  this.SUBRULE(this.device);
                  this._optional(t.Key, 1);
                },
              },
            ]);
          },
        },
        { ALT: () => this._oneOf("count", [k.MessageCount, k.Count]) },
      ]),
    );
    this.MANY(() => this.SUBRULE(this.screenPhrase, { LABEL: "screenPhrases" }));
    this._vendorOutcomes();
    this._optional(k.EndAccept);
  }

  // screenPhrase = (screenWord+ (KEY IN)? (screenValue | ScreenMode) | ScreenMode) screenValue*, from GnuCOBOL
  // screenWord = AT | LINE | COLUMN | POSITION | NUMBER | CONTROL | SIZE | WITH
  // screenValue = IS? expression, where an attribute such as HIGHLIGHT is a name
  screenPhrase(): void {
    const value = (round: number): void => {
      this._optional(t.Is, round);
      this.subrule(round, this.expression, { LABEL: "values" });
    };
    this.OR([
      {
        ALT: () => {
          this.AT_LEAST_ONE(() => this._oneOf("words", [k.ScreenWord, k.Lines, k.Size, k.With]));
          this.OPTION9(() => {
            this.CONSUME(t.Key, { LABEL: "words" });
            this.CONSUME(t.Of, { LABEL: "words" });
          });
          this.OR1([
            { ALT: () => value(0) },
            { ALT: () => this.CONSUME(k.ScreenMode, { LABEL: "words" }) },
          ]);
        },
      },
      { ALT: () => this.CONSUME1(k.ScreenMode, { LABEL: "words" }) },
    ]);
    this.MANY(() => value(1));
  }

  // device = Name, which is one of the system's, such as SYSOUT, or a mnemonic name
  device(): void {
    this.CONSUME(t.Name, { LABEL: "name" });
  }

  // exhibitStatement = EXHIBIT CHANGED? NAMED? operand+, from OS/VS COBOL
  exhibitStatement(): void {
    this.CONSUME(k.Exhibit);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.operand, { LABEL: "values" }));
  }

  // reportStatement = (INITIATE | GENERATE | TERMINATE) reference+
  reportStatement(): void {
    this._oneOf("verb", [k.Initiate, k.Generate, k.Terminate]);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.reference, { LABEL: "reports" }));
  }

  // suppressStatement = SUPPRESS PRINTING?
  suppressStatement(): void {
    this.CONSUME(k.Suppress);
    this._optional(k.Printing);
  }

  // enableStatement = (ENABLE | DISABLE) (INPUT | I-O | OUTPUT) TERMINAL? reference (WITH? KEY operand)?
  enableStatement(): void {
    this._oneOf("verb", [k.Enable, k.Disable]);
    this.CONSUME(k.OpenMode, { LABEL: "mode" });
    this._optional(k.Terminal);
    this.SUBRULE(this.reference, { LABEL: "queue" });
    this.OPTION(() => {
      this._optional(k.With, 1);
      this.CONSUME(t.Key);
      this.SUBRULE(this.operand, { LABEL: "key" });
    });
  }

  // receiveStatement = RECEIVE reference (MESSAGE | SEGMENT) INTO dataItem ending
  receiveStatement(): void {
    this.CONSUME(k.Receive);
    this.SUBRULE(this.reference, { LABEL: "queue" });
    this.CONSUME(k.MessagePart, { LABEL: "part" });
    this.CONSUME(k.Into);
    this.SUBRULE(this.dataItem, { LABEL: "into" });
    this._ending(k.NoData, k.WithData, k.EndReceive);
  }

  // sendStatement = SEND reference (FROM dataItem)? (WITH? (EMI | ESI | EGI | dataItem))? advancing?
  //   (REPLACING LINE?)?
  sendStatement(): void {
    this.CONSUME(k.Send);
    this.SUBRULE(this.reference, { LABEL: "queue" });
    this.OPTION(() => {
      this.CONSUME(k.From);
      this.SUBRULE(this.dataItem, { LABEL: "from" });
    });
    this.OPTION1(() => {
      this._optional(k.With);
      this.OR([
        { ALT: () => this.CONSUME(k.EndIndicator) },
        { ALT: () => this.SUBRULE1(this.dataItem, { LABEL: "indicator" }) },
      ]);
    });
    this.OPTION2(() => this.SUBRULE(this.advancing));
    this.OPTION3(() => {
      this.CONSUME(k.Replacing);
      this._optional(k.Lines, 1);
    });
  }

  // purgeStatement = PURGE reference
  purgeStatement(): void {
    this.CONSUME(k.Purge);
    this.SUBRULE(this.reference, { LABEL: "queue" });
  }

  /** GnuCOBOL adds these phrases. A lone NOT ON EXCEPTION belongs to a statement around this one. */
  private _vendorOutcomes(): void {
    this.OPTION8(() => {
      this.CONSUME(k.OnException);
      this.SUBRULE8(this.block, { LABEL: "failure" });
      this.OPTION9(() => {
        this.CONSUME(k.NotOnException);
        this.SUBRULE9(this.block, { LABEL: "success" });
      });
    });
  }
}

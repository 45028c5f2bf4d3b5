import * as t from "../tokens.js";
import { IbmStrings } from "./strings.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements work on files and their records. */
export class IbmFiles extends IbmStrings {
  override statement(): void {
    this.ONE_OF(
      this.openStatement,
      this.closeStatement,
      this.readStatement,
      this.writeStatement,
      this.rewriteStatement,
      this.deleteStatement,
      this.startStatement,
      this.unlockStatement,
      this.transactionStatement,
      super.statement,
    );
  }

  // openStatement = OPEN opening+
  openStatement(): void {
    this.CONSUME(k.Open);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.opening, { LABEL: "openings" }));
  }

  // opening = (INPUT | OUTPUT | I-O | EXTEND) (fileName (REVERSED | WITH? NO REWIND | WITH? LOCK)?)+
  opening(): void {
    this.CONSUME(k.OpenMode, { LABEL: "mode" });
    this.AT_LEAST_ONE(() => {
      this.SUBRULE(this.fileName, { LABEL: "files" });
      this.OPTION(() => this._oneOf("options", [k.Reversed, k.NoRewind, k.Lock]));
    });
  }

  // closeStatement = CLOSE closing+
  closeStatement(): void {
    this.CONSUME(k.Close);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.closing, { LABEL: "closings" }));
  }

  // closing = fileName (REEL | UNIT)? (FOR? REMOVAL | WITH? NO REWIND | WITH? LOCK)?
  closing(): void {
    this.SUBRULE(this.fileName, { LABEL: "file" });
    this._optional(k.Reel);
    this.OPTION(() => this._oneOf("option", [k.ForRemoval, k.NoRewind, k.Lock]));
  }

  // readStatement = READ fileName (NEXT | PREVIOUS)? RECORD? into? (WITH? LOCK)? (KEY IS? dataItem)?
  //   (outcomes(AT END) | outcomes(INVALID KEY))? END-READ?
  readStatement(): void {
    this.CONSUME(k.Read);
    this.SUBRULE(this.fileName, { LABEL: "file" });
    this.OPTION(() => this._oneOf("direction", [k.Next, k.Previous]));
    this._optional(k.RecordWord);
    this._into();
    this._optional(k.Lock, 1);
    this.OPTION1(() => {
      this.CONSUME(t.Key);
      this._optional(t.Is, 2);
      this.SUBRULE(this.dataItem, { LABEL: "key" });
    });
    this.OPTION2(() =>
      this.OR([
        { ALT: () => this._outcomes(k.AtEnd, k.NotAtEnd) },
        { ALT: () => this._outcomes(k.InvalidKey, k.NotInvalidKey, 1) },
      ]),
    );
    this._optional(k.EndRead, 3);
  }

  // writeStatement = WRITE record advancing? (WITH? LOCK)?
  //   (outcomes(AT END-OF-PAGE) | outcomes(INVALID KEY))? END-WRITE?
  writeStatement(): void {
    this.CONSUME(k.Write);
    this._record();
    this.OPTION(() => this.SUBRULE(this.advancing));
    this._optional(k.Lock);
    this.OPTION1(() =>
      this.OR([
        { ALT: () => this._outcomes(k.AtEndOfPage, k.NotAtEndOfPage) },
        { ALT: () => this._outcomes(k.InvalidKey, k.NotInvalidKey, 1) },
      ]),
    );
    this._optional(k.EndWrite, 1);
  }

  // advancing = (BEFORE | AFTER) ADVANCING? (PAGE | operand LINES?)
  advancing(): void {
    this._oneOf("when", [k.Before, k.After]);
    this._optional(k.Advancing);
    this.OR([
      { ALT: () => this.CONSUME(k.Page) },
      {
        ALT: () => {
          this.SUBRULE(this.operand, { LABEL: "distance" });
          this._optional(k.Lines, 1);
        },
      },
    ]);
  }

  // rewriteStatement = REWRITE record (WITH? LOCK)? ending
  rewriteStatement(): void {
    this.CONSUME(k.Rewrite);
    this._record();
    this._optional(k.Lock);
    this._ending(k.InvalidKey, k.NotInvalidKey, k.EndRewrite);
  }

  // deleteStatement = DELETE (fileName RECORD? | FILE fileName+) ending
  deleteStatement(): void {
    this.CONSUME(k.Delete);
    this.OR([
      {
        ALT: () => {
          this.SUBRULE(this.fileName, { LABEL: "files" });
          this._optional(k.RecordWord);
        },
      },
      {
        ALT: () => {
          this.CONSUME(k.FileWord);
          this.AT_LEAST_ONE(() => this.SUBRULE1(this.fileName, { LABEL: "files" }));
        },
      },
    ]);
    this._ending(k.InvalidKey, k.NotInvalidKey, k.EndDelete);
  }

  // startStatement = START fileName (FIRST | LAST)? (KEY IS? NOT? Comparator dataItem)? ending
  startStatement(): void {
    this.CONSUME(k.Start);
    this.SUBRULE(this.fileName, { LABEL: "file" });
    this.OPTION2(() => this._oneOf("end", [k.First, k.Last]));
    this.OPTION(() => {
      this.CONSUME(t.Key);
      this._optional(t.Is);
      this.OPTION1(() => this.CONSUME(k.Negation, { LABEL: "not" }));
      this.CONSUME(k.Comparator, { LABEL: "operator" });
      this.SUBRULE(this.dataItem, { LABEL: "key" });
    });
    this._ending(k.InvalidKey, k.NotInvalidKey, k.EndStart);
  }

  // unlockStatement = UNLOCK fileName RECORD?, from GnuCOBOL
  unlockStatement(): void {
    this.CONSUME(k.Unlock);
    this.SUBRULE(this.fileName, { LABEL: "file" });
    this._optional(k.RecordWord);
  }

  // transactionStatement = COMMIT | ROLLBACK, from GnuCOBOL
  transactionStatement(): void {
    this.CONSUME(k.Transaction, { LABEL: "verb" });
  }

  // into = INTO dataItem
  protected _into(): void {
    this.OPTION7(() => {
      this.CONSUME(k.Into);
      this.SUBRULE7(this.dataItem, { LABEL: "into" });
    });
  }

  // record = dataItem (FROM operand)?
  protected _record(): void {
    this.SUBRULE7(this.dataItem, { LABEL: "record" });
    this.OPTION7(() => {
      this.CONSUME(k.From);
      this.SUBRULE7(this.operand, { LABEL: "from" });
    });
  }
}

import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmFiles } from "./files.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements sort and search. */
export class IbmSorting extends IbmFiles {
  override statement(): void {
    this.ONE_OF(
      this.sortStatement,
      this.mergeStatement,
      this.releaseStatement,
      this.returnStatement,
      this.searchStatement,
      super.statement,
    );
  }

  // sortStatement = SORT dataItem sortKey* (WITH? DUPLICATES)? sequence? (input output)?
  // The subject is a file, or without input and output a table.
  sortStatement(): void {
    this.CONSUME(k.Sort);
    this.SUBRULE(this.dataItem, { LABEL: "subject" });
    this.MANY(() => this.SUBRULE(this.sortKey, { LABEL: "keys" }));
    this._optional(k.Duplicates);
    this._sequence();
    this.OPTION(() => {
      this.OR([
        { ALT: () => this._using() },
        {
          ALT: () => {
            this.CONSUME(k.InputProcedure);
            this._optional(t.Is, 1);
            this.SUBRULE(this.procedureRange, { LABEL: "inputProcedure" });
          },
        },
      ]);
      this._output();
    });
  }

  // mergeStatement = MERGE fileName sortKey+ sequence? USING fileName+ output
  mergeStatement(): void {
    this.CONSUME(k.Merge);
    this.SUBRULE(this.fileName, { LABEL: "file" });
    this.AT_LEAST_ONE(() => this.SUBRULE(this.sortKey, { LABEL: "keys" }));
    this._sequence();
    this._using();
    this._output();
  }

  // sortKey = ON? (ASCENDING | DESCENDING) KEY? IS? dataItem*
  sortKey(): void {
    this._optional(t.On);
    this.CONSUME(t.Order, { LABEL: "order" });
    this._optional(t.Key, 1);
    this._optional(t.Is, 2);
    this.MANY(() => this.SUBRULE(this.dataItem, { LABEL: "items" }));
  }

  // releaseStatement = RELEASE record
  releaseStatement(): void {
    this.CONSUME(k.Release);
    this._record();
  }

  // returnStatement = RETURN fileName RECORD? into? outcomes(AT END) END-RETURN?
  returnStatement(): void {
    this.CONSUME(k.Return);
    this.SUBRULE(this.fileName, { LABEL: "file" });
    this._optional(k.RecordWord);
    this._into();
    this._outcomes(k.AtEnd, k.NotAtEnd);
    this._optional(k.EndReturn, 1);
  }

  // searchStatement = SEARCH ALL? dataItem (VARYING dataItem)? (AT? END block)? searchCase+ END-SEARCH?
  searchStatement(): void {
    this.CONSUME(k.Search);
    this._optional(t.All);
    this.SUBRULE(this.dataItem, { LABEL: "table" });
    this.OPTION(() => {
      this.CONSUME(k.Varying);
      this.SUBRULE1(this.dataItem, { LABEL: "counter" });
    });
    this.OPTION1(() => {
      this.CONSUME(k.AtEnd);
      this.SUBRULE(this.block, { LABEL: "failure" });
    });
    this.AT_LEAST_ONE(() => this.SUBRULE(this.searchCase, { LABEL: "cases" }));
    this._optional(k.EndSearch, 1);
  }

  // searchCase = WHEN condition block?
  searchCase(): void {
    this.CONSUME(t.When);
    this.SUBRULE(this.condition);
    this.OPTION(() => this.SUBRULE(this.block));
  }

  // sequence = COLLATING? SEQUENCE IS? reference
  private _sequence(): void {
    this.OPTION6(() => {
      this.CONSUME(k.Sequence);
      this._optional(t.Is, 6);
      this.SUBRULE(this.reference, { LABEL: "alphabet" });
    });
  }

  private _using(): void {
    this.CONSUME(p.Using);
    this.AT_LEAST_ONE6(() => this.SUBRULE6(this.fileName, { LABEL: "inputs" }));
  }

  // output = GIVING fileName+ | OUTPUT PROCEDURE IS? procedureRange
  private _output(): void {
    this.OR7([
      {
        ALT: () => {
          this.CONSUME(k.Giving);
          this.AT_LEAST_ONE7(() => this.SUBRULE7(this.fileName, { LABEL: "outputs" }));
        },
      },
      {
        ALT: () => {
          this.CONSUME(k.OutputProcedure);
          this._optional(t.Is, 7);
          this.SUBRULE7(this.procedureRange, { LABEL: "outputProcedure" });
        },
      },
    ]);
  }
}

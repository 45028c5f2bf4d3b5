import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmDevices } from "./devices.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements write and read XML and JSON. */
export class IbmMarkup extends IbmDevices {
  override statement(): void {
    this.ONE_OF(
      this.xmlGenerateStatement,
      this.xmlParseStatement,
      this.jsonGenerateStatement,
      this.jsonParseStatement,
      super.statement,
    );
  }

  // xmlGenerateStatement = XML GENERATE generation (encoding | xmlOption | namespace | naming |
  //   typing | suppression)* ending
  xmlGenerateStatement(): void {
    this.CONSUME(k.XmlGenerate);
    this._generation();
    // prettier-ignore
    this._phrases(
      this.encoding, this.xmlOption, this.namespace, this.naming, this.typing, this.suppression,
    );
    this._ending(k.OnException, k.NotOnException, k.EndXml);
  }

  // xmlParseStatement = XML PARSE dataItem encoding? (RETURNING NATIONAL)? validation?
  //   PROCESSING PROCEDURE IS? procedureRange ending
  xmlParseStatement(): void {
    this.CONSUME(k.XmlParse);
    this.SUBRULE(this.dataItem, { LABEL: "document" });
    this.OPTION(() => this.SUBRULE(this.encoding));
    this.OPTION1(() => {
      this.CONSUME(p.Returning);
      this.CONSUME(k.National);
    });
    this.OPTION2(() => this.SUBRULE(this.validation));
    this.CONSUME(k.ProcessingProcedure);
    this._optional(t.Is);
    this.SUBRULE(this.procedureRange, { LABEL: "handler" });
    this._ending(k.OnException, k.NotOnException, k.EndXml);
  }

  // jsonGenerateStatement = JSON GENERATE generation (indicating | encoding | naming | suppression |
  //   converting)* ending
  jsonGenerateStatement(): void {
    this.CONSUME(k.JsonGenerate);
    this._generation();
    this._phrases(this.indicating, this.encoding, this.naming, this.suppression, this.converting);
    this._ending(k.OnException, k.NotOnException, k.EndJson);
  }

  // jsonParseStatement = JSON PARSE dataItem INTO dataItem (WITH? DETAIL)? (ignoring | indicating |
  //   encoding | naming | suppression | converting)* ending
  jsonParseStatement(): void {
    this.CONSUME(k.JsonParse);
    this.SUBRULE(this.dataItem, { LABEL: "document" });
    this.CONSUME(k.Into);
    this.SUBRULE1(this.dataItem, { LABEL: "into" });
    this.OPTION(() => {
      this._optional(k.With);
      this.CONSUME(k.Detail);
    });
    // prettier-ignore
    this._phrases(
      this.ignoring, this.indicating, this.encoding, this.naming, this.suppression, this.converting,
    );
    this._ending(k.OnException, k.NotOnException, k.EndJson);
  }

  // encoding = WITH? ENCODING (FROM CODEPAGE | operand)
  encoding(): void {
    this._optional(k.With);
    this.CONSUME(k.Encoding);
    this.OR([
      { ALT: () => this.CONSUME(k.FromCodepage) },
      { ALT: () => this.SUBRULE(this.operand, { LABEL: "codePage" }) },
    ]);
  }

  // xmlOption = WITH? (XML-DECLARATION | ATTRIBUTES)
  xmlOption(): void {
    this._optional(k.With);
    this.CONSUME(k.Attributes, { LABEL: "name" });
  }

  // namespace = (NAMESPACE | NAMESPACE-PREFIX) IS? operand
  namespace(): void {
    this.CONSUME(k.Namespace, { LABEL: "part" });
    this._optional(t.Is);
    this.SUBRULE(this.operand, { LABEL: "value" });
  }

  // validation = VALIDATING WITH? FILE? dataItem
  validation(): void {
    this.CONSUME(k.Validating);
    this._optional(k.With);
    this._optional(k.FileWord, 1);
    this.SUBRULE(this.dataItem, { LABEL: "schema" });
  }

  // naming = NAME OF? (dataItem IS? (Literal | OMITTED))+
  naming(): void {
    this.CONSUME(k.NameWord);
    this._pairs(() => this._oneOf("names", [t.Literal, k.Omitted]));
  }

  // typing = TYPE OF? (dataItem IS? (ATTRIBUTE | ELEMENT | CONTENT))+
  typing(): void {
    this.CONSUME(k.Type);
    this._pairs(() => this._oneOf("kinds", [k.NodeKind, p.Passing]));
  }

  // suppression = SUPPRESS suppressed+
  suppression(): void {
    this.CONSUME(k.Suppress);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.suppressed, { LABEL: "parts" }));
  }

  // suppressed = dataItem when? | (EVERY (NUMERIC | NONNUMERIC | ATTRIBUTE | ELEMENT | CONTENT)*)? when
  // when = WHEN Figurative (OR? Figurative)*
  suppressed(): void {
    const when = (round: number): void => {
      this.consume(round, t.When);
      this.atLeastOne(round, () => {
        this._optional(k.Or, round);
        this.consume(round, t.Figurative, { LABEL: "values" });
      });
    };
    this.OR([
      {
        ALT: () => {
          this.SUBRULE(this.dataItem, { LABEL: "item" });
          this.OPTION(() => when(0));
        },
      },
      {
        ALT: () => {
          this.OPTION1(() => {
            this.CONSUME(k.Every);
            this.MANY(() => this._oneOf("kinds", [k.ClassWord, k.NodeKind, p.Passing]));
          });
          when(1);
        },
      },
    ]);
  }

  // ignoring = IGNORING JSON? NULL FOR (ALL | dataItem) (ALSO ...)*
  ignoring(): void {
    this.CONSUME(k.Ignoring);
    this._each(() => {
      this._optional(k.Json);
      this.CONSUME(t.Figurative);
      this.CONSUME(k.For);
      this.OR([
        { ALT: () => this.CONSUME(t.All) },
        { ALT: () => this.SUBRULE(this.dataItem, { LABEL: "items" }) },
      ]);
    });
  }

  // indicating = INDICATING dataItem IS? meaning (ALSO ...)*
  indicating(): void {
    this.CONSUME(k.Indicating);
    this._each(() => {
      this.SUBRULE(this.dataItem, { LABEL: "items" });
      this._optional(t.Is);
      this.SUBRULE(this.meaning, { LABEL: "meanings" });
    });
  }

  // converting = CONVERTING dataItem (TO | FROM) meaning (ALSO ...)*
  converting(): void {
    this.CONSUME(k.Converting);
    this._each(() => {
      this.SUBRULE(this.dataItem, { LABEL: "items" });
      this.OPTION(() => this._oneOf("directions", [t.To, k.From]));
      this.SUBRULE(this.meaning, { LABEL: "meanings" });
    });
  }

  // meaning = JSON? (BOOLEAN | NULL) USING? operand (AND? operand)? (IN dataItem)?
  meaning(): void {
    this._optional(k.Json);
    this._oneOf("kind", [k.NodeKind, t.Figurative]);
    this._optional(p.Using, 1);
    this.SUBRULE(this.operand, { LABEL: "values" });
    this.OPTION(() => {
      this._optional(k.And, 2);
      this.SUBRULE1(this.operand, { LABEL: "values" });
    });
    this.OPTION1(() => {
      this.CONSUME(t.Of);
      this.SUBRULE(this.dataItem, { LABEL: "indicator" });
    });
  }

  // generation = dataItem FROM dataItem (COUNT CHARACTERS? IN? dataItem)?
  private _generation(): void {
    this.SUBRULE(this.dataItem, { LABEL: "document" });
    this.CONSUME(k.From);
    this.SUBRULE1(this.dataItem, { LABEL: "from" });
    this.OPTION(() => {
      this.CONSUME(k.Count);
      this._optional(k.Characters, 1);
      this._optional(t.Of);
      this.SUBRULE2(this.dataItem, { LABEL: "count" });
    });
  }

  private _phrases(...rules: (() => void)[]): void {
    this.MANY(() =>
      this.OR(rules.map((rule) => ({ ALT: () => this.SUBRULE(rule, { LABEL: "phrases" }) }))),
    );
  }

  private _pairs(value: () => void): void {
    this._optional(t.Of);
    this.AT_LEAST_ONE(() => {
      this.SUBRULE(this.dataItem, { LABEL: "items" });
      this._optional(t.Is, 1);
      value();
    });
  }

  private _each(DEF: () => void): void {
    this.AT_LEAST_ONE_SEP({ SEP: k.Also, DEF });
  }
}

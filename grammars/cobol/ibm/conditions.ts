import { precedence, type RuleLabels } from "../../../lib/index.js";
import * as t from "../tokens.js";
import { IbmOperands } from "./operands.js";
import * as k from "./tokens/index.js";

const LOGICAL = precedence({ left: [k.Or] }, { left: [k.And] }, { prefix: [k.Not] });

/** The layer of `IbmCobol` that has its conditions. */
export class IbmConditions extends IbmOperands {
  static override ruleLabels: RuleLabels = {
    condition: "a condition",
    simpleCondition: "a condition",
  };

  // condition = simpleCondition, with OR, AND and NOT
  condition(): void {
    this.OPERATORS(this.simpleCondition, LOGICAL);
  }

  // A lone expression is a condition name, or the object of a relation, as the 2 of `A = 1 OR 2`.
  // simpleCondition = relation | classCondition | abbreviatedRelation | expression | conditionGroup
  simpleCondition(): void {
    this.ONE_OF(
      this.expression,
      this.relation,
      this.classCondition,
      this.abbreviatedRelation,
      this.conditionGroup,
    );
  }

  // relation = expression comparison
  relation(): void {
    this.SUBRULE(this.expression, { LABEL: "left" });
    this._comparison();
  }

  // abbreviatedRelation = comparison, whose subject is that of the relation before it
  abbreviatedRelation(): void {
    this._comparison();
  }

  // classCondition = expression IS? NOT? (NUMERIC | ALPHABETIC | POSITIVE | ZERO | Name ...)
  classCondition(): void {
    this.SUBRULE(this.expression, { LABEL: "subject" });
    this._optional(t.Is);
    this.OPTION(() => this.CONSUME(k.Not, { LABEL: "not" }));
    this._oneOf("test", [k.ClassWord, k.SignWord, k.Zero, t.Name]);
  }

  // conditionGroup = "(" condition ")"
  conditionGroup(): void {
    this._oneOf("open", [t.OpenParen, k.ParenAfterComma]);
    this.SUBRULE(this.condition, { LABEL: "value" });
    this.CONSUME(t.CloseParen);
  }

  // comparison = IS? NOT? Comparator (expression | conditionGroup), as in `= (1 OR 2)`
  private _comparison(): void {
    this._optional(t.Is);
    this.OPTION(() => this.CONSUME(k.Negation, { LABEL: "not" }));
    this.CONSUME(k.Comparator, { LABEL: "operator" });
    this.OR([
      { ALT: () => this.SUBRULE1(this.expression, { LABEL: "right" }) },
      { ALT: () => this.SUBRULE(this.conditionGroup, { LABEL: "right" }) },
    ]);
  }
}

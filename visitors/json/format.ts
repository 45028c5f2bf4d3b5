import {
  json,
  json5,
  type Json5Property,
  type Json5Scalar,
  type JsonArray,
  type JsonMember,
  type JsonObject,
  type JsonRoot,
  type JsonValue,
} from "../../grammars/json/index.js";
import { Visitor, type Node, type VisitorTable } from "../../lib/index.js";
import { endsLine, gapOf, textOf, withPlainLineEnds } from "./comments.js";

/** The indentation of the line that a node starts on. None at the top. */
export type Indent = string | void;

/** Gives canonical text: one item a line, literals as written, comments kept, no trailing commas. */
export class JsonFormat extends Visitor<string, Indent> {
  readonly #keepsCommas: boolean;

  constructor(
    private readonly step = "  ",
    { keepTrailingCommas = false } = {},
  ) {
    super();
    this.#keepsCommas = keepTrailingCommas;
  }

  protected override handlers(): VisitorTable<string, Indent> {
    return super
      .handlers()
      .on(json.root, this.document)
      .on(json.value, this.value)
      .on([json.object, json.array], this.container)
      .on(json.member, this.member)
      .exhaustive();
  }

  protected document({ fields: { value } }: JsonRoot): string {
    const before = gapOf(value.commentsBefore, undefined, value);
    const after = gapOf(value.commentsAfter, value, undefined);
    const text = before.leading + this.visit(value, "") + after.trailing;
    return [...before.lines, text, ...after.lines, ""].join("\n");
  }

  protected value({ fields: { content } }: JsonValue | Json5Scalar, indent: Indent): string {
    return "fields" in content ? this.visit(content, indent) : withPlainLineEnds(content.image);
  }

  protected container({ fields }: JsonObject | JsonArray, given: Indent): string {
    const indent = given ?? "";
    const { open, Comma: commas, close } = fields;
    const items: readonly Node[] = "members" in fields ? fields.members : fields.items;
    if (items.length === 0 && open.commentsAfter.length === 0) return open.image + close.image;
    const inner = `${indent}${this.step}`;
    let text = open.image;
    for (let at = 0; at <= items.length; at++) {
      const previous = at > 0 ? items[at - 1] : open;
      const item = items.at(at);
      const comments = [...previous.commentsAfter, ...(commas[at - 1]?.commentsAfter ?? [])];
      const { trailing, lines, leading } = gapOf(comments, previous, item);
      const hasComma = at > 0 && (item || (this.#keepsCommas && at <= commas.length));
      text += (hasComma ? "," : "") + trailing;
      for (const line of lines) text += `\n${inner}${line}`;
      if (item) text += `\n${inner}${leading}${this.visit(item, inner)}`;
    }
    return `${text}\n${indent}${close.image}`;
  }

  protected member(
    { fields: { key, Colon, value } }: JsonMember | Json5Property,
    given: Indent,
  ): string {
    const indent = given ?? "";
    const comments = [...key.commentsAfter, ...Colon.commentsAfter].map(
      (comment) => textOf(comment) + (endsLine(comment) ? `\n${indent}` : " "),
    );
    return `${withPlainLineEnds(key.image)}${Colon.image} ${comments.join("")}${this.visit(value, indent)}`;
  }
}

export class Json5Format extends JsonFormat {
  protected override handlers(): VisitorTable<string, Indent> {
    return super.handlers().on(json5.scalar, this.value).on(json5.property, this.member);
  }
}

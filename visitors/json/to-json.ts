import {
  json,
  json5,
  Json5String,
  type Json5Property,
  type Json5Scalar,
  type JsonArray,
  type JsonObject,
  type JsonRoot,
} from "../../grammars/json/index.js";
import { Rewriter, tokensOf, type Token, type WalkerTable } from "../../lib/index.js";
import { stringOf } from "./literals.js";

/** Space in JSON5, but not in JSON. */
const OTHER_SPACE = /[^\S \t\r\n]/g;

/** Turns JSONC or JSON5 into strict JSON. The layout stays, and so does what is JSON already. */
export class ToJson extends Rewriter {
  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(json.root, this.document)
      .exit([json.object, json.array], this.container)
      .enter(json5.property, this.property)
      .enter(json5.scalar, this.scalar);
  }

  protected document(node: JsonRoot): void {
    const { comments, text } = node.source;
    const tokens = comments.length > 0 || text.search(OTHER_SPACE) >= 0 ? tokensOf(node) : [];
    const all = [
      ...node.commentsBefore,
      ...tokens.flatMap((token) => [token, ...token.commentsAfter]),
    ];
    let reached = node.parent ? (all[0]?.startOffset ?? 0) : 0;
    for (const token of all) {
      this.space(text, reached, token.startOffset);
      // The line breaks of a comment stay, and with them the number of every later line.
      if (token.tokenType.GROUP) this.replace(token, token.image.replace(/[^\r\n]+/g, ""));
      reached = token.endOffset + 1;
    }
    if (all.length > 0 && !node.parent) this.space(text, reached, text.length);
  }

  protected container({ fields }: JsonObject | JsonArray): void {
    const { length } = "members" in fields ? fields.members : fields.items;
    if (length > 0 && fields.Comma.length === length) this.remove(fields.Comma[length - 1]);
  }

  protected property({ fields: { key } }: Json5Property): void {
    this.replace(key, JSON.stringify(stringOf(key.image)));
  }

  protected scalar({ fields: { content } }: Json5Scalar): void {
    const isString = content.tokenType === Json5String;
    this.replace(
      content,
      isString ? JSON.stringify(stringOf(content.image)) : this.number(content),
    );
  }

  /** Works on the digits, so that none is lost to a double. */
  protected number(token: Token): string {
    const sign = token.image.startsWith("-") ? "-" : "";
    const digits = token.image.replace(/^[+-]/, "");
    if (digits === "NaN" || digits === "Infinity")
      this.failAt(token, `JSON cannot hold ${token.image}`);
    if (/^0x/i.test(digits)) return sign + String(BigInt(digits));
    return sign + digits.replace(/^\./, "0.").replace(/\.(?!\d)/, "");
  }

  private space(text: string, start: number, end: number): void {
    for (const { index } of text.slice(start, end).matchAll(OTHER_SPACE)) {
      this.replaceRange(
        start + index,
        start + index + 1,
        /[\u2028\u2029]/.test(text[start + index]) ? "\n" : " ",
      );
    }
  }
}

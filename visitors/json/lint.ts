import {
  json,
  json5,
  Json5Number,
  NumberLiteral,
  type Json5Property,
  type Json5Scalar,
  type JsonMember,
  type JsonValue,
} from "../../grammars/json/index.js";
import { Walker, type Token, type WalkerTable } from "../../lib/index.js";
import { numberOf, stringOf } from "./literals.js";

/** Warns of duplicate keys, and of numbers that a double cannot hold. */
export class JsonLint extends Walker {
  /** The keys so far of each open object. */
  private objects: Map<string, Token>[] = [];

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(json.object, () => this.objects.push(new Map()))
      .exit(json.object, () => this.objects.pop())
      .enter(json.member, this.member)
      .enter(json.value, this.value);
  }

  protected override beforeRun(): void {
    this.objects = [];
  }

  protected member({ fields: { key } }: JsonMember | Json5Property): void {
    const name = stringOf(key.image);
    const keys = this.objects.at(-1);
    const first = keys?.get(name);
    if (first === undefined) return void keys?.set(name, key);
    const place = `${first.startLine}:${first.startColumn}`;
    this.reportWarning(
      key,
      `Duplicate key ${JSON.stringify(name.slice(0, 80))}, first at ${place}`,
    );
  }

  protected value({ fields: { content } }: JsonValue | Json5Scalar): void {
    if (
      "fields" in content ||
      (content.tokenType !== NumberLiteral && content.tokenType !== Json5Number)
    )
      return;
    const value = numberOf(content.image);
    if (losesPrecision(content.image.replace(/^[+-]/, ""), Math.abs(value))) {
      this.reportWarning(content, `This number loses precision: it is read as ${value}`);
    }
  }
}

export class Json5Lint extends JsonLint {
  protected override handlers(): WalkerTable {
    return super.handlers().enter(json5.property, this.member).enter(json5.scalar, this.value);
  }
}

/** Nothing is lost if the double is the very number, or prints as that number again, as 0.1 does. */
function losesPrecision(written: string, value: number): boolean {
  if (written === "Infinity" || written === "NaN") return false;
  if (!Number.isFinite(value)) return true;
  if (/^0x/i.test(written)) return BigInt(written) !== BigInt(value);
  const meant = normalised(written);
  if (meant === normalised(String(value))) return false;
  // toPrecision gives a double's exact digits, up to this many.
  // oxlint-disable-next-line number-arg-out-of-range -- ES2018 raised the limit from 21 to 100.
  const exact = Number.isInteger(value) ? String(BigInt(value)) : value.toPrecision(100);
  return meant !== normalised(exact);
}

/** Equal for two spellings of one decimal. */
function normalised(decimal: string): string {
  const [mantissa, exponent = "0"] = decimal.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return first < 0 ? "0" : `${digits.slice(first, end)}e${Number(exponent) + whole.length - first}`;
}

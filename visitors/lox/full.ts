// The passes for both dialects at once: the mixins of one, on top of the passes of the other.
import { ArrowsCompile, ArrowsFormat, ArrowsInterpret, ArrowsLint } from "./arrows.js";
import { withListsCompile, withListsFormat, withListsInterpret, withListsLint } from "./lists.js";

export class FullLoxLint extends withListsLint(ArrowsLint) {}

export class FullLoxFormat extends withListsFormat(ArrowsFormat) {}

export class FullLoxInterpret extends withListsInterpret(ArrowsInterpret) {
  protected override readonly lint = FullLoxLint;
}

export class FullLoxCompile extends withListsCompile(ArrowsCompile) {
  protected override readonly lint = FullLoxLint;
}

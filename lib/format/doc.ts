// Prettier's document builders, under types of our own, so that the published ones need no Prettier.
import { builders as prettier } from "prettier/doc";
import type { Token } from "../tree/types.js";

/** A layout instruction that one of the builders made. */
export interface DocCommand {
  readonly type: string;
}

/** What a handler gives. A token prints with its comments, and an absent field prints nothing. */
export type Doc = string | Token | undefined | DocCommand | readonly Doc[];

export interface GroupOptions {
  readonly shouldBreak?: boolean;
  /** Lets `ifBreak` and `indentIfBreak` elsewhere ask whether this group broke. */
  readonly id?: symbol;
}

export interface Builders {
  /** Its lines all break if it does not fit in the width, and else none of them. */
  readonly group: (doc: Doc, options?: GroupOptions) => Doc;
  /** The first of some layouts that fits, or else the last. */
  readonly conditionalGroup: (layouts: readonly Doc[], options?: GroupOptions) => Doc;
  /** Contents and lines in turn. Each line breaks only if what follows it does not fit. */
  readonly fill: (parts: readonly Doc[]) => Doc;
  readonly join: (separator: Doc, docs: readonly Doc[]) => Doc[];
  /** A space, or a line break where the group breaks. */
  readonly line: Doc;
  /** Nothing, or a line break where the group breaks. */
  readonly softline: Doc;
  /** A line break, which also breaks the groups around it. */
  readonly hardline: Doc;
  /** A `hardline` after which nothing is indented. */
  readonly literalline: Doc;
  readonly breakParent: Doc;
  readonly ifBreak: (broken: Doc, flat?: Doc, options?: { readonly groupId?: symbol }) => Doc;
  /** Indents the lines that start inside it by one step. */
  readonly indent: (doc: Doc) => Doc;
  readonly indentIfBreak: (
    doc: Doc,
    options: { readonly groupId: symbol; readonly negate?: boolean },
  ) => Doc;
  /** Indents by a number of spaces. */
  readonly align: (width: number, doc: Doc) => Doc;
  readonly dedent: (doc: Doc) => Doc;
  readonly dedentToRoot: (doc: Doc) => Doc;
  readonly markAsRoot: (doc: Doc) => Doc;
  /** Holds its contents back until the end of the line. */
  readonly lineSuffix: (doc: Doc) => Doc;
  readonly lineSuffixBoundary: Doc;
  /** Removes the indentation of the present line. */
  readonly trim: Doc;
}

export const builders = prettier as unknown as Builders;

export const group: Builders["group"] = builders.group;
export const conditionalGroup: Builders["conditionalGroup"] = builders.conditionalGroup;
export const fill: Builders["fill"] = builders.fill;
export const join: Builders["join"] = builders.join;
export const line: Doc = builders.line;
export const softline: Doc = builders.softline;
export const hardline: Doc = builders.hardline;
export const literalline: Doc = builders.literalline;
export const breakParent: Doc = builders.breakParent;
export const ifBreak: Builders["ifBreak"] = builders.ifBreak;
export const indent: Builders["indent"] = builders.indent;
export const indentIfBreak: Builders["indentIfBreak"] = builders.indentIfBreak;
export const align: Builders["align"] = builders.align;
export const dedent: Builders["dedent"] = builders.dedent;
export const dedentToRoot: Builders["dedentToRoot"] = builders.dedentToRoot;
export const markAsRoot: Builders["markAsRoot"] = builders.markAsRoot;
export const lineSuffix: Builders["lineSuffix"] = builders.lineSuffix;
export const lineSuffixBoundary: Doc = builders.lineSuffixBoundary;
export const trim: Doc = builders.trim;

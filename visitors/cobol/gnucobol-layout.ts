import type { Compiler, Description } from "./description.js";
import { COMPILER } from "./descriptions.js";
import { aligned, Layout } from "./layout.js";

const GNUCOBOL = { slackJoinsGroups: false, slides: false, repeatsRecords: true };

/** The layout that GnuCOBOL 3.1 gives with `cobc -std=ibm` on a 64-bit machine. */
export class GnuCobolLayout extends Layout {
  override readonly [COMPILER]: Compiler = { ...GNUCOBOL, truncates: false };

  protected override sizeOf(item: Description): number {
    const { usage, picture, sign, blankWhenZero } = item;
    if (picture === undefined) return usage.endsWith("POINTER") ? 8 : super.sizeOf(item);
    const { category, positions, counts, digits, scale } = picture;
    if (usage === "COMP-5" && category === "numeric" && digits <= 2) return 1;
    if (category === "national" && usage === "NATIONAL") return positions + (counts.get("N") ?? 0);
    if (category === "external-float") return positions - 1;
    if (category === "numeric" && blankWhenZero && scale > 0) return positions + 1;
    return usage === "NATIONAL" ? positions + (sign?.separate ? 1 : 0) : super.sizeOf(item);
  }

  protected override alignmentOf(item: Description): number {
    return item.synchronized && super.alignmentOf(item) > 1 ? this.sizeOf(item) : 1;
  }

  protected override groupAlignmentOf(): number {
    return 1;
  }

  /** The slack goes before the last item, and is only for what comes from the last subgroup on. */
  protected override padOccurrence(table: Description): void {
    const boundary = ({ children }: Description): number =>
      children.reduce((most, child) => {
        if (child.children.length > 0) return boundary(child);
        return child.original ? most : Math.max(most, this.alignmentOf(child));
      }, 1);
    if (table.count === 1) return;
    const slack = aligned(table.length, boundary(table)) - table.length;
    let last = table;
    while (last.children.length > 0) last = last.children[last.children.length - 1];
    last.offset += slack;
    table.length += slack;
  }
}

/** The layout that GnuCOBOL 3.1 gives in its default configuration, on a 64-bit machine. */
export class CobcLayout extends GnuCobolLayout {
  override readonly [COMPILER]: Compiler = { ...GNUCOBOL, truncates: true };

  protected override sizeOf(item: Description): number {
    return item.usage === "BINARY" && (item.picture?.digits ?? 0) <= 2 ? 1 : super.sizeOf(item);
  }
}

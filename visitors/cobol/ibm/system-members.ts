import { copybook } from "../../../grammars/cobol/index.js";
import { isToken, type Node, type Token } from "../../../lib/index.js";
import { unquoted } from "../constants.js";

/** Members that come with CICS, Db2 and MQ, and so are seldom among a program's sources. */
const SYSTEM_MEMBERS = [
  { member: /^DFH(?:AID|BMSCA|MSRCA)$/i, prefix: "DFH" },
  { member: /^SQL[CD]A$/i, prefix: "SQL" },
  { member: /^CMQ\w*[VL]$/i, prefix: "MQ" },
];

/** How every name in a missing member starts, if that is known. */
export function prefixOfNamesIn(gap: Node | Token): string | undefined {
  if (isToken(gap) || !gap.is(copybook.missingCopy)) return undefined;
  const name = unquoted(gap.fields.member.image);
  return SYSTEM_MEMBERS.find(({ member }) => member.test(name))?.prefix;
}

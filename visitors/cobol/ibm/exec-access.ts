// What CICS and SQL do with the items that they are given. What is not listed may be read and written.
import type { IbmExecSqlStatement } from "../../../grammars/cobol/ibm/index.js";
import { isToken, type Node, type Token } from "../../../lib/index.js";
import { keyOf } from "../programs.js";
import type { Access } from "./access.js";

function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

const CICS_OUTPUTS = setOf("INTO SET RESP RESP2 NUMITEMS DUMPID");

/** The commands that only take values, but for the options in `CICS_OUTPUTS` and `CICS_EITHER`. */
const CICS_GIVERS = setOf(`ABEND CANCEL DELAY DELETEQ DEQ DUMP ENDBR ENQ FREEMAIN GETMAIN LINK PUT
  RESETBR RETURN REWRITE SEND START SYNCPOINT UNLOCK WRITE WRITEQ XCTL`);
const CICS_EITHER = setOf("RIDFLD ITEM REQID TOKEN REPLY REPLYLENGTH STATE LDC");

/** The commands whose options receive values, but for those in `CICS_RESOURCES`. */
const CICS_TAKERS = setOf("ADDRESS ASKTIME ASSIGN FORMATTIME");
const CICS_READERS = setOf("CONVERSE DELETE GET READ READNEXT READPREV READQ RECEIVE STARTBR");
const CICS_RESOURCES =
  setOf(`FROM FILE DATASET QUEUE QNAME MAP MAPSET CONTAINER CHANNEL SYSID KEYLENGTH
  MAXLENGTH MAXFLENGTH FROMLENGTH`);

export function cicsAccess(command: string, option: string): Access {
  if (option === "COMMAREA" && (command === "LINK" || command === "XCTL")) return "unknown";
  if (option === "INPUTMSG" && command === "LINK") return "unknown";
  if (CICS_OUTPUTS.has(option)) return "written";
  if (CICS_GIVERS.has(command)) return CICS_EITHER.has(option) ? "both" : "read";
  if (CICS_READERS.has(command) && CICS_RESOURCES.has(option)) return "read";
  // Only a browse, or a read by a partial or approximate key, gives a key back.
  if (option === "RIDFLD" && (command === "STARTBR" || command === "DELETE")) return "read";
  if (command === "FORMATTIME" && /^(?:ABSTIME|DATESEP|TIMESEP|STRINGFORMAT)$/.test(option))
    return "read";
  if (command === "ADDRESS" && option === "USING") return "unknown";
  return CICS_TAKERS.has(command) ? "written" : "both";
}

/** By an option that names an area: the options that can give its length, the most telling first. */
export const CICS_LENGTHS: ReadonlyMap<string, readonly string[]> = new Map([
  ["COMMAREA", ["LENGTH"]],
  ["INPUTMSG", ["INPUTMSGLEN"]],
  ["FROM", ["FROMLENGTH", "FROMFLENGTH", "LENGTH", "FLENGTH"]],
  ["INTO", ["MAXLENGTH", "MAXFLENGTH", "TOLENGTH", "TOFLENGTH", "LENGTH", "FLENGTH"]],
]);

/**
 * The statements that only read their host variables, but for those after INTO. EXECUTE is not
 * among them, because the statement that it runs may be a CALL.
 */
const SQL_READERS = setOf(`SELECT WITH VALUES INSERT UPDATE DELETE MERGE DECLARE OPEN CLOSE FETCH
  PREPARE CONNECT`);
const AFTER_TARGETS = setOf("FROM USING FOR WHERE");
const BEFORE_VALUES = setOf(
  "= + - * / | < > CONCAT CASE WHEN THEN ELSE AND OR NOT WHERE HAVING ON",
);

/**
 * The access of each host variable of a statement. The words among the targets of INTO count too,
 * because older precompilers take a name there without its colon.
 */
export function sqlAccesses({ children }: IbmExecSqlStatement): Map<Node | Token, Access> {
  const words = children.map((part) => (isToken(part) ? keyOf(part) : ""));
  const verb = words[1];
  const isReader = SQL_READERS.has(verb) || words[2] === "IMMEDIATE";
  const accesses = new Map<Node | Token, Access>();
  let isInto = false;
  children.forEach((part, at) => {
    if (isToken(part)) {
      if (words[at] === "INTO") isInto = !/^(?:INSERT|MERGE)$/.test(words[at - 1]);
      else if (AFTER_TARGETS.has(words[at])) isInto = false;
      else if (isInto) accesses.set(part, "written");
    } else if (words[at - 1] === "DESCRIPTOR" || verb === "CALL") {
      accesses.set(part, at === 2 ? "read" : "unknown");
    } else if (verb === "SET" || verb === "GET") {
      accesses.set(part, assignedAccess(words, at));
    } else {
      accesses.set(part, isInto ? "written" : isReader ? "read" : "both");
    }
  });
  return accesses;
}

/** The access of a variable in a list of assignments. Variables are empty words, and commas absent. */
function assignedAccess(words: readonly string[], at: number): Access {
  if (BEFORE_VALUES.has(words[at - 1])) return "read";
  if (words[at + 1] === "=") return "written";
  const next = words.find((word, to) => to > at && !/^(?:|INDICATOR|\))$/.test(word));
  if (next !== "=") return words.includes("=") ? "read" : "both";
  return at < words.indexOf("=") ? "written" : "both";
}

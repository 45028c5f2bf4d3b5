// What CICS and SQL do with the items that they are given. What is not listed may be read and written.
import type { IbmExecSqlStatement } from "../../../grammars/cobol/index.js";
import { isToken, type Node } from "../../../lib/index.js";
import { keyOf } from "../programs.js";
import type { Access } from "./access.js";

function setOf(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

const CICS_OUTPUTS = setOf("INTO SET RESP RESP2 NUMITEMS");

/** The commands that only take values, but for the options in `CICS_OUTPUTS` and `CICS_EITHER`. */
const CICS_GIVERS = setOf(`ABEND CANCEL DELAY DELETEQ DEQ DUMP ENDBR ENQ FREEMAIN GETMAIN LINK PUT
  RESETBR RETURN REWRITE SEND START SYNCPOINT UNLOCK WRITE WRITEQ XCTL`);
const CICS_EITHER = setOf("RIDFLD ITEM REQID TOKEN REPLY REPLYLENGTH STATE LDC");

/** The commands whose options receive values, but for those in `CICS_RESOURCES`. */
const CICS_TAKERS = setOf("ADDRESS ASKTIME ASSIGN FORMATTIME");
const CICS_READERS = setOf("CONVERSE DELETE GET READ READNEXT READPREV READQ RECEIVE STARTBR");
const CICS_RESOURCES = setOf(`FROM FILE DATASET QUEUE QNAME MAP MAPSET CONTAINER CHANNEL SYSID KEYLENGTH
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
  if (command === "ADDRESS" && option === "USING") return "read";
  return CICS_TAKERS.has(command) ? "written" : "both";
}

/** The statements that only read their host variables, but for those after INTO. */
const SQL_READERS = setOf(`SELECT WITH VALUES INSERT UPDATE DELETE MERGE DECLARE OPEN CLOSE FETCH
  PREPARE EXECUTE CONNECT`);

/** The access of each host variable of a statement. */
export function sqlAccesses({ children }: IbmExecSqlStatement): Map<Node, Access> {
  const words = children.map((part) => (isToken(part) ? keyOf(part) : ""));
  const verb = words[1];
  const assigns = verb === "SET" || verb === "GET";
  const accesses = new Map<Node, Access>();
  let isInto = false;
  children.forEach((part, at) => {
    if (isToken(part)) {
      isInto = words[at] === "INTO" || (isInto && /^(?:INDICATOR|[(),])$/.test(words[at]));
    } else if (words[at - 1] === "DESCRIPTOR" || verb === "CALL") {
      accesses.set(part, at === 2 ? "read" : "unknown");
    } else if (assigns) {
      const isTarget = words[words.findIndex((word, to) => to > at && word !== "")] === "=";
      const isSource = words[at - 1] === "=";
      accesses.set(part, isTarget ? "written" : isSource ? "read" : "both");
    } else {
      accesses.set(part, isInto ? "written" : SQL_READERS.has(verb) ? "read" : "both");
    }
  });
  return accesses;
}

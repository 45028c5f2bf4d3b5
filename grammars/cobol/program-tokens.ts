import { keyword } from "./tokens.js";

/** These give a program its structure, so uninterpreted text stops at them. */
const structural = { categories: [] };

export const IdentificationDivision = keyword(
  "IdentificationDivision",
  "IDENTIFICATION DIVISION|ID DIVISION",
  structural,
);
export const ProgramId = keyword("ProgramId", "PROGRAM-ID", structural);
export const EnvironmentDivision = keyword(
  "EnvironmentDivision",
  "ENVIRONMENT DIVISION",
  structural,
);
export const DataDivision = keyword("DataDivision", "DATA DIVISION", structural);
export const ProcedureDivision = keyword("ProcedureDivision", "PROCEDURE DIVISION", structural);
export const Section = keyword(
  "Section",
  "(?:FILE|WORKING-STORAGE|LOCAL-STORAGE|LINKAGE) SECTION",
  {
    ...structural,
    label: "a section header",
  },
);
export const OtherSection = keyword("OtherSection", "(?:REPORT|SCREEN|COMMUNICATION) SECTION", {
  label: "a section header",
});

/** A word between CALL and the program's name, such as STATIC, names a calling convention. */
const CONVENTION =
  String.raw` [\w-]+(?=\s+(?:Z?['"]|[\w-]+\s+USING\s))|` +
  String.raw` (?:STATIC|STDCALL|EXTERN)(?=\s+[\w-]+\s*(?:\.\s|RETURNING|END-CALL))`;
export const Call = keyword("Call", `CALL(?:${CONVENTION})?`, structural);

export const Using = keyword("Using", "USING");
export const Returning = keyword("Returning", "RETURNING|GIVING");
export const Passing = keyword("Passing", "REFERENCE|CONTENT", { label: "REFERENCE or CONTENT" });
export const FunctionWord = keyword("FunctionWord", "FUNCTION");

const SCOPED =
  "ACCEPT|ADD|COMPUTE|DELETE|DIVIDE|EVALUATE|IF|INVOKE|JSON|MULTIPLY|PERFORM|READ|RETURN|REWRITE|" +
  "SEARCH|START|STRING|SUBTRACT|UNSTRING|WRITE|XML";

/** The words that start or end a statement or a phrase, and so end the arguments of a CALL. */
export const Verb = keyword(
  "Verb",
  `(?:END-)?(?:${SCOPED})|END-(?:CALL|DISPLAY|OF-PAGE)|ALLOCATE|ALTER|AT|CANCEL|CLOSE|CONTINUE|ELSE|END|` +
    "ENTRY|EXCEPTION|EXIT|FREE|GO|GOBACK|INITIALIZE|INSPECT|INVALID|MERGE|MOVE|NEXT|NOT|OPEN|OVERFLOW|" +
    "RELEASE|SET|SORT|STOP|EXHIBIT|(?:READY|RESET) TRACE|SERVICE (?:LABEL|RELOAD)",
  { label: "a statement" },
);

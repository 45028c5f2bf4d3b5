// A phrase is one token, so that one token of lookahead tells NOT AT END from NOT ON SIZE ERROR, and
// thus to which of several nested statements it belongs. The lexer tries these before single words.
import { ProgramId } from "../../program-tokens.js";
import * as t from "../../tokens.js";
import { Keyword, reserved } from "./define.js";

/** Uninterpreted text stops at these. */
const structural = { categories: [] };

export const EndProgram = reserved("EndProgram", "END PROGRAM|END FUNCTION", structural);
export const EndDeclaratives = reserved("EndDeclaratives", "END DECLARATIVES");
export const FunctionId = reserved("FunctionId", undefined, { categories: [ProgramId] });
export const Select = reserved("Select", undefined, structural);
export const SpecialNames = reserved("SpecialNames", undefined, structural);

export const AtEnd = reserved("AtEnd", "[AT] END(?! (?:PROGRAM|FUNCTION|DECLARATIVES)\\b[^-])");
export const NotAtEnd = reserved("NotAtEnd", "NOT [AT] END");
export const AtEndOfPage = reserved("AtEndOfPage", "[AT] END-OF-PAGE|[AT] EOP");
export const NotAtEndOfPage = reserved("NotAtEndOfPage", "NOT [AT] END-OF-PAGE|NOT [AT] EOP");
export const InvalidKey = reserved("InvalidKey", "INVALID [KEY]");
export const NotInvalidKey = reserved("NotInvalidKey", "NOT INVALID [KEY]");
export const OnException = reserved("OnException", "[ON] EXCEPTION");
export const NotOnException = reserved("NotOnException", "NOT [ON] EXCEPTION");
export const OnOverflow = reserved("OnOverflow", "[ON] OVERFLOW");
export const NotOnOverflow = reserved("NotOnOverflow", "NOT [ON] OVERFLOW");
export const OnSizeError = reserved("OnSizeError", "[ON] SIZE ERROR");
export const NotOnSizeError = reserved("NotOnSizeError", "NOT [ON] SIZE ERROR");
export const NoData = reserved("NoData", "NO DATA");
export const WithData = reserved("WithData", "WITH DATA");

export const AddressOf = reserved("AddressOf", "ADDRESS [OF]");
export const LengthOf = reserved("LengthOf", "LENGTH [OF]");
export const NextSentence = reserved("NextSentence", "NEXT SENTENCE");
export const WhenOther = reserved("WhenOther", "WHEN OTHER");
export const WithTest = reserved("WithTest", "[WITH] TEST");
export const UntilExit = reserved("UntilExit", "UNTIL EXIT");
export const GoTo = reserved("GoTo", "GO [TO]");
export const ProceedTo = reserved("ProceedTo", "PROCEED [TO]");
export const ExitProgram = reserved("ExitProgram", "EXIT PROGRAM");
export const ExitFrom = reserved(
  "ExitFrom",
  "EXIT PARAGRAPH|EXIT (?:SECTION|METHOD|FUNCTION)|EXIT PERFORM [CYCLE]",
);
export const StopRun = reserved("StopRun", "STOP RUN [WITH] (?:NORMAL|ERROR) [STATUS]|STOP RUN", {
  label: "STOP RUN",
});
export const ResetException = reserved("ResetException", "SET LAST EXCEPTION TO OFF");
export const CallConvention = reserved(
  "CallConvention",
  "WITH (?:C|PASCAL|STDCALL) LINKAGE|EXTERN(?<=DIVISION EXTERN)",
);
export const ServiceLabel = reserved("ServiceLabel", "SERVICE LABEL");
export const ServiceReload = reserved("ServiceReload", "SERVICE RELOAD");
export const Trace = reserved("Trace", "READY TRACE|RESET TRACE");

export const RoundedMode = reserved(
  "RoundedMode",
  "ROUNDED MODE [IS] (?:TRUNCATION|PROHIBITED|(?:AWAY|NEAREST|TOWARD)-[A-Z-]+)",
  { label: "ROUNDED" },
);
export const WithPointer = reserved("WithPointer", "WITH POINTER");
export const WithFiller = reserved("WithFiller", "WITH FILLER");
export const ToDefault = reserved("ToDefault", "[THEN] TO DEFAULT");
export const Replacing = reserved("Replacing", "[THEN] REPLACING");
export const NoAdvancing = reserved("NoAdvancing", "[WITH] NO ADVANCING");
export const NoRewind = reserved("NoRewind", "[WITH] NO REWIND");
export const Lock = reserved("Lock", "[WITH] LOCK|[WITH] (?:NO|KEPT|IGNORE) LOCK");
export const ForRemoval = reserved("ForRemoval", "[FOR] REMOVAL");
export const Duplicates = reserved("Duplicates", "[WITH] DUPLICATES [IN] [ORDER]");
export const Sequence = reserved("Sequence", "[COLLATING] SEQUENCE");
export const InputProcedure = reserved("InputProcedure", "INPUT PROCEDURE");
export const OutputProcedure = reserved("OutputProcedure", "OUTPUT PROCEDURE");
export const ProcessingProcedure = reserved("ProcessingProcedure", "PROCESSING PROCEDURE");
export const ForDebugging = reserved("ForDebugging", "[FOR] DEBUGGING");
export const AllProcedures = reserved("AllProcedures", "ALL PROCEDURES");
export const AllReferences = reserved("AllReferences", "ALL REFERENCES [OF]");
export const MessageCount = reserved("MessageCount", "MESSAGE COUNT");
export const Clock = reserved("Clock", "DATE [YYYYMMDD]|DAY [YYYYDDD]|DAY-OF-WEEK|TIME", {
  label: "DATE, DAY or TIME",
});

export const ScreenMode = reserved(
  "ScreenMode",
  "BLANK (?:LINE|SCREEN)|ERASE LINE|MODE [IS] BLOCK|SCROLL (?:UP|DOWN)|NO (?:BEEP|BELL|ECHO|UPDATE)",
  { label: "a screen attribute" },
);

// To the grammar, these two clauses of an entry are like EXTERNAL.
export const DynamicLength = reserved(
  "DynamicLength",
  String.raw`DYNAMIC [LENGTH] [LIMIT] [IS] \d+|DYNAMIC [LENGTH]`,
  {
    label: "DYNAMIC",
    categories: [t.Scope, Keyword],
  },
);
export const ExternalAs = t.keyword("ExternalAs", `EXTERNAL AS (?:'[^'\\r\\n]*'|"[^"\\r\\n]*")`, {
  label: "EXTERNAL",
  categories: t.Scope,
});

export const XmlGenerate = reserved("XmlGenerate", "XML GENERATE");
export const XmlParse = reserved("XmlParse", "XML PARSE");
export const JsonGenerate = reserved("JsonGenerate", "JSON GENERATE");
export const JsonParse = reserved("JsonParse", "JSON PARSE");
export const FromCodepage = reserved("FromCodepage", "FROM CODEPAGE(?<=ENCODING FROM CODEPAGE)");

const BEFORE_CONSTANT = String.raw`(?= (?:IS\s|\w{0,2}['"]|[+-]?\.?\d|\{|ZERO|SPACE|HIGH-|LOW-|QUOTE|ALL\s))`;

/** The phrase of a level 88 entry. In a statement, the same words are WHEN or TO, and then FALSE. */
export const WhenSetToFalse = t.keyword(
  "WhenSetToFalse",
  `(?:WHEN )?(?:SET )?(?:TO )?FALSE${BEFORE_CONSTANT}`,
  { label: "FALSE", categories: [t.False, Keyword] },
);

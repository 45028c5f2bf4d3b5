import { Returning } from "../../program-tokens.js";
import * as t from "../../tokens.js";
import { contextual, Keyword, reserved } from "./define.js";

export const Accept = reserved("Accept");
export const Add = reserved("Add");
export const Advancing = reserved("Advancing");
export const After = reserved("After");
export const Allocate = reserved("Allocate");
export const Also = reserved("Also");
export const Alter = reserved("Alter");
export const And = reserved("And");
export const Before = reserved("Before");
export const Cancel = reserved("Cancel");
export const Characters = reserved("Characters");
export const Close = reserved("Close");
export const Compute = reserved("Compute");
export const Continue = reserved("Continue");
export const Converting = reserved("Converting");
export const Count = reserved("Count");
export const Declaratives = reserved("Declaratives");
export const Delete = reserved("Delete");
export const Delimited = reserved("Delimited");
export const Delimiter = reserved("Delimiter");
export const Disable = reserved("Disable");
export const Divide = reserved("Divide");
export const Else = reserved("Else");
export const Enable = reserved("Enable");
export const Enter = reserved("Enter");
export const Entry = reserved("Entry");
export const ErrorWord = reserved("Error");
export const Evaluate = reserved("Evaluate");
export const Every = reserved("Every");
export const Exhibit = reserved("Exhibit", "EXHIBIT [CHANGED] [NAMED]", { label: "EXHIBIT" });
export const Exit = reserved("Exit");
export const First = reserved("First");
export const For = reserved("For");
export const Free = reserved("Free");
export const From = reserved("From");
export const Generate = reserved("Generate");
export const Goback = reserved("Goback");
export const If = reserved("If");
export const Initial = reserved("Initial");
export const Initialize = reserved("Initialize");
export const Initiate = reserved("Initiate");
export const Inspect = reserved("Inspect");
export const Into = reserved("Into");
export const Invoke = reserved("Invoke");
export const Merge = reserved("Merge");
export const Move = reserved("Move");
export const Multiply = reserved("Multiply");
export const Next = reserved("Next");
export const Not = reserved("Not");
export const Off = reserved("Off");
export const Omitted = contextual("Omitted");
export const Open = reserved("Open");
export const Optional = contextual("Optional");
export const Or = reserved("Or");
export const Page = reserved("Page");
export const Perform = reserved("Perform");
export const Procedure = reserved("Procedure", "PROCEDURE(?! DIVISION)");
export const Printing = reserved("Printing");
export const Purge = reserved("Purge");
export const Read = reserved("Read");
export const Receive = reserved("Receive");
export const RecordWord = reserved("Record");
export const Release = reserved("Release");
export const Remainder = reserved("Remainder");
export const Reporting = reserved("Reporting");
export const Return = reserved("Return");
export const Reversed = reserved("Reversed");
export const Rewrite = reserved("Rewrite");
export const Rounded = reserved("Rounded");
export const Search = reserved("Search");
export const Send = reserved("Send");
export const SetWord = reserved("Set");
export const Size = reserved("Size");
export const Sort = reserved("Sort");
export const Standard = reserved("Standard");
export const Start = reserved("Start");
export const Status = reserved("Status");
export const Stop = reserved("Stop");
export const StringWord = reserved("String");
export const Subtract = reserved("Subtract");
export const Suppress = reserved("Suppress");
export const Symbolic = reserved("Symbolic");
export const Tallying = reserved("Tallying");
export const Terminal = reserved("Terminal");
export const Terminate = reserved("Terminate");
export const Then = reserved("Then");
export const True = reserved("True");
export const Type = reserved("Type");
export const Unstring = reserved("Unstring");
export const Until = reserved("Until");
export const Upon = reserved("Upon");
export const Use = reserved("Use");
export const Varying = reserved("Varying");
export const With = reserved("With");
export const Write = reserved("Write");

export const EndAccept = reserved("EndAccept");
export const EndAdd = reserved("EndAdd");
export const EndCall = reserved("EndCall");
export const EndCompute = reserved("EndCompute");
export const EndDelete = reserved("EndDelete");
export const EndDisplay = reserved("EndDisplay");
export const EndDivide = reserved("EndDivide");
export const EndEvaluate = reserved("EndEvaluate");
export const EndIf = reserved("EndIf");
export const EndInvoke = reserved("EndInvoke");
export const EndJson = reserved("EndJson");
export const EndMultiply = reserved("EndMultiply");
export const EndPerform = reserved("EndPerform");
export const EndRead = reserved("EndRead");
export const EndReceive = reserved("EndReceive");
export const EndReturn = reserved("EndReturn");
export const EndRewrite = reserved("EndRewrite");
export const EndSearch = reserved("EndSearch");
export const EndStart = reserved("EndStart");
export const EndString = reserved("EndString");
export const EndSubtract = reserved("EndSubtract");
export const EndUnstring = reserved("EndUnstring");
export const EndWrite = reserved("EndWrite");
export const EndXml = reserved("EndXml");

export const Corresponding = reserved("Corresponding", "CORRESPONDING|CORR");
export const DataWord = reserved("Data", "DATA(?! DIVISION)");
export const Environment = reserved("Environment", "ENVIRONMENT(?! DIVISION)");
export const Direction = reserved("Direction", "UP|DOWN", { label: "UP or DOWN" });
export const Last = reserved("Last");
export const Lines = reserved("Lines", "LINES|LINE");
export const Reel = reserved("Reel", "REEL|UNIT");
export const SectionWord = reserved("SectionWord", "SECTION");
export const OpenMode = reserved("OpenMode", "INPUT|OUTPUT|I-O|EXTEND", {
  label: "INPUT, OUTPUT, I-O or EXTEND",
});
export const Category = reserved(
  "Category",
  "(?:ALPHA)?NUMERIC-EDITED|ALPHANUMERIC|NATIONAL-EDITED|EGCS",
  { label: "a category" },
);
export const ClassWord = reserved("ClassWord", "NUMERIC|ALPHABETIC(?:-LOWER|-UPPER)?|DBCS|KANJI", {
  label: "a class",
});
export const SignWord = reserved("SignWord", "POSITIVE|NEGATIVE", { label: "a sign" });
export const SetKind = reserved("SetKind", "ALPHABET|CLASS|XML-SCHEMA");
export const OtherLevel = reserved("OtherLevel", "RD|CD");
export const MessagePart = reserved("MessagePart", "MESSAGE|SEGMENT");
export const EndIndicator = reserved("EndIndicator", "EMI|ESI|EGI");
export const Self = reserved("Self", "SELF|SUPER");
export const Any = reserved("Any", "ANY(?! (?:LENGTH|NUMERIC))");

// Each of these is one spelling of a token of the base, whose rules still take it.
export const Display = reserved("Display", undefined, { categories: [t.Usage, Keyword] });
export const Pointer = reserved("Pointer", undefined, { categories: [t.Usage, Keyword] });
export const National = reserved("National", "NATIONAL|UTF-8", { categories: [t.Usage, Keyword] });
export const Giving = reserved("Giving", undefined, { categories: [Returning, Keyword] });
export const Zero = reserved("Zero", "ZERO(?:E?S)?", { categories: [t.Figurative, Keyword] });

export const Remarks = contextual(
  "Remarks",
  "AUTHOR|INSTALLATION|DATE-WRITTEN|DATE-COMPILED|SECURITY|REMARKS|OPTIONS",
);
export const Attributes = contextual("Attributes", "ATTRIBUTES|XML-DECLARATION");
export const Chaining = contextual("Chaining");
export const Detail = reserved("Detail");
export const Encoding = contextual("Encoding");
export const FileWord = reserved("File", "FILE(?! SECTION)");
export const Forever = contextual("Forever");
export const Ignoring = contextual("Ignoring");
export const Indicating = contextual("Indicating");
export const Initialized = contextual("Initialized");
export const Json = reserved("Json");
export const Loc = contextual("Loc");
export const NameWord = contextual("NameWord", "NAME");
export const Namespace = contextual("Namespace", "NAMESPACE|NAMESPACE-PREFIX");
export const NodeKind = contextual("NodeKind", "ATTRIBUTE|ELEMENT|NONNUMERIC|BOOL(?:EAN)?");
export const Previous = contextual("Previous");
export const Seconds = contextual("Seconds");
export const Validating = contextual("Validating");

/** IBM does not reserve these verbs of GnuCOBOL, so one that is a whole sentence is a paragraph's name. */
export const Transaction = t.keyword(
  "Transaction",
  String.raw`(?:COMMIT|ROLLBACK)(?:(?!\s*\.| SECTION)|(?<!\.\s+\w+)(?! SECTION))`,
  { label: "COMMIT", categories: t.Name },
);
export const Unlock = contextual("Unlock");
export const Transform = contextual("Transform");

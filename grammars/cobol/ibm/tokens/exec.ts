import { createToken, Lexer } from "chevrotain";
import * as t from "../../tokens.js";

/** The options of CICS hold COBOL operands, so unlike other EXEC blocks it has no mode of its own. */
export const ExecCics = t.keyword("ExecCics", "EXEC(?:UTE)?(?= CICS\\b)", {
  label: "EXEC",
  categories: [],
});
export const Cics = t.keyword("Cics", String.raw`CICS(?<=EXEC(?:UTE)?\s+CICS)`, { categories: [] });
export const EndCics = t.keyword("EndCics", "END-EXEC", { categories: [] });
export const CicsFunction = t.keyword("CicsFunction", String.raw`DFH(?:RESP|VALUE)(?=\s*\()`, {
  label: "DFHRESP",
});
/** The options that any command takes, and that may therefore stand before it. */
export const CicsCommonOption = t.keyword("CicsCommonOption", "NOHANDLE|NOEDF|SYSEIB|RESP2?", {
  categories: t.Name,
});
export const ExecSqlInclude = t.keyword("ExecSqlInclude", "EXEC SQL(?:IMS)? INCLUDE", {
  label: "EXEC SQL",
  push_mode: "sql",
  categories: [],
});
export const ExecSql = t.keyword("ExecSql", "EXEC SQL(?:IMS)?", {
  push_mode: "sql",
  categories: [],
});

export const SqlComment = createToken({
  name: "SqlComment",
  pattern: /--(?:(?!END-EXEC)[^\r\n])*|\/\*(?:(?!END-EXEC)[^])*?\*\//i,
  group: "comments",
  line_breaks: true,
});
export const SqlText = createToken({ name: "SqlText", pattern: Lexer.NA, label: "text" });
export const HostColon = createToken({
  name: "HostColon",
  pattern: /:(?=\s*[\w$#@])/,
  label: '":"',
});
export const HostDot = createToken({
  name: "HostDot",
  pattern: /\.(?=[\w$#@])(?<=:\s*[\w$#@.-]{1,200})/,
  label: '"."',
});
export const SqlWord = createToken({
  name: "SqlWord",
  pattern: /[\w$#@\u00c0-\u1fff\u3040-\ud7ff]+(?:-+[\w$#@\u00c0-\u1fff\u3040-\ud7ff]+)*/,
  label: "a name",
  categories: SqlText,
});
export const SqlMark = createToken({
  name: "SqlMark",
  pattern: /'[^']*'|"[^"\r\n]*"|::|[!#-&(-+\--9<-\uffff]/,
  label: "text",
  categories: SqlText,
  line_breaks: true,
});

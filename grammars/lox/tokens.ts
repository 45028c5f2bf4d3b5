import { createToken, type TokenType } from "chevrotain";

export const Comment = createToken({ name: "Comment", pattern: /\/\/[^\r\n]*/, group: "comments" });
export const Name = createToken({ name: "Name", pattern: /[A-Za-z_]\w*/, label: "a name" });
export const Digits = createToken({ name: "Digits", pattern: /\d+(?:\.\d+)?/, label: "a number" });
export const Quoted = createToken({ name: "Quoted", pattern: /"[^"]*"/, label: "a string" });

/** A keyword gives way to a longer name, so `orchid` is not `or` and `chid`. */
function keyword(name: string): TokenType {
  return createToken({ name, pattern: name.toLowerCase(), longer_alt: Name });
}

export const And = keyword("And");
export const Class = keyword("Class");
export const Else = keyword("Else");
export const False = keyword("False");
export const For = keyword("For");
export const Fun = keyword("Fun");
export const If = keyword("If");
export const Nil = keyword("Nil");
export const Or = keyword("Or");
export const Print = keyword("Print");
export const Return = keyword("Return");
export const Super = keyword("Super");
export const This = keyword("This");
export const True = keyword("True");
export const Var = keyword("Var");
export const While = keyword("While");

export const Equal = createToken({ name: "Equal", pattern: "==" });
export const NotEqual = createToken({ name: "NotEqual", pattern: "!=" });
export const AtMost = createToken({ name: "AtMost", pattern: "<=" });
export const AtLeast = createToken({ name: "AtLeast", pattern: ">=" });
export const Less = createToken({ name: "Less", pattern: "<" });
export const Greater = createToken({ name: "Greater", pattern: ">" });
export const Assign = createToken({ name: "Assign", pattern: "=" });
export const Not = createToken({ name: "Not", pattern: "!" });
export const Plus = createToken({ name: "Plus", pattern: "+" });
export const Minus = createToken({ name: "Minus", pattern: "-" });
export const Times = createToken({ name: "Times", pattern: "*" });
export const Divide = createToken({ name: "Divide", pattern: "/" });
export const Dot = createToken({ name: "Dot", pattern: "." });
export const Comma = createToken({ name: "Comma", pattern: "," });
export const Semicolon = createToken({ name: "Semicolon", pattern: ";" });
export const OpenParen = createToken({ name: "OpenParen", pattern: "(" });
export const CloseParen = createToken({ name: "CloseParen", pattern: ")" });
export const OpenBrace = createToken({ name: "OpenBrace", pattern: "{" });
export const CloseBrace = createToken({ name: "CloseBrace", pattern: "}" });

/** In the order in which the lexer tries them. */
// prettier-ignore
export const loxTokens: readonly TokenType[] = [
  Comment, Digits, Quoted,
  And, Class, Else, False, For, Fun, If, Nil, Or, Print, Return, Super, This, True, Var, While, Name,
  Equal, NotEqual, AtMost, AtLeast, Less, Greater, Assign, Not, Plus, Minus, Times, Divide,
  Dot, Comma, Semicolon, OpenParen, CloseParen, OpenBrace, CloseBrace,
];

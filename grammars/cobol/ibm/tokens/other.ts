import { reserved } from "./define.js";

/** The reserved words that mean nothing alone in a statement. They must not pass for names there. */
export const OtherReserved = reserved(
  "OtherReserved",
  `ACCESS ALTERNATE APPLY AREAS? ASSIGN BLOCK BOTTOM CODE-SET COLLATING COMMA COMMON
  CONFIGURATION CONTAINS CONTROLS CURRENCY DE DECIMAL-POINT DESTINATION DIVISION FILE-CONTROL FINAL FOOTING
  GROUP HEADING I-O-CONTROL INPUT-OUTPUT LABEL LIMITS? LINAGE MODE MULTIPLE NO
  OBJECT-COMPUTER ORDER ORGANIZATION OTHER PADDING PLUS PROCEDURES PROGRAM QUEUE
  RECORDING RECORDS REFERENCES RELATIVE REPORTS?(?!\\s+SECTION) REPOSITORY
  RERUN RESERVE REWIND RUN SAME SENTENCE
  SEQUENTIAL SOURCE SOURCE-COMPUTER SUB-QUEUE-[123] TABLE TEXT THAN TOP`.replace(/\s+/g, "|"),
  { label: "a word" },
);

/** Those that are also the name of a function. Only they may follow the word FUNCTION. */
export const ReservedFunction = reserved("ReservedFunction", "RANDOM|SUM", {
  label: "a word",
  categories: [OtherReserved],
});

/** Those that start a screen phrase of ACCEPT or DISPLAY. */
export const ScreenWord = reserved("ScreenWord", "AT|COLUMN|CONTROL|NUMBER|POSITION", {
  label: "AT",
  categories: [OtherReserved],
});

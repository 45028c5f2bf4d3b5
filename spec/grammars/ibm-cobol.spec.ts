import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { IbmCobol, ibmCobol } from "../../grammars/cobol/ibm/index.js";
import { CobolProgram } from "../../grammars/cobol/index.js";
import { engineOf, extendTokens, isNode } from "../../lib/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { program } from "../fixtures/cobol.js";
import { ENGINES, errorsOf, ROOT, token } from "../support.js";

const FREE = { format: "free" };

function parsed(text, rule = ibmCobol.statement, grammar = IbmCobol) {
  return grammar.parse(text, { ...FREE, rule });
}

/** A tree's notation, without the nodes around a plain name or literal. */
function outline(node) {
  return treeNotation(node)
    .replace(/dataItem\(reference\(([\w -]+)\)\)/g, "$1")
    .replace(/(?:reference|literal|procedureName|fileName)\(([^()]+)\)/g, "$1")
    .replace(/Statement\(/g, "(")
    .replaceAll('"', "");
}

function trees(rule, table) {
  for (const [text, expected] of Object.entries(table))
    it(text, () => expect(outline(parsed(text, rule))).to.equal(expected));
}

describe("IbmCobol", function () {
  this.timeout(60_000);

  describe("operands", () =>
    trees(ibmCobol.expression, {
      "A OF B (I + 1, 2) (3:)":
        "dataItem(A OF B subscripts(( expression(I + 1) 2 )) modifier(( 3 : )))",
      "A (B (1):2)": "dataItem(A modifier(( dataItem(B subscripts(( 1 ))) : 2 )))",
      "A(I+1,2)": "dataItem(A subscripts(( expression(I + 1) 2 )))",
      "A(1,2)": "dataItem(A subscripts(( 1 2 )))",
      "- A ** 2 * B - C": "expression(expression(expression(expression(- A) ** 2) * B) - C)",
      "A ** B ** C": "expression(expression(A ** B) ** C)",
      "FUNCTION MAX (A, (B), - C) (1:2)":
        "functionCall(FUNCTION MAX ( A group(( B )) expression(- C) ) modifier(( 1 : 2 )))",
      "FUNCTION CURRENT-DATE (1:4)": "functionCall(FUNCTION CURRENT-DATE modifier(( 1 : 4 )))",
      "FUNCTION SUM (T (ALL))":
        "functionCall(FUNCTION SUM ( dataItem(T subscripts(( everyOccurrence(ALL) ))) ))",
    }));

  describe("conditions", () =>
    trees(ibmCobol.condition, {
      "A = 1 OR 2 AND NOT > 3":
        "condition(relation(A = 1) OR condition(2 AND abbreviatedRelation(NOT > 3)))",
      "NOT A IS NOT NUMERIC": "condition(NOT classCondition(A IS NOT NUMERIC))",
      "A GREATER THAN OR EQUAL TO B OR C": "condition(relation(A GREATER THAN OR EQUAL TO B) OR C)",
      "(A + 1) > B": "relation(group(( expression(A + 1) )) > B)",
      "(A > B)": "conditionGroup(( relation(A > B) ))",
      "A = (1 OR 2)": "relation(A = conditionGroup(( condition(1 OR 2) )))",
    }));

  describe("a phrase belongs to the nearest statement that can take it", () =>
    trees(ibmCobol.statement, {
      "IF A IF B CONTINUE ELSE GOBACK":
        "if(IF A block(if(IF B block(continue(CONTINUE)) ELSE block(goback(GOBACK)))))",
      "READ F AT END ADD 1 TO N NOT AT END CONTINUE":
        "read(READ F AT END block(add(ADD 1 TO result(N))) NOT AT END block(continue(CONTINUE)))",
      "CALL X EXCEPTION DISPLAY A NOT EXCEPTION EXIT":
        "call(call(CALL X) EXCEPTION block(display(DISPLAY A)) NOT EXCEPTION block(exit(EXIT)))",
      "PERFORM N TIMES EXIT END-PERFORM":
        "perform(PERFORM timesLoop(N TIMES) block(exit(EXIT)) END-PERFORM)",
      "PERFORM P N TIMES": "perform(PERFORM procedureRange(P) timesLoop(N TIMES))",
    }));

  it("tells the next counter of INSPECT from one more pattern", () => {
    const { tallying } = parsed("INSPECT S TALLYING A FOR ALL X Y (1) B (2) FOR CHARACTERS").fields;
    expect(tallying.fields.counters.map(({ text }) => text)).to.eql(["A", "B (2)"]);
  });

  const STATEMENTS = {
    accept: ["ACCEPT A FROM DATE YYYYMMDD", "ACCEPT A FROM SYSIN", "ACCEPT Q MESSAGE COUNT"],
    add: ["ADD A 1 TO B GIVING C ROUNDED D END-ADD", "ADD CORR A TO B NOT ON SIZE ERROR EXIT"],
    allocate: ["ALLOCATE 8 * N CHARACTERS INITIALIZED LOC 31 RETURNING P", "ALLOCATE A"],
    alter: ["ALTER P TO PROCEED TO Q OF S 10 TO 20"],
    call: ["CALL 'P' USING A BY CONTENT LENGTH OF B OMITTED BY VALUE 1 RETURNING C END-CALL"],
    cancel: ["CANCEL 'P' Q"],
    close: ["CLOSE F REEL FOR REMOVAL G WITH LOCK H NO REWIND"],
    compute: ["COMPUTE A B ROUNDED EQUAL (C + 1) / 2 ON SIZE ERROR EXIT END-COMPUTE"],
    delete: ["DELETE F RECORD INVALID KEY EXIT NOT INVALID EXIT END-DELETE"],
    directive: ["SERVICE RELOAD A", "READY TRACE", "ENTER LINKER P"],
    display: ["DISPLAY 'A' ALL '-' B UPON SYSOUT WITH NO ADVANCING"],
    divide: ["DIVIDE A INTO B C", "DIVIDE A BY 2 GIVING B REMAINDER C"],
    enable: ["DISABLE INPUT TERMINAL Q WITH KEY 'K'"],
    entry: ["ENTRY 'E' USING A"],
    evaluate: [
      "EVALUATE A ALSO TRUE WHEN NOT 1 THRU 3 ALSO ANY WHEN > 5 ALSO B = 1 EXIT WHEN OTHER EXIT",
      "EVALUATE A = 1 WHEN FALSE EXIT END-EVALUATE",
    ],
    exhibit: ["EXHIBIT CHANGED NAMED A"],
    exit: ["EXIT PERFORM CYCLE", "EXIT PARAGRAPH", "NEXT SENTENCE"],
    free: ["FREE P Q"],
    goback: ["EXIT PROGRAM", "STOP RUN"],
    goTo: ["GO TO P Q DEPENDING ON N", "GO P", "GO TO"],
    initialize: [
      "INITIALIZE A WITH FILLER ALL TO VALUE THEN REPLACING NUMERIC DATA BY 1 TO DEFAULT",
    ],
    inspect: ["INSPECT A REPLACING ALL 'A' BY 'B' AFTER 'C' FIRST B BY SPACE CHARACTERS BY '0'"],
    invoke: ["INVOKE SELF 'm' USING BY VALUE A RETURNING B END-INVOKE"],
    jsonGenerate: [
      "JSON GENERATE D FROM A COUNT N NAME OF B IS 'b' C OMITTED SUPPRESS E WHEN ZERO OR SPACE " +
        "CONVERTING F TO JSON BOOLEAN USING G ALSO H TO NULL USING SPACE END-JSON",
    ],
    jsonParse: ["JSON PARSE D INTO A WITH DETAIL IGNORING NULL FOR ALL ENCODING FROM CODEPAGE"],
    merge: ["MERGE S ON ASCENDING KEY A USING F G OUTPUT PROCEDURE P THRU Q"],
    move: ["MOVE ALL X'00' TO A B (1)", "move corresponding a to b"],
    multiply: ["MULTIPLY 2 BY 3 GIVING A"],
    open: ["OPEN INPUT F REVERSED G I-O H"],
    perform: [
      "PERFORM P THRU Q WITH TEST AFTER VARYING I FROM 1 BY 1 UNTIL A AFTER J FROM I UNTIL B",
    ],
    purge: ["PURGE Q"],
    read: ["READ F NEXT RECORD INTO A", "READ F KEY IS K INVALID KEY EXIT END-READ"],
    receive: ["RECEIVE Q MESSAGE INTO A NO DATA DISPLAY B WITH DATA EXIT"],
    release: ["RELEASE R FROM A"],
    report: ["GENERATE D OF R"],
    return: ["RETURN S INTO A AT END EXIT"],
    rewrite: ["REWRITE R FROM FUNCTION TRIM (A TRAILING)"],
    search: ["SEARCH ALL T END EXIT WHEN K (I) = 1 AND B NEXT SENTENCE"],
    send: ["SEND Q FROM A WITH EMI AFTER 1 LINE"],
    set: ["SET A B TO FALSE", "SET ADDRESS OF A TO NULL", "SET I UP BY 1", "SET A TO ON B TO OFF"],
    sort: ["SORT S DESCENDING A B DUPLICATES SEQUENCE C INPUT PROCEDURE IS P GIVING F", "SORT T"],
    start: ["START F KEY IS NOT LESS THAN K"],
    stop: ["STOP 'WAIT'"],
    string: ["STRING A B DELIMITED BY SPACE C DELIMITED SIZE INTO D POINTER P OVERFLOW EXIT"],
    subtract: ["SUBTRACT A 1 FROM 9 GIVING B"],
    suppress: ["SUPPRESS PRINTING"],
    unstring: ["UNSTRING A DELIMITED ALL SPACE OR ',' INTO B DELIMITER IN C COUNT D E TALLYING F"],
    write: ["WRITE R FROM A AFTER ADVANCING 2 LINES AT EOP EXIT", "WRITE R BEFORE PAGE"],
    xmlGenerate: ["XML GENERATE D FROM A WITH ENCODING 1208 WITH ATTRIBUTES TYPE OF B IS CONTENT"],
    xmlParse: ["XML PARSE D RETURNING NATIONAL VALIDATING FILE S PROCESSING PROCEDURE P END-XML"],
  };
  for (const [name, texts] of Object.entries(STATEMENTS)) {
    it(`reads ${texts[0]}`, () => {
      for (const text of texts) expect(parsed(text).rule.name).to.equal(`${name}Statement`);
    });
  }

  it("gives the command and the options of EXEC CICS", () => {
    const { command, options } = parsed(
      "EXEC CICS READ FILE('F') INTO(A (1)) EQUAL END-EXEC",
    ).fields;
    const pairs = options.map(({ fields }) => [fields.name.image, fields.value?.text]);
    expect([command.image, ...pairs]).to.eql([
      "READ",
      ["FILE", "'F'"],
      ["INTO", "A (1)"],
      ["EQUAL", undefined],
    ]);
  });

  it("gives the host variables of EXEC SQL", () => {
    const text = "EXEC SQL SELECT T.A, ':X' INTO :G.A:A-IND -- :Y\n FROM T WHERE B = :B END-EXEC";
    expect(parsed(text).fields.variables.map((each) => each.text)).to.eql([":G.A", ":A-IND", ":B"]);
  });

  it("gives sections, paragraphs and sentences", () => {
    const body = `. DECLARATIVES. D SECTION. USE AFTER ERROR PROCEDURE ON F. END DECLARATIVES.
      S SECTION 50. EXIT. 10. EXIT. EXIT. COMMIT. COPY 'ABSENT'. Q. T SECTION.`;
    const { procedure } = IbmCobol.parse(program("", body), FREE).fields.programs[0].fields;
    const { declaratives, sections } = procedure.fields;
    const paragraphs = sections[0].fields.paragraphs.map(({ fields }) => [
      fields.name.image,
      fields.sentences.length,
    ]);
    expect(declaratives.fields.sections[0].fields.use.fields.event.rule).to.equal(
      ibmCobol.useAfterError,
    );
    expect(sections.map(({ fields }) => fields.name.image)).to.eql(["S", "T"]);
    expect(paragraphs).to.eql([
      ["10", 2],
      ["COMMIT", 1],
      ["Q", 0],
    ]);
  });

  it("takes a comma in parentheses for a decimal point only if the program says so", () => {
    const header = "PROGRAM-ID. P. ENVIRONMENT DIVISION. SPECIAL-NAMES. DECIMAL-POINT IS COMMA.";
    const tree = IbmCobol.parse(`${header} PROCEDURE DIVISION. MOVE FUNCTION ABS(1,5) TO A.`, FREE);
    expect(outline(tree)).to.include("ABS ( 1,5 )");
  });

  it("reads a card with a letter in column 7 as code", () => {
    const card = (mark, code) => `000100${mark}${code.padEnd(65)}PROG01.2\n`;
    const tree = IbmCobol.parse(
      card(" ", "PROGRAM-ID. P. PROCEDURE DIVISION.") + card("A", "GOBACK."),
    );
    expect(treeNotation(tree)).to.include("gobackStatement(GOBACK)");
  });

  describe("a malformed statement is an error at its place", () => {
    const faults = {
      "MOVE A TO .": /^1:11 .*Expected an identifier, but found "\."/,
      "MOVE A TO 5.": /^1:11 /,
      "MOVE TO B.": /^1:6 .*an identifier or a literal/,
      "ADD 1 TO 2.": /^1:11 /,
      "COMPUTE A = B + .": /^1:17 .*an expression/,
      "IF A = THEN EXIT.": /^1:8 /,
      "IF = 1 EXIT.": /^1:4 .*a condition/,
      "IF (A > 1 EXIT.": /^1:(?:10|11) /,
      "PERFORM UNTIL A EXIT.": /^1:21 .*END-PERFORM/,
      "EXIT END-IF.": /^1:6 /,
      "GO TO A B.": /^1:(?:9|10) /,
      "READ F WITH NO EXIT.": /^1:8 /,
      "DISPLAY A WITH ADVANCING.": /^1:(?:11|16) /,
      "DISPLAY A AT.": /^1:(?:11|13) /,
      "GOBACK 1.": /^1:8 /,
      "EXEC CICS LINK PROGRAM 'P' END-EXEC.": /^1:24 /,
    };
    for (const [text, pattern] of Object.entries(faults))
      it(text, () =>
        expect(errorsOf(IbmCobol, text, { ...FREE, rule: ibmCobol.sentence })[0]).to.match(pattern),
      );
  });

  it("keeps the statements around a malformed one", () => {
    const tree = IbmCobol.parse(program("", ". P. MOVE A TO . Q. ADD 1 TO B."), {
      ...FREE,
      recover: true,
    });
    expect(tree.source.diagnostics).to.have.length(1);
    expect(outline(tree)).to.include("paragraph(Q . sentence(add(ADD 1 TO result(B)) .))");
  });

  it("reports each of several malformed statements", () => {
    const body = ".\nP. IF A MOVE A TO END-IF.\nQ. MOVE A TO B.\nR. ADD TO B.\nS. GO TO P.";
    const { diagnostics } = IbmCobol.parse(`PROGRAM-ID. P. PROCEDURE DIVISION${body}`, {
      ...FREE,
      recover: true,
    }).source;
    expect(diagnostics.map(({ line }) => line)).to.eql([2, 4]);
  });

  it("takes any word for a program's name, and any text in a comment entry", () => {
    const text =
      "PROGRAM-ID. ADD IS COMMON INITIAL PROGRAM. AUTHOR. IF ONLY (1). PROCEDURE DIVISION. EXIT.";
    expect(outline(IbmCobol.parse(text, FREE))).to.include("sentence(exit(EXIT) .)");
  });

  it("gives the samples one tree on every engine, and CobolProgram's for their data", () => {
    const include = [join(ROOT, "grammars/cobol/samples")];
    const dataOf = (tree) =>
      tree.fields.programs[0].fields.sections.map((each) => treeNotation(each, { full: true }));
    for (const name of ["billing", "inquiry", "pricing"]) {
      const text = readFileSync(join(include[0], `${name}.cbl`), "utf8");
      const [tree, other] = ENGINES.map((engine) => IbmCobol.parse(text, { include, engine }));
      expect(treeNotation(other)).to.equal(treeNotation(tree));
      expect(dataOf(tree)).to.eql(dataOf(CobolProgram.parse(text, { include })));
    }
    expect(engineOf(IbmCobol).name).to.equal("specialised");
  });

  it("takes a further statement from a dialect", () => {
    const Raise = token("Raise", "RAISE");
    class Raising extends IbmCobol {
      static override tokens = extendTokens(IbmCobol.tokens, { add: [Raise] });
      override statement() {
        this.ONE_OF(this.raise, super.statement);
      }
      raise() {
        this.CONSUME(Raise);
        this.SUBRULE(this.operand);
      }
    }
    const { consequent } = parsed("IF A RAISE B", ibmCobol.ifStatement, Raising).fields;
    expect(consequent.children.filter(isNode).map(outline)).to.eql(["raise(RAISE B)"]);
  });
});

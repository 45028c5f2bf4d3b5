import { expect } from "chai";
import { modulesLanguage } from "../fixtures/modules-language.js";
import { cli, project } from "../support.js";
import { withEditor } from "./client.js";

const messages = (diagnostics) => diagnostics.map(({ message }) => message);
const withModule = (more, use) =>
  withEditor("./m.js", { cwd: project({ "m.js": modulesLanguage(more) }) }, use);

/** A pass that warns with its own name. */
const telling = (name, base = "Walker", more = "") => `class ${name} extends ${base} {
  handlers() { return super.handlers()${more}; }
  beforeRun(root) { super.beforeRun(root); this.reportWarning(root, "${name}"); }
}`;

describe("the passes that the language server chooses", () => {
  it("are none that is, extends or includes an interpreter, and it logs which are left out", () => {
    const executing = ["InterpretModules", "RunProgram", "Interpreter2", "ModuleVM", "Simulator"];
    const passes = [
      ...[...executing, "NoEval", "CheckExec", "Pruning"].map((name) => `export ${telling(name)}`),
      telling("Evaluator"),
      `export ${telling("Tracing", "Evaluator")}`,
      `export ${telling("Profile", "Walker", ".include(new Evaluator())")}`,
      `export { Evaluator as Main };`,
    ];
    return withModule(passes.join("\n"), async (editor) => {
      await editor.put("a.mod", "let a");
      const found = messages(await editor.diagnostics());
      expect(found).to.have.members(["NoEval", "CheckExec", "Pruning"]);
      expect(editor.stderr).to.match(/The pass tracing is not run as lint.*editor\.lint/);
    });
  });

  it("are none that asks for an interpreter's stack", () => {
    const language = `${telling("Go")}
      export default { grammar: Modules, passes: { go: { create: () => new Go(), largeStack: true } } };`;
    return withModule(language, async (editor) => {
      await editor.put("a.mod", "let a");
      expect(await editor.diagnostics()).to.eql([]);
    });
  });

  it("include each of several checks that extend one Scopes", () => {
    const passes = ["Unused", "Shadowed"].map((name) => `export ${telling(name, "ModuleNames")}`);
    return withModule(passes.join("\n"), async (editor) => {
      await editor.put("a.mod", "show a");
      const found = messages(await editor.diagnostics());
      expect(found).to.have.members(["Unknown a", "Unused", "Shadowed"]);
    });
  });

  it("have a dialect's Formatter in place of a base that is called format", () => {
    const passes = `export { Layout as Format };
      export class Spaced extends Layout {
        handlers() {
          return super.handlers().on(rules.root, (_, it) => joined([hardline, hardline], it.statement));
        }
      }`;
    return withModule(passes, async (editor) => {
      await editor.put("a.mod", "let a show a\n");
      expect(await editor.formatted()).to.equal("let a\n\nshow a\n");
    });
  });

  it("are no Rewriter", () => {
    const passes = `import { Rewriter } from "chevrotain-passes";
      export ${telling("Simplify", "Rewriter")}`;
    return withModule(passes, async (editor) => {
      await editor.put("a.mod", "let a show a\n");
      expect(await editor.diagnostics()).to.eql([]);
      expect(await editor.formatted()).to.equal("let a\nshow a\n");
    });
  });

  it("need a Grammar, so it stops at once for an adopted parser", () => {
    const module = `
      import { createToken, CstParser, Lexer } from "chevrotain";
      import { adopt } from "chevrotain-passes";
      import { groupBy } from "${new URL("../group-by.mjs", import.meta.url).href}";
      Object.groupBy ??= groupBy;
      const A = createToken({ name: "A", pattern: /a/ });
      class Plain extends CstParser {
        constructor() {
          super([A]);
          this.RULE("top", () => this.CONSUME(A));
          this.performSelfAnalysis();
        }
      }
      const parser = new Plain();
      export const plain = adopt(parser);
      export const parse = (text) => ((parser.input = new Lexer([A]).tokenize(text).tokens), parser.top());`;
    const { status, stderr } = cli("serve ./m.js", { cwd: project({ "m.js": module }) });
    expect(`${status} ${stderr}`).to.match(/^2 error: Plain is an adopted parser.*Grammar/);
  });
});

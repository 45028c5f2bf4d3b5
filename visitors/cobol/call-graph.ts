import type { CobolProgramIdentification } from "../../grammars/cobol/index.js";
import { ParseError, type Command } from "../../lib/index.js";
import { callList, Calls, initialValues, type Call } from "./calls.js";
import { programName } from "./programs.js";

/** What a call graph needs to know of a program besides its calls. */
export interface Caller {
  readonly name: string;
  /** The text that each item starts with, by name. A dynamic call may go to a program of that name. */
  readonly values?: ReadonlyMap<string, string>;
}

interface Graph {
  /** A node that is no `program` is an item that holds a program's name. */
  readonly nodes: { label: string; isProgram: boolean }[];
  readonly edges: { from: number; to: number; label: string; isSure: boolean }[];
}

function graphOf(calls: readonly Call[], callers: readonly Caller[]): Graph {
  const nodes: Graph["nodes"] = [];
  const indexes = new Map<string, number>();
  const edges = new Map<string, Graph["edges"][number]>();
  // Items of one name in two programs have nothing to do with each other.
  const node = (label: string, owner?: string): number => {
    const key = JSON.stringify([label, owner]);
    if (!indexes.has(key)) indexes.set(key, nodes.push({ label, isProgram: !owner }) - 1);
    return indexes.get(key) ?? 0;
  };
  const edge = (from: number, to: number, label: string, isSure: boolean): unknown =>
    edges.set(`${from} ${to} ${label}`, { from, to, label, isSure });
  const values = new Map(callers.map((caller) => [node(caller.name), caller.values]));
  for (const call of calls) {
    const { caller, program, dynamic, command = "" } = call;
    const [from, to] = [node(caller), node(program, dynamic ? caller : undefined)];
    edge(from, to, command, true);
    const initial = dynamic
      ? (values.get(from)?.get(program) ?? initialValues.get(call))
      : undefined;
    if (initial) edge(to, node(initial), "VALUE", false);
  }
  return { nodes, edges: [...edges.values()] };
}

/** Who calls whom, as text for Graphviz or Mermaid. `callers` adds the programs that call nothing. */
export function callGraph(
  calls: readonly Call[],
  language: "dot" | "mermaid",
  callers: readonly Caller[] = [],
): string {
  const graph = graphOf(calls, callers);
  return `${(language === "dot" ? dotLines(graph) : mermaidLines(graph)).join("\n")}\n`;
}

function dotLines({ nodes, edges }: Graph): string[] {
  const quoted = (text: string): string =>
    `"${text.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
  const id = (at: number): string =>
    nodes[at].isProgram ? quoted(nodes[at].label) : `"item ${at}"`;
  return [
    "digraph calls {",
    "  node [shape=box];",
    ...nodes.map(({ label, isProgram }, at) =>
      isProgram
        ? `  ${id(at)};`
        : `  ${id(at)} [label=${quoted(label)}, shape=ellipse, style=dashed];`,
    ),
    ...edges.map(({ from, to, label, isSure }) => {
      const attributes = label && ` [label="${label}"${isSure ? "" : ", style=dashed"}]`;
      return `  ${id(from)} -> ${id(to)}${attributes};`;
    }),
    "}",
  ];
}

function mermaidLines({ nodes, edges }: Graph): string[] {
  const quoted = (text: string): string =>
    `"${text.replace(/[^\w -]/gu, (each) => `#${each.codePointAt(0)};`) || " "}"`;
  return [
    "flowchart LR",
    ...nodes.map(({ label, isProgram }, at) =>
      isProgram ? `  n${at}[${quoted(label)}]` : `  n${at}([${quoted(label)}])`,
    ),
    ...edges.map(
      ({ from, to, label, isSure }) =>
        `  n${from} ${isSure ? "-->" : "-.->"}${label && `|${label}|`} n${to}`,
    ),
  ];
}

/** Also notes each program, so that one without calls is in the graph. */
class CallsAndCallers extends Calls {
  readonly callers: Caller[] = [];

  protected override identification(node: CobolProgramIdentification): void {
    super.identification(node);
    this.callers.push({ name: programName(node) });
  }
}

export const callsCommand: Command = {
  description: "list the calls of many COBOL programs, or print their call graph",
  arguments: "<programs...>",
  takesFolders: true,
  flags: [
    {
      syntax: "--graph <language>",
      description: "print a graph for Graphviz or Mermaid",
      choices: ["dot", "mermaid"],
    },
  ],

  async run(call) {
    const pass = new CallsAndCallers();
    const calls: Call[] = [];
    for (const path of call.args) {
      try {
        for (const each of pass.run(await call.parse(path))) calls.push(each);
        for (const diagnostic of pass.diagnostics) call.report(diagnostic);
      } catch (error) {
        // One program that cannot be read leaves the others worth having.
        if (!(error instanceof ParseError)) throw error;
        for (const diagnostic of error.diagnostics) call.report(diagnostic);
      }
    }
    const { graph } = call.flags;
    const isGraph = graph === "dot" || graph === "mermaid";
    await call.write(isGraph ? callGraph(calls, graph, pass.callers) : callList(calls));
  },
};

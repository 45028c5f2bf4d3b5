import railroad, { type Item } from "railroad-diagrams";
import type { GrammarClass } from "../grammar/grammar.js";
import { adoptedGrammars, declaredRulesOf } from "../model/adopted.js";
import type { Definition } from "../model/model.js";
import { notationOf, type Naming } from "../model/notation.js";
import type { Body, Callee, Production } from "../model/production.js";
import type { Recording } from "../model/recorder.js";
import { analysisOf } from "../parse/analysis.js";
import type { RuleObject } from "../rule/rule.js";
import { namingIn, originOf, titleOf } from "./explain.js";

const STYLE = `
  body { font: 16px/1.4 system-ui, sans-serif; margin: 2rem; color: #1b1f24; background: #fff }
  section { border-left: 6px solid var(--edge); padding: 0 1rem; margin: 2rem 0; overflow-x: auto }
  h2 { font: bold 1.1rem monospace; margin: 0 }
  p { margin: .3rem 0 }
  .mark { font: .8rem system-ui, sans-serif; background: var(--fill); border: 1px solid var(--edge);
    border-radius: 4px; padding: .1rem .4rem }
  .own { --edge: #1a7f37; --fill: #dafbe1 }
  .inherited { --edge: #6e7781; --fill: #eaeef2 }
  .overridden { --edge: #9a6700; --fill: #fff1b8 }
  .imported { --edge: #0969da; --fill: #ddf4ff }
  svg path { stroke: #1b1f24; stroke-width: 2; fill: none }
  svg rect { stroke: var(--edge, #1b1f24); stroke-width: 2; fill: var(--fill, #fff) }
  svg { --edge: initial; --fill: initial }
  svg text { font: 13px monospace; text-anchor: middle; white-space: pre }
  svg text.comment { font: italic 11px monospace }
`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** What the page shows of one rule. */
interface Sheet extends Recording<Callee> {
  readonly rule: RuleObject;
  readonly naming: Naming;
  readonly origin: string;
  /** The class of its style, and the same for a rule that it calls. */
  readonly provenance: string;
  provenanceOf(called: Callee): string;
}

function sheetsOf(grammar: GrammarClass): Sheet[] {
  const adopted = adoptedGrammars.get(grammar);
  if (adopted) {
    const common = {
      naming: adopted.naming,
      origin: `defined by ${grammar.name}`,
      provenance: "own",
      provenanceOf: () => "own",
    };
    return declaredRulesOf(adopted, "diagram").map(({ rule, body }) => ({ ...common, rule, body }));
  }
  const analysis = analysisOf(grammar);
  const { model } = analysis;
  return model.definitions.map((definition) => ({
    ...definition,
    naming: namingIn(definition, analysis),
    origin: originOf(definition, analysis),
    provenance: model.provenance(definition),
    provenanceOf: (called: Definition) => model.provenance(called),
  }));
}

/** One HTML page with a railroad diagram for each rule. It has no script and loads nothing. */
export function diagram(grammar: GrammarClass): string {
  const sheets = sheetsOf(grammar);
  const title = escape(titleOf(grammar));
  const links = sheets.map(
    ({ rule, provenance }, index) =>
      `<a class="mark ${provenance}" href="#rule-${index}">${escape(String(rule))}</a>`,
  );
  return [
    `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>${title}</title>`,
    `<style>${STYLE}</style>\n<h1>${title}</h1>\n<nav>${links.join("\n")}</nav>`,
    ...sheets.map(section),
    "</html>\n",
  ].join("\n");
}

function section(sheet: Sheet, index: number): string {
  const { rule, body, naming, origin, provenance } = sheet;
  const drawing = railroad.Diagram(new Drawer(sheet).sequence(body));
  return [
    `<section id="rule-${index}" class="${provenance}">`,
    `<h2>${escape(String(rule))} <span class="mark">${provenance}</span></h2>`,
    `<p>${escape(origin)}</p>`,
    `<p><code>${escape(notationOf(sheet, naming))}</code></p>`,
    `${drawing.toString()}</section>`,
  ].join("\n");
}

class Drawer {
  constructor(private readonly sheet: Sheet) {}

  sequence(body: Body): Item {
    return body.length === 0
      ? railroad.Skip()
      : railroad.Sequence(...body.map((each) => this.item(each)));
  }

  private item(production: Production): Item {
    if (production.kind === "token") {
      const { type, field } = production;
      const groups = this.sheet.operators?.groups ?? [];
      const types = groups.find((group) => group.type === type)?.members ?? [type];
      const boxes = types.map((each) => railroad.Terminal(this.sheet.naming.token(each)));
      return this.labelled(
        boxes.length > 1 ? railroad.Choice(0, ...boxes) : boxes[0],
        field,
        type.name,
      );
    }
    if (production.kind === "call") {
      const { target, field } = production;
      const box = railroad.NonTerminal(this.sheet.naming.rule(target.rule));
      box.attrs.class = this.sheet.provenanceOf(target);
      return this.labelled(box, field, target.rule.name);
    }
    if (production.kind === "choice") {
      return railroad.Choice(0, ...production.alternatives.map(({ body }) => this.sequence(body)));
    }
    const { kind, body, separator } = production;
    if (kind === "option") return railroad.Optional(this.sequence(body));
    const loop = railroad.OneOrMore(this.sequence(body), separator && this.item(separator));
    return kind === "many" ? railroad.Optional(loop) : loop;
  }

  /** The labels in an operator rule's body are the toolkit's own, and name no field. */
  private labelled(item: Item, field: string, name: string): Item {
    if (field === name || this.sheet.operators) return item;
    return railroad.Sequence(railroad.Comment(`${field}:`), item);
  }
}

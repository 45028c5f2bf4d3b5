import type { Report, Span } from "../../../lib/index.js";
import { holds } from "./condition.js";
import { evaluate, isConstantLiteral } from "./expression.js";
import { merged, settingOf, type ProgramSettings } from "./settings.js";

export interface DirectiveOptions {
  /** Compilation variables, for `>>IF` and for constants that the source does not define. */
  readonly define?: Readonly<Record<string, string | number>>;
  /** WITH DEBUGGING MODE: debugging lines are code. */
  readonly debugging?: boolean;
}

/** An IF or an EVALUATE whose end has not come. */
interface Block {
  readonly span: Span;
  /** What an EVALUATE compares. An IF has none. */
  readonly subject: string | undefined;
  isActive: boolean;
  /** No later branch can be taken: one has been, or the whole block is left out. */
  isSettled: boolean;
}

const OPTION =
  /([A-Z][\w-]*)\s*(?:\(((?:'[^']*'|"[^"]*"|\([^()]*\)|[^()'"])*)\)|"([^"]*)"|'([^']*)')?/gi;
const DEFINITION = /^\s*(?:CONSTANT\s+)?([\w-]+)(?:\s+AS\b|\s*=)?\s*(.*?)(\bOVERRIDE)?\s*\.?\s*$/i;
const SET_CONSTANT = /\bCONSTANT\s+([\w-]+)\s*(?:\(([^)]*)\)|("[^"]*"|'[^']*'|\S+))/gi;

/** What the directives so far have said, in a file and its members. */
export class Directives {
  /** The literal of each compilation variable. */
  readonly variables = new Map<string, string>();
  /** The literal of each plain level 78, which Micro Focus's $IF can also test. */
  readonly constants = new Map<string, string>();
  private readonly given = new Map<string, string>();
  private readonly blocks: Block[] = [];
  private readonly warned = new Set<string>();
  private openPrograms = 0;
  private hasDebuggingMode = false;
  private endsInDebugging = false;

  constructor(
    private readonly options: DirectiveOptions,
    private readonly report: Report,
  ) {
    for (const [name, value] of Object.entries(options.define ?? {})) this.give(name, `${value}`);
  }

  /** False in a branch that is left out. */
  get isActive(): boolean {
    return this.blocks.at(-1)?.isActive ?? true;
  }

  get isDebugging(): boolean {
    return this.hasDebuggingMode || this.options.debugging === true;
  }

  /** Looks in a line of code for WITH DEBUGGING MODE, which holds until its outermost program ends. */
  noteCode(code: string): void {
    if (!this.endsInDebugging && !/DEBUGGING|PROGRAM/i.test(code)) return;
    const words = (this.endsInDebugging ? "DEBUGGING " : "") + withoutText(code).toUpperCase();
    this.endsInDebugging = /\sDEBUGGING\s*$/.test(` ${words}`);
    for (const [phrase] of words.matchAll(
      /(?<![\w-])(?:DEBUGGING\s+MODE|PROGRAM-ID|END\s+PROGRAM)(?![\w-])/g,
    )) {
      if (phrase.startsWith("D")) this.hasDebuggingMode = true;
      else if (phrase.startsWith("P")) this.openPrograms++;
      else if (--this.openPrograms === 0) this.hasDebuggingMode = false;
    }
  }

  /** The settings in a list of compiler options. */
  settingsIn(list: string): ProgramSettings {
    for (const [, name, number, literal] of list.matchAll(SET_CONSTANT))
      this.variables.set(name.toUpperCase(), literalFor(number ?? literal));
    let settings: ProgramSettings = {};
    for (const [, word, ...values] of list.replace(SET_CONSTANT, "").matchAll(OPTION)) {
      const [name, value] = [word.toUpperCase(), values.join("")];
      const [variable, literal = "B'1'"] = value.split(/[=,](.*)/);
      if (name === "DEFINE" || name === "DEF") this.give(variable.trim(), literal.trim());
      else settings = merged(settings, settingOf(name, value) ?? {});
    }
    return settings;
  }

  /** Carries out a directive of conditional compilation. Any other does nothing here. */
  obey(name: string, written: string, span: Span, seesConstants: boolean): void {
    const rest = written.replace(/('[^']*'|"[^"]*")|\*>.*/g, "$1").trim();
    const block = this.blocks.at(-1);
    const test = (condition: string): boolean => this.test(condition, span, seesConstants);
    if (name === "DEFINE") {
      if (this.isActive) this.define(rest, span);
    } else if (name === "IF" || name === "EVALUATE") {
      const isActive = this.isActive && name === "IF" && test(rest);
      const subject = name === "IF" ? undefined : rest;
      this.blocks.push({ span, subject, isActive, isSettled: isActive || !this.isActive });
    } else if (/^(?:ELSE|ELIF|ELSE-IF|WHEN|END|END-IF|END-EVALUATE)$/.test(name)) {
      const opener = /WHEN|EVALUATE/.test(name) ? "EVALUATE" : "IF";
      if (!block || (block.subject === undefined) !== (opener === "IF"))
        return this.report(span, "error", `This ${name} directive belongs to no ${opener}`);
      if (name.startsWith("END")) return void this.blocks.pop();
      const takesRest = name === "ELSE" || (name === "WHEN" && /^OTHER$/i.test(rest));
      block.isActive = !block.isSettled && (takesRest || test(conditionFor(block.subject, rest)));
      block.isSettled ||= block.isActive;
    }
  }

  /** Reports the blocks that the source has left open. */
  end(): void {
    for (const { span, subject } of this.blocks) {
      const name = subject === undefined ? "IF" : "EVALUATE";
      this.report(span, "error", `This ${name} directive has no END-${name}`);
    }
  }

  private give(name: string, value: string): void {
    this.given.set(name.toUpperCase(), literalFor(value));
    this.variables.set(name.toUpperCase(), literalFor(value));
  }

  private define(text: string, span: Span): void {
    const [, written = "", value = ""] = DEFINITION.exec(text) ?? [];
    const name = written.toUpperCase();
    const word = value.trim().toUpperCase();
    if (word === "OFF" || (word === "PARAMETER" && !this.given.has(name)))
      return void this.variables.delete(name);
    const outcome = evaluate(word === "PARAMETER" ? (this.given.get(name) ?? "") : value, (term) =>
      this.variables.get(term),
    );
    if (outcome?.isKnown) this.variables.set(name, outcome.text);
    else this.report(span, "error", "Expected DEFINE name AS, and a value, PARAMETER or OFF");
  }

  private test(condition: string, span: Span, seesConstants: boolean): boolean {
    const find = (name: string): string | undefined =>
      this.variables.get(name) ?? (seesConstants ? this.constants.get(name) : undefined);
    const literalOf = (name: string): string | undefined => {
      if (find(name) === undefined && !this.warned.has(name)) {
        this.warned.add(name);
        const advice = `Give it with -D ${name}=VALUE, or the option define`;
        this.report(span, "warning", `${name} has no value, so its test is false. ${advice}`);
      }
      return find(name);
    };
    const truth = holds(condition, { isDefined: (name) => find(name) !== undefined, literalOf });
    if (truth === undefined)
      this.report(span, "error", "Expected a condition, such as A = 1 or A IS DEFINED");
    return truth ?? false;
  }
}

function withoutText(code: string): string {
  return code.replace(/'[^']*'?|"[^"]*"?|\*>.*/g, " ");
}

/** A value from outside the source may be text without quotes. */
function literalFor(value: string): string {
  const isLiteral = isConstantLiteral(value) && !/[\r\n]/.test(value);
  return isLiteral ? value : `"${value.replaceAll('"', '""').replace(/[\r\n]/g, " ")}"`;
}

/** The condition that an ELIF or a WHEN stands for. */
function conditionFor(subject: string | undefined, object: string): string {
  if (subject === undefined || /^TRUE$/i.test(subject)) return object;
  const [, from, through] = /^([^'"]+)\s(?:THRU|THROUGH)\s(.+)$/i.exec(object) ?? [];
  return from ? `${subject} >= ${from} AND ${subject} <= ${through}` : `${subject} = ${object}`;
}

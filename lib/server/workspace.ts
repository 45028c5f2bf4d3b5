import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Location } from "vscode-languageserver";
import type { Span } from "../diagnostics/diagnostic.js";
import type { SourceText } from "../diagnostics/lines.js";
import { readSource } from "../files/read.js";
import { Analysis, type Surroundings } from "./analysis.js";
import { keyOf, pathOf, rangeOf, type Document } from "./places.js";
import type { Tools } from "./tools.js";
import { wordsIn, type Word } from "./words.js";

/** A document, and the analysis that has its text: its own, or that of a file which includes it. */
export interface View {
  readonly document: Document;
  readonly analysis: Analysis;
  readonly words: readonly Word[];
}

/** The open documents, and the latest analysis of each. */
export class Workspace implements Surroundings {
  /** The paths of the folders that the editor has opened. */
  folders: readonly string[] = [];
  /** By URI. The one that changed last is the last. */
  private readonly documents = new Map<string, Document>();
  private analyses = new WeakMap<Document, Analysis>();

  constructor(
    readonly tools: Tools,
    readonly log: Surroundings["log"],
  ) {}

  /** The one that changed last comes first. */
  get all(): Document[] {
    return [...this.documents.values()].reverse();
  }

  get(uri: string): Document | undefined {
    return this.documents.get(uri);
  }

  set(uri: string, version: number, text: string): void {
    const name = pathOf(uri) ?? uri;
    this.close(uri);
    this.documents.set(uri, { uri, version, name, text, key: keyOf(name) });
  }

  close(uri: string): void {
    const document = this.documents.get(uri);
    // Left in the WeakMap, the old tree would be copied by each minor collection of the next parse.
    if (document) this.analyses.delete(document);
    this.documents.delete(uri);
  }

  /** For a change on the disk, which may be to a file that no analysis has found so far. */
  forgetAnalyses(): void {
    this.analyses = new WeakMap();
  }

  opened(key: string): Document | undefined {
    return this.all.find((document) => document.key === key);
  }

  analysisOf(document: Document): Analysis {
    const known = this.analyses.get(document);
    if (known?.isCurrent) return known;
    const analysis = new Analysis(document, this.tools.forFile(document.name), this);
    this.analyses.set(document, analysis);
    return analysis;
  }

  /**
   * The open document whose `preprocess` includes this one. Such a part need not be a sentence of the
   * grammar by itself, and its names may be declared around it.
   */
  hostOf(document: Document): Document | undefined {
    if (!this.tools.language.grammar.preprocess) return undefined;
    const { all } = this;
    const includes = (host: Document, { key }: Document): boolean => {
      if (host.key === key) return false;
      const { reads, tree } = this.analysisOf(host);
      return reads.has(key) && wordsIn(tree, key).length > 0;
    };
    return all.find((host) => includes(host, document) && !all.some((it) => includes(it, host)));
  }

  viewOf(document: Document): View {
    const analysis = this.analysisOf(this.hostOf(document) ?? document);
    return { document, analysis, words: wordsIn(analysis.tree, document.key) };
  }

  /** The URI that the editor knows a file by. A text that a language has made up has none. */
  uriOf(name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    const open = this.all.find((document) => document.name === name) ?? this.opened(keyOf(name));
    return open?.uri ?? (existsSync(name) ? pathToFileURL(name).href : undefined);
  }

  /** One location, or none. */
  locate(span: Span): Location[] {
    const uri = this.uriOf(span.file.name);
    return uri === undefined ? [] : [{ uri, range: rangeOf(span) }];
  }

  /** The text that the offsets of an analysis refer to, in a file of which only the name is known. */
  fileNamed(analysis: Analysis, name: string | undefined): SourceText | undefined {
    const { document, reads, tree } = analysis;
    if (name === undefined || name === document.name) return document;
    const key = keyOf(name);
    if (key === document.key) return document;
    return reads.get(key)?.file ?? wordsIn(tree, key).at(0)?.file ?? this.fromDisk(name);
  }

  /** A file that the editor has not opened, if it can be read. */
  fromDisk(name: string): Document | undefined {
    try {
      const { text } = readSource(name, this.tools.forFile(name).optionsFor(name));
      return { name, text, uri: pathToFileURL(name).href, key: keyOf(name), version: null };
    } catch {
      return undefined;
    }
  }
}

import type { Diagnostic as Shown, PublishDiagnosticsParams } from "vscode-languageserver";
import { entryOf } from "../names/resolution.js";
import type { Analysis } from "./analysis.js";
import { letMessagesIn } from "./connection.js";
import { diagnosticsOf, distinct, show } from "./diagnostics.js";
import type { Document } from "./places.js";
import type { Workspace } from "./workspace.js";

/** What one open document has contributed, to itself and to the files that it reads. */
interface Report {
  readonly document: Document;
  /** The `id` of its analysis. A document that another includes has none of its own. */
  readonly id: symbol | undefined;
  readonly byUri: ReadonlyMap<string, readonly Shown[]>;
}

/** Keeps the editor's diagnostics up to date with its documents. */
export class Publisher {
  /** By the URI of the open document. */
  private readonly reports = new Map<string, Report>();
  /** The analyses of which a pass has ended since their report. */
  private readonly incomplete = new WeakSet<Analysis>();
  /** Counts the changes. Work that started before the latest one is dropped. */
  private round = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly send: (params: PublishDiagnosticsParams) => void,
  ) {}

  /** Call this after any change. */
  refresh(): void {
    this.update(++this.round).catch((error) => this.workspace.log("The diagnostics failed", error));
  }

  stop(): void {
    this.round++;
  }

  /** Takes back what a closed document has reported. */
  withdraw(uri: string): void {
    this.replace(uri, undefined);
  }

  private async update(round: number): Promise<void> {
    const { workspace } = this;
    // With this pause, a burst of changes costs one parse.
    const isOvertaken = async (): Promise<boolean> => (await letMessagesIn(), round !== this.round);
    if (await isOvertaken()) return;
    for (const document of workspace.all) {
      const analysis = workspace.hostOf(document) ? undefined : workspace.analysisOf(document);
      const last = this.reports.get(document.uri);
      const isSame = last?.document === document && last.id === analysis?.id;
      if (isSame && !(analysis && this.incomplete.has(analysis))) continue;
      const byUri = analysis ? await this.collect(analysis) : new Map<string, Shown[]>();
      if (await isOvertaken()) return;
      if (analysis) this.incomplete.delete(analysis);
      // The diagnostics of an included document come with the report of its host.
      const report = { document, id: analysis?.id, byUri };
      if (analysis || last?.byUri.size) this.replace(document.uri, report);
      else this.reports.set(document.uri, report);
    }
  }

  private async collect(analysis: Analysis): Promise<Map<string, Shown[]>> {
    const diagnostics = await diagnosticsOf(analysis, () => {
      if (this.workspace.get(analysis.document.uri) !== analysis.document) return;
      this.incomplete.add(analysis);
      this.refresh();
    });
    const byUri = new Map<string, Shown[]>();
    // An open file that it reads is told even that it has none, as its own report may not do that.
    for (const key of analysis.reads.keys()) {
      const uri = this.workspace.opened(key)?.uri;
      if (uri !== undefined) byUri.set(uri, []);
    }
    for (const diagnostic of diagnostics) {
      const { uri, shown } = show(diagnostic, analysis, this.workspace);
      entryOf(byUri, uri, () => []).push(shown);
    }
    return byUri;
  }

  private replace(owner: string, report: Report | undefined): void {
    const before = this.reports.get(owner)?.byUri.keys() ?? [];
    if (report) this.reports.set(owner, report);
    else this.reports.delete(owner);
    for (const uri of new Set([owner, ...before, ...(report?.byUri.keys() ?? [])])) {
      const all = [...this.reports.values()].flatMap(({ byUri }) => byUri.get(uri) ?? []);
      const version = this.workspace.get(uri)?.version ?? undefined;
      this.send({ uri, version, diagnostics: distinct(all) });
    }
  }
}

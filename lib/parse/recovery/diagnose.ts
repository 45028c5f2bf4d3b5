// The probe plans repairs from the rules alone. The parser then runs on the mended tokens, which builds
// the tree and lets the gates have their say. Where it fails, the plan is changed from there on.
import { ParseError } from "../../diagnostics/errors.js";
import type { Scan } from "../../lex/scan.js";
import type { TreeNode } from "../../tree/node.js";
import { errorNode } from "../../tree/storage.js";
import { attempt, attemptWithCallers, type Job, type Outcome } from "../attempt.js";
import type { Complaint } from "../cursor.js";
import { failureOf, skipsTokens, type Failure } from "./failure.js";
import { gateRecordOf, type GateRecord } from "./gate-record.js";
import { MendedScan } from "./mended-scan.js";
import { mendedTree } from "./mended-tree.js";
import { problemFor, type Problem } from "./messages.js";
import { Planner } from "./planner.js";
import { closing } from "./resync.js";
import { Track, type Fault, type Repair } from "./track.js";

/** After the parser has refused this many repairs of one fault, the rest of the input is given up. */
const MOST_REFUSED = 10;

/** The same once the parser has gone over the input this many times, so that the work stays linear. */
const MOST_PASSES = 400;

/** After a failure: parse with the new repairs, look at the outcome of a retry, or leave it at that. */
type Next = "parse" | "judge" | "stop";

export function plannerFor(job: Job, track: Track): Planner {
  return new Planner(
    track,
    Math.min(job.maxDepth * job.analysis.model.definitions.length, 200_000),
  );
}

/** Says what is wrong with an input whose first parse has ended in `outcome`. With `recovers`, it gives a tree. */
export function diagnose(job: Job, outcome: Outcome, recovers: boolean): TreeNode {
  if (outcome.crash) throw outcome.crash.error;
  return new Recovery(job, outcome, recovers).run();
}

class Recovery {
  private readonly track: Track;
  private readonly planner: Planner;
  private repairs: Repair[] = [];
  /** The repairs of mistakes that lie in the input that has been given up. They are still reported. */
  private readonly overtaken: Repair[] = [];
  /** The faults that the probe has found before the parser got there. */
  private readonly foreseen = new Set<Fault>();
  /** How often a repair of each fault has been refused. The last resort may be the same each time. */
  private readonly refusals = new Map<Fault, number>();
  private mended: MendedScan | undefined = undefined;
  /** How many faults are planned for before the parser runs again. */
  private batch = 1;
  /** How often the parser has gone over the input again. */
  private passes = 0;
  /** How the parse of the tokens as they were lexed has ended. */
  private unmended: Outcome;
  /** Whether unbounded lookahead has been misled, and now looks into the callers. */
  private needsCallers = false;
  /** Whether some `OR` has a gate. Then each parse notes what those say. */
  private readonly notesGates: boolean;

  constructor(
    private readonly job: Job,
    private outcome: Outcome,
    private readonly recovers: boolean,
  ) {
    this.unmended = outcome;
    this.track = new Track(job);
    this.planner = plannerFor(job, this.track);
    this.track.probe.hasCutCorners = false;
    this.notesGates = job.analysis.tables.decisions.hasGatedChoice;
  }

  run(): TreeNode {
    const { job, recovers } = this;
    const { scan } = job;
    if (this.notesGates && !this.outcome.root && !this.outcome.fatal) this.noteFirstGates();
    while (this.outcome.root === undefined && this.outcome.fatal === undefined) {
      const next = this.replan();
      if (next === "stop") break;
      if (next === "parse") this.parse();
    }
    const first = this.unmended;
    const { root, fatal, cursor } = recovers ? this.outcome : first;
    const complaints = [...job.lexical, ...cursor.complaints];
    const { start, end } = cursor.token;
    if (fatal !== undefined) complaints.push({ start, end, message: fatal });
    if (scan.stopped && first.root) {
      const offset = scan.startOf(scan.count - 1);
      complaints.push({
        start: offset,
        end: offset + 1,
        message: "There is too much text here that is no token",
      });
    }
    if (recovers) complaints.push(...this.noticeOfSkippedRest());
    this.report(complaints, fatal === undefined ? Infinity : start);
    const isInvalid = complaints.length + this.repairs.length > 0;
    if ((isInvalid && !recovers) || fatal !== undefined)
      throw new ParseError(job.diagnostics.items);
    this.mended?.scan.release();
    if (root === undefined) return errorNode(scan.tokens, scan.tokenAt(scan.count));
    return this.mended ? mendedTree(root, this.track, this.repairs, this.mended.places) : root;
  }

  /** The limit on diagnostics says so by itself when it is reached, and that on passes does so here. */
  private noticeOfSkippedRest(): Complaint[] {
    const { job, track } = this;
    const last = this.repairs.at(-1);
    if (this.passes <= MOST_PASSES || last?.to !== track.end || last.fault.at + 1 >= track.end)
      return [];
    const offset = job.scan.startOf(last.fault.at + 1);
    const message = "There are too many errors at gates, so the rest of the input is skipped";
    return [{ start: offset, end: offset, message }];
  }

  private report(complaints: readonly Complaint[], limit: number): void {
    const { job, track } = this;
    const byFault = new Map(this.overtaken.map((each) => [each.fault.at, each]));
    for (const { fault } of this.repairs) byFault.delete(fault.at);
    const repairs = [
      ...this.repairs,
      ...[...byFault.values()].map((each) => ({ ...each, isCertain: false })),
    ];
    const mistakes = repairs.map((repair) => problemFor(job.analysis, track, repair));
    // What the parser has to say of a token that does not fit follows from how that was mended.
    const taken = new Set(mistakes.map(({ start }) => start));
    const isEcho = (complaint: Complaint): boolean =>
      taken.has(complaint.start) && this.outcome.cursor.complaints.includes(complaint);
    const problems: Problem[] = [...complaints.filter((each) => !isEcho(each)), ...mistakes];
    const inOrder = problems
      .filter(({ start }) => start <= limit)
      .sort((a, b) => a.start - b.start);
    for (const { start, end, message, extras } of this.recovers ? inOrder : inOrder.slice(0, 1)) {
      job.diagnostics.add(job.scan.source.span(start, end), "error", message, extras);
    }
  }

  /** The first parse notes nothing, so that valid input does not pay for it. */
  private noteFirstGates(): void {
    const { cursor } = this.outcome;
    const again = this.attemptOn(cursor.scan, false, 0).cursor;
    if (again.at === cursor.at) cursor.notes = again.notes;
  }

  private parse(): void {
    this.mended?.scan.release();
    [this.mended, this.outcome] = this.parseWith(this.repairs);
  }

  private parseWith(repairs: readonly Repair[]): [MendedScan, Outcome] {
    const { job, track } = this;
    const { reach } = job.analysis.tables.decisions;
    const mended = new MendedScan(job.scan, repairs, track.dropped, reach);
    // The parser has got past the repairs before the last batch already.
    const settled = mended.places.at(-this.batch - 1) ?? 0;
    return [mended, this.attemptOn(mended.scan, this.needsCallers, settled)];
  }

  private attemptOn(scan: Scan, withCallers: boolean, from: number): Outcome {
    const goal = { ...this.job, notesFrom: this.notesGates ? from : undefined };
    this.passes++;
    return (withCallers ? attemptWithCallers : attempt)(goal, scan);
  }

  /**
   * The parser may fail before the probe's fault because its lookahead has seen that token, or because the
   * probe has gone through a closed gate. In the second case it fails there whatever comes from the fault on.
   */
  private failsBefore(fault: Fault, { at, mismatch }: Failure): boolean {
    const { track, repairs } = this;
    if (at >= fault.at || at < (repairs.at(-1)?.to ?? 0) || fault.wanted || fault.refused.size > 0)
      return false;
    if (this.isSpent || !this.job.analysis.model.isDynamic) return false;
    const [mended, { root, crash, cursor }] = this.parseWith([
      ...repairs,
      closing(track, fault, fault.at, fault.states[0]),
    ]);
    const isSame =
      root === undefined &&
      crash === undefined &&
      cursor.mismatch === mismatch &&
      mended.originOf(cursor.at) === at;
    mended.scan.release();
    return isSame;
  }

  /** Where only the parser has failed, its lookahead may be to blame. This returns whether it was. */
  private retryWithCallers(): boolean {
    const { job, outcome } = this;
    if (this.needsCallers || this.isSpent || !job.analysis.tables.decisions.isUnbounded)
      return false;
    const retried = this.attemptOn(outcome.cursor.scan, true, 0);
    this.needsCallers = retried.root !== undefined || retried.cursor.at > outcome.cursor.at;
    if (this.needsCallers) this.outcome = retried;
    if (this.mended === undefined) this.unmended = this.outcome;
    return this.needsCallers;
  }

  /** Changes the repairs, or else the outcome, after a failure of the parser. */
  private replan(): Next {
    const failure = failureOf(this.outcome, this.job.analysis, this.originOf);
    const met = this.repairs.filter(({ from }) => from <= failure.horizon);
    const last = met.at(-1);
    const isRefused =
      last !== undefined &&
      failure.horizon < last.reached &&
      failure.at <= Math.max(last.to, last.fault.at) + 1;
    return isRefused ? this.replaceRefused(last, met.slice(0, -1)) : this.mendNext(met, failure);
  }

  /** The parser has got past the repairs that it has `met`, and failed at a new fault. */
  private mendNext(met: Repair[], place: Failure): Next {
    const { repairs, outcome } = this;
    if (repairs.length > 0 && !this.recovers) return "stop";
    if (outcome.crash) throw outcome.crash.error;
    const last = met.at(-1);
    const failure = { ...place, gates: this.gatesFrom(last?.to ?? 0) };
    let fault = this.planner.faultAfter(last, failure);
    if (fault?.wanted && this.retryWithCallers()) return "judge";
    this.keep(met);
    if (fault && this.failsBefore(fault, failure))
      fault = this.planner.faultAfter(last, { ...failure, horizon: -1 });
    // A repair after which the same token fails again has mended nothing.
    if (last && fault?.wanted && fault.at <= last.fault.at)
      return this.replaceRefused(last, met.slice(0, -1));
    // Most inputs have one mistake, and the parser is faster than the probe at showing that.
    const isTrusted =
      repairs.length > 0 &&
      met.length === repairs.length &&
      fault?.wanted === undefined &&
      !skipsTokens(this.job.analysis.model);
    return this.plan(fault, isTrusted ? Math.max(1, 16 * this.batch) : 1);
  }

  /** The parser has got past the `earlier` repairs, but not past this one. */
  private replaceRefused(refused: Repair, earlier: Repair[]): Next {
    const { fault } = refused;
    if (this.retryWithCallers()) return "judge";
    this.keep(earlier);
    // The parser is to show first where its gates lead without this repair.
    if (this.foreseen.has(fault) && this.job.analysis.model.isDynamic && !this.isSpent)
      return this.plan(undefined, 0);
    this.planner.refuse(refused, earlier.at(-1));
    const count = (this.refusals.get(fault) ?? 0) + 1;
    this.refusals.set(fault, count);
    if (count > MOST_REFUSED || this.isSpent) return this.giveUp(refused) ? "parse" : "stop";
    return this.plan(fault, 1);
  }

  /** Adds repairs for at most `batch` faults, from `first` on. */
  private plan(first: Fault | undefined, batch: number): Next {
    const { planner } = this;
    this.batch = batch;
    for (let [fault, planned] = [first, 1]; fault !== undefined; planned++) {
      const repair = this.isSpent
        ? closing(this.track, fault, fault.at, fault.states[0])
        : planner.repairOf(fault);
      this.repairs.push(repair);
      if (repair.drops !== undefined) this.track.dropped.add(repair.drops);
      const goesOn =
        planned < batch && repair.to < this.track.end && !this.track.probe.hasCutCorners;
      fault = goesOn ? planner.faultAfter(repair) : undefined;
      if (fault) this.foreseen.add(fault);
    }
    return "parse";
  }

  private get isSpent(): boolean {
    return this.repairs.length >= this.job.diagnostics.limit || this.passes > MOST_PASSES;
  }

  private keep(repairs: Repair[]): void {
    this.repairs = repairs;
    this.track.dropped.clear();
    for (const { drops } of repairs) if (drops !== undefined) this.track.dropped.add(drops);
  }

  /** Skips the rest of the input, from further back each time. It returns false when not even that helps. */
  private giveUp(refused: Repair): boolean {
    const { fault } = refused;
    const wasClosing = refused.kind === "resync" && refused.to === this.track.end;
    if (!this.recovers || (wasClosing && refused.from === 0)) {
      this.repairs.push({ ...refused, isCertain: false });
      return false;
    }
    const from = wasClosing
      ? Math.max(0, fault.at - Math.max(1, 2 * (fault.at - refused.from)))
      : fault.at;
    this.overtaken.push(...this.repairs.filter(({ to }) => to >= from));
    this.keep(this.repairs.filter(({ to }) => to < from));
    const { at, states } =
      this.planner.faultAfter(this.repairs.at(-1), { at: from, horizon: -1, wanted: [] }) ?? fault;
    this.repairs.push({ ...closing(this.track, fault, at, states[0]), isCertain: false });
    return true;
  }

  private readonly originOf = (index: number): number =>
    this.mended?.originOf(index) ?? Math.min(index, this.job.scan.count);

  private gatesFrom(from: number): GateRecord | undefined {
    const { notes } = this.outcome.cursor;
    return notes && gateRecordOf(this.track.probe.graph, notes.choices, this.originOf, from);
  }
}

/**
 * When a keeper is done with a closure: it is joined, drained, closed, or told to forget it.
 *
 *     for url in urls:
 *         worker = Thread(target=lambda: fetch(url))
 *         worker.start()
 *         worker.join()
 *
 * `Thread` keeps the lambda. Its result is followed as a task to `worker.join()`, which is a sure completion: no path
 * leads from the call to the next `url` without passing it. `worker.run()` would be a doubtful one.
 */
import { SHOWS_PLOTS } from "../../knowledge/libraries/desktop.js";
import { finishes, forgets, mayFinish, RUNS_EVENT_LOOP, waitsForArgument } from "../../knowledge/naming/completion.js";
import type * as ast from "../../python/ast.js";
import { ancestors, contains, dottedName } from "../../python/tree.js";
import { type Point, PointSet } from "../flow/point.js";
import { memoized, remember } from "../memo.js";
import type { SemanticModel } from "../model.js";
import type { Frame } from "../scopes/scope.js";
import { lastName, loopsAround, methodCallOn, ownNodes, repeats, writerOf } from "../syntax.js";
import { sinksOf } from "./sinks.js";
import { TASK } from "./shape.js";
import type { Completions } from "./step.js";

export interface KeepSite {
  /** The call, or the target assigned to. */
  at: ast.Node;
  /** The object that was given the closure. */
  receiver?: ast.Expression | null;
  /** The expression that was handed over. */
  given?: ast.Expression | null;
  /** The receiver may be made for this one job, so that any later use of it could be the last. */
  isThrowaway?: boolean;
  /** From the keeper's entry in the API table. */
  doneBy?: readonly string[] | undefined;
  isDetached?: boolean | undefined;
}

interface Completion {
  at: ast.Node;
  points: Point[];
  isSure: boolean;
}

export function completionsOf(model: SemanticModel, site: KeepSite): Completions {
  const all = [
    ...throughResult(model, site),
    ...throughReceiver(model, site),
    ...throughArgument(model, site),
    ...throughLibrary(model, site),
    ...eventLoopsIn(model.frameAround(site.at), model),
  ];
  const pointsOf = (completions: Completion[]): PointSet =>
    new PointSet(
      completions.flatMap((completion) => [...completion.points, ...loopHeadsAround(model, completion, site.at)]),
    );
  return { sure: pointsOf(all.filter(({ isSure }) => isSure)), doubtful: pointsOf(all) };
}

/** `for t in threads: t.join()` joins them all, though a path leads past its body. */
function loopHeadsAround(model: SemanticModel, { at }: Completion, site: ast.Node): Point[] {
  const loop = loopsAround(at).findLast((around) => !repeats(around, site));
  return loop ? model.flowAround(at).pointsOf(loop, "next") : [];
}

function throughResult(model: SemanticModel, { at, isDetached }: KeepSite): Completion[] {
  if (at.kind !== "Call" || isDetached) return [];
  const frame = model.frameAround(at);
  return sinksOf(model, { node: at, shape: TASK }).sinks.flatMap((sink): Completion[] => {
    if (model.frameAround(sink.at) !== frame) return [];
    if (sink.kind === "wait") return [{ at: sink.at, points: sink.points, isSure: sink.confidence === "certain" }];
    // A task stored in an attribute is waited for through that attribute.
    return sink.kind === "keep" ? throughReceiver(model, { at, receiver: sink.keeper }) : [];
  });
}

function throughReceiver(model: SemanticModel, { at, receiver, isThrowaway = false }: KeepSite): Completion[] {
  const completions: Completion[] = [];
  const frame = model.frameAround(at);
  for (let part = receiver; part; part = "object" in part ? part.object : part.kind === "Call" ? part.callee : null) {
    const path = dottedName(part);
    const uses = path === null ? undefined : usesByPath(frame, model).get(path);
    if (!uses) continue;
    // Closing a dialog ends its buttons too, but `self.stop()` need not touch `self.handlers`.
    const isOwnObject = part !== receiver && path === "self";
    for (const completion of completionsAmong(uses, model))
      completions.push(isOwnObject ? { ...completion, isSure: false } : completion);
    if (isThrowaway && part.kind === "Name") completions.push(...laterUses(model, uses, at));
  }
  return completions.filter((completion) => completion.at !== at);
}

const completionsAmong = memoized((uses: ast.Expression[], model: SemanticModel): Completion[] =>
  uses.flatMap((use): Completion[] => {
    const flow = model.flowAround(use);
    const completion = (at: ast.Node, isSure: boolean): Completion[] => [{ at, isSure, points: flow.pointsOf(at) }];
    const { parent } = use;
    const method = methodCallOn(use);
    if (method && finishes(method.name)) return completion(method.call, true);
    if (method) return mayFinish(method.name) ? completion(method.call, false) : [];
    if (parent?.kind === "WithItem") return [{ at: parent, isSure: true, points: flow.pointsOf(parent, "leave") }];
    if (parent?.kind === "Await" || parent?.kind === "Yield") return completion(parent, true);
    if (parent?.kind === "Subscript" && writerOf(parent)?.kind === "Delete")
      return [{ at: parent, isSure: true, points: flow.pointsOf(parent, "unbind") }];
    if (use.kind === "Attribute" && writerOf(use) && parent?.kind !== "AugAssign")
      return [{ at: use, isSure: true, points: [...flow.pointsOf(use, "bind"), ...flow.pointsOf(use, "unbind")] }];
    const call = parent?.kind === "Argument" ? parent.parent : null;
    if (call?.kind !== "Call") return [];
    return waitsForArgument(lastName(call.callee)) ? completion(call, false) : [];
  }),
);

function laterUses(model: SemanticModel, uses: ast.Expression[], site: ast.Node): Completion[] {
  return uses.flatMap((use): Completion[] => {
    const call = use.start < site.end ? undefined : [...ancestors(use)].find(({ kind }) => kind === "Call");
    return call && !contains(call, site)
      ? [{ at: call, isSure: false, points: model.flowAround(use).pointsOf(call) }]
      : [];
  });
}

/** `atexit.unregister(handler)`, `event.remove(target, "name", handler)`. */
function throughArgument(model: SemanticModel, { at, given }: KeepSite): Completion[] {
  const uses = given?.kind === "Name" ? (usesByPath(model.frameAround(at), model).get(given.id) ?? []) : [];
  return removalsAmong(uses, model);
}

const removalsAmong = memoized((uses: ast.Expression[], model: SemanticModel): Completion[] =>
  uses.flatMap((use): Completion[] => {
    const call = use.parent?.kind === "Argument" ? use.parent.parent : null;
    if (call?.kind !== "Call" || !forgets(lastName(call.callee))) return [];
    return [{ at: call, isSure: true, points: model.flowAround(call).pointsOf(call) }];
  }),
);

/** `plt.savefig(path)` after a formatter is set, or the end of the `with Pipeline()` around a stage. */
function throughLibrary(model: SemanticModel, { at, doneBy }: KeepSite): Completion[] {
  if (!doneBy) return [];
  const flow = model.flowAround(at);
  return ownNodes(model.frameAround(at), model).flatMap((call): Completion[] => {
    if (call.kind !== "Call" || !doneBy.includes(lastName(call.callee))) return [];
    const { parent } = call;
    if (parent?.kind !== "WithItem") return [{ at: call, isSure: false, points: flow.pointsOf(call) }];
    return contains(parent.parent ?? parent, at)
      ? [{ at: parent, isSure: false, points: flow.pointsOf(parent, "leave") }]
      : [];
  });
}

const eventLoopsIn = memoized((frame: Frame, model: SemanticModel): Completion[] =>
  ownNodes(frame, model).flatMap((node): Completion[] => {
    if (node.kind !== "Call" || node.callee.kind !== "Attribute") return [];
    const { attribute } = node.callee;
    const showsPlots = attribute === "show" && model.qualifiedName(node.callee) === SHOWS_PLOTS;
    return showsPlots || RUNS_EVENT_LOOP.has(attribute)
      ? [{ at: node, isSure: false, points: model.flowAround(node).pointsOf(node) }]
      : [];
  }),
);

/** Every `a`, `a.b` and `a.b.c` in the frame's own code, by its text. */
export const usesByPath = memoized((frame: Frame, model: SemanticModel): Map<string, ast.Expression[]> => {
  const uses = new Map<string, ast.Expression[]>();
  for (const node of ownNodes(frame, model)) {
    if (node.kind !== "Name" && node.kind !== "Attribute") continue;
    const path = dottedName(node);
    if (path !== null) remember(uses, path, () => []).push(node);
  }
  return uses;
});

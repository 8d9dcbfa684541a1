/** The windows of one channel: which there are, who views them, and how an event enters them. */
import { compileCondition, compileValue } from "@weir/conditions";
import { EventIndex } from "../indexing/event-index.ts";
import { conjunctsOf } from "../program/conditions.ts";
import { admissionOf } from "../program/meaning.ts";
import type { Program, WindowProgram } from "../program/program.ts";
import type { KeyWindow } from "../state/key-window.ts";
import { WindowState } from "../state/windows.ts";
import type { Account } from "./account.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import { KeyReader } from "./keys.ts";
import { SharedWindow, WindowView } from "./windows.ts";

export class ChannelWindows {
  readonly all = new Set<SharedWindow>();
  /** The size of `all`, which each event asks for. */
  count = 0;
  /** By their names in the index. */
  readonly views = new Map<string, WindowView>();
  /** The windows of keys that the current event has taken past `windowEventsPerKey`. */
  overfull: { shared: SharedWindow; window: KeyWindow }[] | null = null;
  /** An index of its own, since events enter windows before the tests that read them are looked up. */
  private readonly index: EventIndex<SharedWindow[]>;
  private readonly byId = new Map<string, SharedWindow>();
  private readonly context: Context;
  private viewsMade = 0;

  constructor(context: Context) {
    const options = { functions: context.functions, shared: context.shared };
    this.context = context;
    this.index = new EventIndex({
      value: (expression) => compileValue(expression, options),
      condition: (expression) => compileCondition(expression, options),
    });
  }

  enter(cursor: Cursor): void {
    const { index } = this;
    const most = this.context.limits.windowEventsPerKey;
    index.lookUp(cursor);
    for (let at = 0; at < index.hits.count; at++) {
      const test = index.hitAt(at);
      if (!test.passes(cursor)) continue;
      const windows = test.audience as SharedWindow[];
      for (let each = 0; each < windows.length; each++) {
        const shared = windows[each] as SharedWindow;
        const window = shared.enter(cursor);
        if (window !== null && window.length > most)
          this.overfull = [...(this.overfull ?? []), { shared, window }];
      }
    }
  }

  /** Whether an event would have entered a window, had it come in time. */
  wants(cursor: Cursor): boolean {
    const { index } = this;
    index.lookUp(cursor);
    return index.listHits().some((test) => test.passes(cursor));
  }

  /** A view that begins empty, or that goes on from the events of `before` if the same events enter both. */
  open(
    account: Account,
    program: Program,
    wanted: WindowProgram,
    before: WindowView | undefined,
  ): WindowView {
    const admission = admissionOf(program, wanted);
    const id = idOf(admission, wanted);
    if (before?.window.id === id) return this.hold(before, account);
    if (before?.window.admission !== admission) {
      const window = this.byId.get(id) ?? this.add(program, wanted);
      return this.hold(this.viewOf(window, window.state.latest), account);
    }
    // Rules that shared a window and are edited alike go on sharing it.
    const { state } = before.window;
    const stamp = `${id} ${state.latest} ${state.size}`;
    if (before.successor?.stamp !== stamp || before.successor.view.users.size === 0) {
      const window = this.add(program, wanted);
      window.state.fillAll(state.contents(before.since));
      before.successor = { view: this.viewOf(window, 0), stamp };
    }
    return this.hold(before.successor.view, account);
  }

  /** An empty window. Rules that come later share it, unless they already have an equal one to share. */
  add(program: Program, wanted: WindowProgram): SharedWindow {
    const { context } = this;
    const admission = admissionOf(program, wanted);
    const test = this.index.acquire([...conjunctsOf(program.filter), ...conjunctsOf(wanted.where)]);
    const state = new WindowState(context.windows, wanted);
    const window = new SharedWindow(
      admission,
      idOf(admission, wanted),
      state,
      new KeyReader(wanted.key, context),
      test,
    );
    test.audience = [...(test.audience ?? []), window];
    this.count = this.all.add(window).size;
    if (!this.byId.has(window.id)) this.byId.set(window.id, window);
    return window;
  }

  viewOf(window: SharedWindow, since: number): WindowView {
    let view = window.views.get(since);
    if (!view) {
      view = new WindowView(`window:${this.viewsMade++}`, window, since);
      window.views.set(since, view);
      this.views.set(view.name, view);
    }
    return view;
  }

  hold(view: WindowView, account: Account): WindowView {
    view.users.set(account, (view.users.get(account) ?? 0) + 1);
    return view;
  }

  release(view: WindowView, account: Account): void {
    const { window, users } = view;
    const left = (users.get(account) as number) - 1;
    if (left > 0) users.set(account, left);
    else users.delete(account);
    if (users.size > 0) return;
    this.views.delete(view.name);
    window.views.delete(view.since);
    if (window.views.size > 0) return;
    window.state.dispose();
    window.test.audience = (window.test.audience as SharedWindow[]).filter((other) => other !== window);
    this.index.release(window.test);
    this.all.delete(window);
    this.count--;
    if (this.byId.get(window.id) === window) this.byId.delete(window.id);
  }
}

const idOf = (admission: string, { within, last, excludeCurrent }: WindowProgram): string =>
  `${admission} ${within} ${last} ${excludeCurrent}`;

import { keyText } from "@weir/conditions";

/** Undefined if a part is missing. */
export function textOfKey(values) {
  const texts = values.map((value) => keyText(value));
  return texts.includes(undefined) ? undefined : JSON.stringify(texts);
}

const sourceOf = (document, name) => {
  const { where, keyBy = document.keyBy } = document.windows[name];
  return JSON.stringify([where, [keyBy ?? []].flat(), document.filter, document.from]);
};

/** Every event that ever entered one of a rule's windows. What a window holds is worked out anew at each read. */
export class Windows {
  entered = new Map();

  constructor(rule) {
    this.rule = rule;
  }

  enter(timed) {
    for (const [name, window] of this.rule.windows) {
      const key = textOfKey(window.keyValues(timed));
      if (key !== undefined && window.admits(timed))
        this.entered.set(name, [...(this.entered.get(name) ?? []), { ...timed, key }]);
    }
  }

  /** Undefined if `current` lacks the window's key. */
  read(name, current, now) {
    const { keyValues, within, last, excludeCurrent } = this.rule.windows.get(name);
    const key = textOfKey(keyValues(current));
    if (key === undefined) return undefined;
    return (this.entered.get(name) ?? [])
      .filter((entry) => entry.key === key && (within === Infinity || entry.time > now - within))
      .filter((entry) => !excludeCurrent || entry.event !== current.event)
      .slice(-last);
  }

  /** What an edit at the time `now` leaves to the rule `next`. A window that grows does not get back what it has lost. */
  keptFor(next, now) {
    const kept = new Map();
    for (const [name, entries] of this.entered) {
      if (!next.windows.has(name) || sourceOf(next.document, name) !== sourceOf(this.rule.document, name))
        continue;
      const { within, last } = this.rule.windows.get(name);
      const later = (entry, at) => entries.slice(at + 1).filter(({ key }) => key === entry.key).length;
      const grows = next.windows.get(name).last > last;
      kept.set(
        name,
        entries.filter((entry, at) => entry.time > now - within && !(grows && later(entry, at) >= last)),
      );
    }
    return kept;
  }
}

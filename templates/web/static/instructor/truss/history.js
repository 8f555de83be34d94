// The truss file being edited, with every earlier state of it for undo and redo.

export class History {
  #past = [];
  #future = [];
  #gesture = null;

  // `changed(gesture)` is told of every change. A state is { tables, text }: the text is the file
  // as it was last read or typed, and is kept for its comments.
  constructor(state, changed) {
    this.now = state;
    this.changed = changed;
  }

  // `change` alters a copy of the tables. The edits of one `gesture`, such as typing in one box
  // or one drag, are undone together.
  edit(change, gesture = null) {
    const tables = structuredClone(this.now.tables);
    change(tables);
    this.replace({ ...this.now, tables }, gesture);
  }

  replace(state, gesture = null) {
    if (JSON.stringify(state) === JSON.stringify(this.now)) return;
    if (!gesture || gesture !== this.#gesture) this.#past.push(this.now);
    this.#future = [];
    this.#become(state, gesture);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  undo() {
    if (!this.canUndo) return;
    this.#future.push(this.now);
    this.#become(this.#past.pop(), null);
  }

  redo() {
    if (!this.canRedo) return;
    this.#past.push(this.now);
    this.#become(this.#future.pop(), null);
  }

  #become(state, gesture) {
    this.now = state;
    this.#gesture = gesture;
    this.changed(gesture);
  }
}

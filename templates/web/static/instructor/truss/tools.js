// What each tool does when it is pressed at a spot, or dragged from one spot to another. The mouse
// and the keyboard both come here. A spot is { place, joint, member }.

import * as edits from "./edits.js";
import { minus, size, unit } from "./vectors.js";

const USUAL_LOAD = { N: 1000, kN: 10, lbf: 500, kip: 5 };
const NEXT_SUPPORT = { "": "pin", pin: "roller", roller: "wall" };

export const HINTS = {
  select: "Click a joint or a member to see its values. Drag a joint to move it.",
  joint: "Click on the grid to place a joint. Drag from one joint to another for a member.",
  member: "Drag from one joint to another, or click one and then the other.",
  support: "Click a joint for a pin. Click again for a roller, a roller on a wall, then none.",
  load: "Click a joint to hang a load from it, or drag from it the way the load acts.",
  erase: "Click a joint or a member to remove it.",
};

export class Tools {
  tool = "joint";
  // The spot of the first of two presses: a member's first end, or a joint that is being moved.
  held = null;

  constructor(editor) {
    this.editor = editor;
  }

  // `byKey` is true for Enter, which cannot drag, and so picks a joint up and puts it down.
  press(spot, byKey = false) {
    const { editor, held } = this;
    this.held = null;
    if (held) return held.joint === spot.joint && spot.joint ? editor.select(spot) : this.drag(held, spot);
    if (this.tool === "erase") return this.remove(spot);
    if (this.tool === "joint" && !spot.joint) return this.#edit((tables) => ({ joint: this.#jointAt(tables, spot) }));
    if (this.tool === "support" && spot.joint) return this.#nextSupport(spot.joint);
    if (this.tool === "load" && spot.joint && !editor.shape.loads[spot.joint]) return this.#load(spot.joint, [0, -1]);
    if (this.tool === "member" || (this.tool === "select" && byKey && spot.joint)) this.held = spot;
    editor.select(spot);
  }

  drag(from, to, gesture = null) {
    if (this.tool === "select" && from.joint) this.#move(from.joint, to, gesture);
    else if (this.tool === "load" && from.joint) this.#load(from.joint, minus(to.place, from.place));
    else if (this.tool === "joint" || this.tool === "member") this.#join(from, to);
    else this.press(from);
  }

  remove({ joint, member }) {
    const { shape, tables } = this.editor;
    if (!joint && !member) return;
    if (tables.shape && !(joint ? tables.joints?.[joint] : tables.members?.[member])) return this.#built();
    this.#edit((own) => {
      if (joint) edits.removeJoint(own, shape, joint);
      else edits.removeMember(own, member);
      return {};
    });
  }

  // `change` gives what is to be selected afterwards.
  #edit(change, gesture) {
    let selected;
    this.editor.history.edit((tables) => (selected = change(tables)), gesture);
    this.editor.select(selected);
  }

  #jointAt(tables, spot) {
    return spot.joint ?? edits.addJoint(tables, this.editor.shape, spot.place);
  }

  #join(from, to) {
    if (!size(minus(from.place, to.place))) return;
    const existing = from.joint && to.joint && edits.memberBetween(this.editor.shape, from.joint, to.joint);
    if (existing) return this.editor.select({ member: existing });
    this.#edit((tables) => ({ member: edits.addMember(tables, this.#jointAt(tables, from), this.#jointAt(tables, to)) }));
  }

  // A coordinate that is a formula or a range is left as it is.
  #move(joint, to, gesture) {
    const written = this.editor.tables.joints?.[joint];
    if (to.joint && to.joint !== joint) return;
    if (!written) return this.#built();
    if (!Array.isArray(written) || !written.some(Number.isFinite)) {
      return this.editor.say(`${joint} is placed by a formula or a range. Change that under Values.`);
    }
    this.#edit((tables) => {
      tables.joints[joint] = written.map((part, axis) => (Number.isFinite(part) ? to.place[axis] : part));
      return { joint };
    }, gesture);
  }

  #nextSupport(joint) {
    this.#edit((tables) => {
      edits.setSupport(tables, joint, NEXT_SUPPORT[edits.supportKind(tables.supports?.[joint])]);
      return { joint };
    });
  }

  // A dragged load takes the nearest axis, and leaves the other component as it was.
  #load(joint, along) {
    if (!size(along)) return;
    const axis = Math.abs(unit(along)[0]) > Math.SQRT1_2 ? 0 : 1;
    this.#edit((tables) => {
      const load = Array.isArray(tables.loads?.[joint]) ? tables.loads[joint] : [0, 0];
      const amount = Math.abs(load[axis]) || (USUAL_LOAD[tables.units?.force] ?? 10);
      edits.setLoad(tables, joint, load.with(axis, Math.sign(along[axis]) * amount));
      return { joint };
    });
  }

  #built() {
    this.editor.say("This truss is built from a standard shape. Change its size under Ranges or Text.");
  }
}

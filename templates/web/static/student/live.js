// The live pages: show how each answer is read, and check without leaving the page.
// Without this script the forms still work, a whole page at a time.
const PAUSE = 300; // Milliseconds after the last key, before asking how an answer is read.
const REST = 2000;

const noteOf = (box) => document.getElementById(box.getAttribute("aria-describedby"));
const isUnread = (box) => noteOf(box).dataset.verdict === "unreadable";

async function post(form, ending = "") {
  const reply = await fetch(form.getAttribute("action").replace(/#.*/, "") + ending, {
    method: "POST",
    headers: { "X-In-Place": "1" },
    body: new URLSearchParams(new FormData(form)),
  });
  return { ok: reply.ok, page: new DOMParser().parseFromString(await reply.text(), "text/html") };
}

function watch(form) {
  // A verdict belongs to the answer that was checked, so it shows only while the box holds that.
  const checked = new Map(boxesIn(form).map((box) => [box, noteOf(box).cloneNode(true)]));
  const button = form.querySelector("button");
  let timer;

  function unsettle(box) {
    const same = box.value === box.defaultValue;
    const note = checked.get(box).cloneNode(same);
    if (!same) note.dataset.verdict = "";
    noteOf(box).replaceWith(note);
  }

  async function showReadings() {
    const sent = new Map(boxesIn(form).map((box) => [box, box.value]));
    const reply = await post(form, "/read").catch(() => null);
    for (const [box, typed] of reply?.ok ? sent : []) {
      if (box.value !== typed || typed === box.defaultValue) continue;
      noteOf(box).replaceWith(reply.page.getElementById(noteOf(box).id));
      if (box === document.activeElement) form.querySelector("[role=status]").textContent = noteOf(box).textContent;
    }
  }

  function takeUp(page, sent) {
    const fresh = page.querySelector("form");
    const taken = "taken" in fresh.dataset;
    for (const [i, box] of boxesIn(form).entries()) {
      const [theirs, note] = [boxesIn(fresh)[i], page.getElementById(noteOf(box).id)];
      if (theirs?.name !== box.name) continue; // The sheet has been replaced, and the notice says so.
      const untouched = box.value === sent.get(box);
      if (taken) {
        const typed = box.value;
        box.defaultValue = theirs.defaultValue;
        box.value = untouched ? theirs.defaultValue : typed;
        checked.set(box, note.cloneNode(true));
      }
      if (untouched && (taken || box.value !== box.defaultValue)) noteOf(box).replaceWith(note);
      box.readOnly = theirs.readOnly;
    }
    for (const part of page.querySelectorAll("[id]:not(.box-note)")) document.getElementById(part.id)?.replaceWith(part);
    button.hidden = fresh.querySelector("button").hidden;
    keepDraft(form);
  }

  function complain(text) {
    const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: text });
    form.querySelector(".outcome .notice")?.remove();
    form.querySelector(".outcome").prepend(notice);
  }

  async function check(event) {
    event.preventDefault();
    if (button.hasAttribute("aria-disabled")) return;
    clearTimeout(timer);
    button.setAttribute("aria-disabled", "true");
    const sent = new Map(boxesIn(form).map((box) => [box, box.value]));
    const reply = await post(form).catch(() => null);
    button.removeAttribute("aria-disabled");
    if (reply?.ok && reply.page.querySelector("form.answers")) takeUp(reply.page, sent);
    else complain(reply?.page.getElementById("message")?.textContent ?? form.dataset.offline);
    const outcome = form.querySelector(".outcome");
    outcome.focus({ preventScroll: true });
    outcome.scrollIntoView({ block: "nearest" });
    // On a phone, the box that stopped the check may be far above, or behind the figure.
    if (!reply?.page.querySelector("form[data-taken]")) boxesIn(form).find(isUnread)?.scrollIntoView({ block: "nearest" });
  }

  form.addEventListener("submit", check);
  form.addEventListener("input", (event) => {
    unsettle(event.target);
    clearTimeout(timer);
    timer = setTimeout(showReadings, PAUSE);
  });
  const drafted = boxesIn(form).filter((box) => box.value !== box.defaultValue);
  drafted.forEach(unsettle);
  if (drafted.length) showReadings();
}

// The instructor's page marks a large class a part at a time, with rests for the students' sake.
async function finishAdding() {
  while (document.getElementById("adding")?.hidden === false) {
    await new Promise((wake) => setTimeout(wake, REST));
    const text = await fetch(location.href).then((reply) => reply.text(), () => "");
    const page = new DOMParser().parseFromString(text, "text/html");
    for (const part of page.querySelectorAll("#totals, #adding, #rows")) document.getElementById(part.id).replaceWith(part);
  }
}

finishAdding();
prepareSheet(document);
document.querySelectorAll("form.answers").forEach(watch);
// Each visit to practice starts at a variant not seen before.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-fresh]");
  if (link) link.href = link.href.replace(/\d+$/, 1 + Math.floor(Math.random() * 1e8));
});

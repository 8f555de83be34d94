// The class page: unseals the sheet of the id that is typed, and saves its answers as a table.
// lms/class_page.py says how the sheets are sealed.
const byId = (id) => document.getElementById(id);
const sealed = JSON.parse(byId("sealed").textContent);
const [sheet, saved] = [byId("sheet"), byId("saved")];
const [KEY, NONCE] = [16, 12];
const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
let student = "";
let resting = "";

function forgiving(id) {
  const plain = id.normalize("NFKC").trim().toLowerCase();
  return /^\d+$/.test(plain) ? plain.replace(/^0+/, "") || plain : plain;
}

async function stretched(id) {
  const how = { name: "PBKDF2", hash: "SHA-256", salt: bytes(sealed.salt), iterations: sealed.rounds };
  const key = await crypto.subtle.importKey("raw", new TextEncoder().encode(id), "PBKDF2", false, ["deriveBits"]);
  return new Uint8Array(await crypto.subtle.deriveBits(how, key, 256));
}

async function unsealed(secret, text) {
  const data = bytes(text);
  const key = await crypto.subtle.importKey("raw", secret, "AES-GCM", false, ["decrypt"]);
  return crypto.subtle.decrypt({ name: "AES-GCM", iv: data.slice(0, NONCE) }, key, data.slice(NONCE));
}

async function sheetOf(typed) {
  for (const form of new Set([typed.trim(), forgiving(typed)])) {
    const secret = await stretched(form);
    const entry = sealed.index[btoa(String.fromCharCode(...secret.slice(KEY)))];
    if (!entry) continue;
    const keyAndId = await unsealed(secret.slice(0, KEY), entry[1]);
    const packed = await unsealed(keyAndId.slice(0, KEY), sealed.sheets[entry[0]]);
    const page = new Response(new Response(packed).body.pipeThrough(new DecompressionStream("deflate")));
    return { id: new TextDecoder().decode(keyAndId.slice(KEY)), page: await page.text() };
  }
  return null;
}

async function openSheet(event) {
  event.preventDefault();
  const found = await sheetOf(byId("student").value);
  byId("unknown-id").textContent = found ? "" : byId("unknown-id").dataset.text;
  byId("hand-in").hidden = !found;
  byId("who").classList.toggle("done", Boolean(found));
  sheet.innerHTML = found ? found.page : "";
  if (!found) return;
  student = found.id;
  const line = sheet.querySelector("dl div").cloneNode(true);
  [line.firstChild.textContent, line.lastChild.textContent] = [sheet.dataset.id, student];
  sheet.querySelector("dl").prepend(line);
  saved.textContent = resting = prepareSheet(sheet) ? saved.dataset.kept : saved.dataset.notKept;
  sheet.focus({ preventScroll: true });
}

function save() {
  const [boxes, code] = [boxesIn(sheet), sheet.firstElementChild.dataset.sheet];
  const filled = boxes.filter((box) => box.value.trim()).length;
  if (!filled) {
    saved.textContent = saved.dataset.empty;
    return;
  }
  // The apostrophe keeps a spreadsheet from running an answer, and is passed over in marking.
  const inert = (text) => (/^\s*[=+@-]/.test(text) && isNaN(text) ? "'" + text : text);
  const quoted = (text) => '"' + inert(text).replaceAll('"', '""') + '"';
  const rows = boxes.map((box) => [student, code, box.name, box.value].map(quoted).join(","));
  const table = ['\ufeff"student","sheet","field","answer"', ...rows, ""].join("\r\n");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([table], { type: "text/csv" }));
  link.download = `answers-${code}.csv`;
  link.click();
  const facts = { file: link.download, filled, boxes: boxes.length };
  saved.textContent = saved.dataset.saved.replace(/\{(\w+)\}/g, (_, name) => facts[name]);
  resting = saved.dataset.changed;
}

if (window.crypto?.subtle && window.DecompressionStream) {
  byId("cannot-run").hidden = true;
  byId("who").hidden = false;
  byId("who").addEventListener("submit", openSheet);
  byId("save").addEventListener("click", save);
  sheet.addEventListener("input", () => {
    if (saved.textContent !== resting) saved.textContent = resting;
  });
}

const students = document.getElementById("students");
const body = students.querySelector("tbody");
const search = students.querySelector("input");
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
// So that "nguyen" finds Nguyễn.
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const rows = [...body.rows].map((row) => {
  const cells = [...row.cells].map((cell) => cell.textContent);
  return { row, cells, words: folded(cells.join(" ")) };
});
let most = Number(students.dataset.first);

// Only the rows on show are in the page, which keeps a class of thousands quick.
function refresh() {
  const wanted = folded(search.value).split(/\s+/);
  const found = rows.filter(({ words }) => wanted.every((word) => words.includes(word)));
  const shown = document.createDocumentFragment();
  body.replaceChildren();
  for (const { row } of found.slice(0, most)) {
    row.hidden = false;
    shown.append(row);
  }
  body.append(shown);
  students.querySelector(".more")?.toggleAttribute("hidden", found.length <= most);
}

function sortBy(heading) {
  const way = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const numeric = heading.classList.contains("n");
  const compare = numeric ? (a, b) => parseFloat(a) - parseFloat(b) : collator.compare;
  const column = heading.cellIndex;
  rows.sort((first, second) => {
    const [a, b] = [first.cells[column], second.cells[column]];
    return a && b ? way * compare(a, b) : !a - !b; // Empty cells go last either way.
  });
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", way > 0 ? "ascending" : "descending");
  refresh();
}

function showAll(section) {
  if (section === students) {
    most = Infinity;
    return refresh();
  }
  for (const row of section.querySelectorAll("tr[hidden]")) row.hidden = false;
  section.querySelector(".more")?.remove();
}

async function copy(button) {
  // The command is left selected, for a browser that will not let a page use the clipboard.
  const command = button.previousElementSibling;
  getSelection().selectAllChildren(command);
  await navigator.clipboard.writeText(command.textContent);
  button.textContent = button.closest("section").dataset.copied;
}

document.addEventListener("click", ({ target }) => {
  const heading = target.closest("#students thead th");
  if (heading) sortBy(heading);
  if (target.matches(".more")) showAll(target.closest("section"));
  if (target.matches(".copy")) copy(target).catch(() => {});
});
search.addEventListener("input", refresh);
addEventListener("beforeprint", () => document.querySelectorAll("section").forEach(showAll));

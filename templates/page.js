// Saves the boxes as a table of student, field and answer, which `autograder grade` reads.
const save = document.getElementById("save");
save.addEventListener("click", () => {
  // The apostrophe keeps a spreadsheet from running an answer, and is passed over in marking.
  const inert = (text) => (/^\s*[=+@-]/.test(text) && isNaN(text) ? "'" + text : text);
  const quoted = (text) => '"' + text.replaceAll('"', '""') + '"';
  const rows = [...document.querySelectorAll("main input")].map((box) =>
    [save.dataset.student, box.name, inert(box.value)].map(quoted).join(","),
  );
  const table = ["\ufeffstudent,field,answer", ...rows, ""].join("\r\n");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([table], { type: "text/csv" }));
  link.download = `answers-${save.dataset.sheet}.csv`;
  link.click();
  document.getElementById("saved").textContent = save.dataset.saved;
});

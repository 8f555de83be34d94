// Typing answers in from paper: Enter and the arrow keys move between the boxes.

const boxes = [...document.querySelectorAll(".answer-boxes [type=text]")];
(boxes.find((box) => !box.value) ?? boxes[0])?.focus();

for (const [index, box] of boxes.entries()) {
  box.addEventListener("keydown", (event) => {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const save = document.getElementById("save");
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return save.click();
    const next = boxes[Math.max(0, index + step)] ?? save;
    next.focus();
    next.select?.();
  });
}

const form = document.querySelector("form.paper");
const boxes = [...(form?.querySelectorAll("input.mark") ?? [])];

form?.addEventListener("keydown", (event) => {
  const at = boxes.indexOf(event.target);
  if (at < 0) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    boxes[at + step]?.focus();
    boxes[at + step]?.select();
  } else if (event.key === "Enter" && !boxes.some((box) => box.value) && !form.querySelector(":checked")) {
    // One Enter too many must not add a blank paper: that takes a second one, on the button.
    event.preventDefault();
    form.querySelector("button").focus();
  }
});

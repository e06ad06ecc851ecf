// Buttons that need a script stay hidden without one.
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

// Browsers offer the clipboard only on HTTPS and localhost. Elsewhere one click selects the text.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    const text = button.previousElementSibling;
    getSelection().selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.firstElementChild.textContent = button.dataset.done;
    } catch {
      // Permission was refused, and the text is selected for copying.
    }
  });
}

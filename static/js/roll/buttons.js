// Buttons that need a script stay hidden without one.
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

// Browsers offer the clipboard only on HTTPS and localhost. Elsewhere one click selects the link.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    const link = button.previousElementSibling;
    getSelection().selectAllChildren(link);
    try {
      await navigator.clipboard.writeText(link.textContent);
      button.firstElementChild.textContent = button.dataset.done;
    } catch {
      // Permission was refused, and the link is selected for copying.
    }
  });
}

// Browsers offer the clipboard only on HTTPS and localhost. Elsewhere one click selects the secret.
const button = document.getElementById("copy");
button.hidden = !navigator.clipboard;
button.addEventListener("click", async () => {
  const secret = document.getElementById("secret");
  getSelection().selectAllChildren(secret);
  try {
    await navigator.clipboard.writeText(secret.textContent);
    button.textContent = button.dataset.done;
  } catch {
    // Permission was refused, and the secret is selected for copying by hand.
  }
});

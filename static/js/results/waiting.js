// Reloads the page once the count has moved on.
const progressOf = (page) => page.querySelector("[data-progress]")?.dataset.progress;

async function check(delay) {
  try {
    const response = await fetch(location.href);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.status < 500 && progressOf(page) !== progressOf(document)) return location.reload();
  } catch {
    // The server may be restarting.
  }
  setTimeout(check, delay, Math.min(delay * 1.3, 10000));
}

setTimeout(check, 400, 600);

// The path from ballot to receipt, within one document. So a failed request leaves the choices on screen,
// Back needs no network, and the browser's history never holds a posted ballot.
import { restoreDraft, saveDraft } from "./draft.js";
import { enhance } from "./enhancing.js";
import { current, fallBack, fallenBack } from "./fallback.js";

const PATIENCE = 45_000; // milliseconds
const TRIES = 2; // after so many blocked requests in a row, the browser posts the form itself

const isOn = (name) => current().dataset.page === name;

let ballot = null; // the ballot and its title, put aside during the review
let wanted = null; // the id of the contest to go back to
let blocked = 0;

// `proven` is set by a meeting's page, once it knows that nothing in the browser blocks requests.
export const connection = { busy: false, proven: false };

function focusOn(element) {
  if (!element.matches("input, button")) element.tabIndex = -1;
  element.focus();
}

function show({ page, title }) {
  current().replaceWith(page);
  document.title = title;
  document.getElementById("announcer").replaceChildren();
  scrollTo(0, 0);
}

function dropFromAddress(parameter) {
  const address = new URL(location);
  address.searchParams.delete(parameter);
  history.replaceState(history.state, "", address);
}

/** The page that the server answers with, or null if it could not answer. */
async function post(form, step) {
  const body = new URLSearchParams([...new FormData(form), ["step", step]]);
  const headers = { "Accept-Language": document.documentElement.lang };
  const waiting = new AbortController();
  setTimeout(() => waiting.abort(), PATIENCE);
  let response, text;
  try {
    response = await fetch(location.href, { method: "POST", body, headers, signal: waiting.signal });
    text = await response.text();
  } catch {
    // A content blocker looks just like a lost connection, and only the plain form gets past it.
    if (!waiting.signal.aborted && navigator.onLine && !connection.proven) blocked += 1;
    return null;
  }
  blocked = 0;
  const answer = new DOMParser().parseFromString(text, "text/html");
  const page = answer.querySelector("[data-page]");
  return page && response.status < 500 ? { page, title: answer.title, rest: answer } : null;
}

function send(form, step) {
  exchange(form, step).catch(() => {
    fallBack();
    // Any step is safe to repeat, and the voter should not have to press twice.
    current().querySelector(`button[value=${step}]`)?.click();
  });
}

async function exchange(form, step) {
  if (connection.busy) return;
  const button = form.querySelector(`button[value=${step}]`);
  const failure = form.querySelector("[data-failure]");
  const label = button.textContent;
  connection.busy = failure.hidden = true;
  button.setAttribute("aria-disabled", "true");
  button.textContent = button.dataset.busy ?? label;
  const answer = await post(form, step);
  connection.busy = false;
  button.removeAttribute("aria-disabled");
  button.textContent = label;
  if (answer) {
    arrive(answer);
    return dispatchEvent(new CustomEvent("answered", { detail: answer.rest }));
  }
  failure.hidden = false;
  failure.focus();
}

export function arrive(answer, { takeFocus = true } = {}) {
  const reviewing = answer.page.dataset.page === "review";
  ballot = reviewing ? { page: current(), title: document.title } : null;
  if (!reviewing) history.replaceState(null, "");
  else if (!history.state?.reviewing) history.pushState({ reviewing: true }, "");
  show(answer);
  enhance(answer.page);
  if (isOn("receipt")) dropFromAddress("change");
  // Errors that the voter has now put right should not greet them if they come back.
  for (const stale of ballot?.page.querySelectorAll(".error-summary, .field-error") ?? []) stale.remove();
  for (const stale of ballot?.page.querySelectorAll(".invalid") ?? []) stale.classList.remove("invalid");
  if (takeFocus) focusOn(answer.page.querySelector(".error-summary") ?? answer.page.querySelector("h1"));
}

function backToBallot() {
  // The ballot that was put aside still lists whoever has withdrawn since.
  if (current().querySelector("[data-withdrawal]") && saveDraft(ballot.page.querySelector("form"))) {
    return location.reload();
  }
  show(ballot);
  const heading = current().querySelector(wanted ? `#${wanted} h2` : "h1");
  focusOn(heading);
  if (wanted) heading.closest("section").scrollIntoView();
  ballot = wanted = null;
}

function switchLanguage(event, language) {
  const form = (ballot?.page ?? current()).querySelector("form[data-draft]");
  // With no draft to come back to, the button's own request carries the choices.
  if (!form || !saveDraft(form)) return;
  event.preventDefault();
  const address = new URL(location);
  address.searchParams.set("lang", language);
  history.replaceState(history.state, "", address);
  location.reload();
}

function submitWith(button, event) {
  if (button.lang) return switchLanguage(event, button.lang);
  if (button.value === "edit" ? !ballot : blocked >= TRIES) return;
  event.preventDefault();
  if (button.value === "edit") {
    wanted = button.dataset.contest;
    if (!connection.busy) history.back();
  } else {
    send(button.form, button.value);
  }
}

addEventListener("click", (event) => {
  if (fallenBack) return;
  // Keys click a button too. The submit event names its button only from Safari 15.4.
  const button = event.target.closest("button[name=step]");
  if (button?.form?.id === "ballot" && !isOn("unavailable")) submitWith(button, event);
  // Within the page, move the focus and leave the history alone: it records the step.
  const link = event.target.closest("a[href^='#']");
  if (link) {
    event.preventDefault();
    const target = document.querySelector(link.hash);
    focusOn(target);
    target.scrollIntoView();
  }
  // Once the ballot's form has gone, the language buttons have nothing to submit.
  const language = event.target.closest(".languages button");
  if (language && !language.form) location.search = `?lang=${language.lang}`;
});

addEventListener("popstate", () => {
  if (fallenBack) {
    if (ballot && isOn("review")) location.reload();
  } else if (history.state?.reviewing) {
    if (isOn("ballot")) send(document.forms.ballot, "review");
  } else if (ballot) {
    backToBallot();
  }
});

// A page brought back from the browser's memory may show choices that have been cast since.
addEventListener("pageshow", (event) => {
  if (event.persisted && document.forms.ballot) {
    current().remove();
    location.reload();
  }
});

const form = isOn("ballot") ? document.forms.ballot : null;
const restored = form && !("posted" in form.dataset) && restoreDraft(form);
if (form) history.scrollRestoration = "manual";
dropFromAddress("lang");
enhance(current());
if (restored && history.state?.reviewing) send(form, "review");
else if (form) history.replaceState(null, "");

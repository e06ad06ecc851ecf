// Help with filling in the ballot: abstaining, the limit on ticks, and finding or reaching a candidate.
import { marksIn, saveDraft, setMarks } from "./draft.js";
import { enableRanking } from "./ranking.js";
import { showRemaining } from "./remaining.js";
import { announce, fill } from "./speech.js";

const FOCUS_RING = 6; // pixels

/** Abstaining puts the marks aside, and a slip of the finger is undone by removing the tick. */
function enableAbstaining(contest) {
  const abstain = contest.querySelector(".abstain [type=checkbox]");
  if (!abstain) return;
  const controls = contest.querySelectorAll(".candidates :is(select, input)");
  let aside = [];
  contest.addEventListener("change", ({ target }) => {
    if (target === abstain) {
      const { top } = abstain.getBoundingClientRect();
      if (abstain.checked) aside = marksIn(controls);
      setMarks(controls, abstain.checked ? [] : aside);
      contest.dispatchEvent(new Event("marks-set"));
      // The ranking above it has just gone or come back.
      scrollBy(0, abstain.getBoundingClientRect().top - top);
    } else if (target.closest(".candidates")) {
      abstain.checked = false;
    }
  });
}

function enableLimit(contest) {
  const tally = contest.querySelector(".tally");
  if (!tally) return;
  if (tally.dataset.budget) return enableBudget(contest, tally);
  const most = Number(contest.dataset.most);
  const boxes = [...contest.querySelectorAll(".candidates input")];
  const update = () => {
    const count = boxes.filter((box) => box.checked).length;
    for (const box of boxes) box.disabled = !box.checked && count >= most;
    tally.textContent = fill(count >= most ? tally.dataset.full : tally.dataset.some, { count, most });
  };
  contest.addEventListener("change", ({ target }) => {
    update();
    if (!boxes.includes(target)) return;
    announce(tally.textContent);
    // At the limit the tally has more lines, and may have grown over this box.
    scrollBy(0, Math.max(0, target.getBoundingClientRect().bottom + FOCUS_RING - tally.getBoundingClientRect().top));
  });
  update();
}

function enableBudget(contest, tally) {
  const update = () => {
    const marks = marksIn(contest.querySelectorAll("[name^=mark]"));
    const count = marks.reduce((sum, [, points]) => sum + Number(points), 0);
    tally.textContent = fill(tally.dataset.some, { count, most: tally.dataset.budget });
    tally.classList.toggle("over", count > Number(tally.dataset.budget));
  };
  contest.addEventListener("change", () => {
    update();
    announce(tally.textContent);
  });
  update();
}

/** A mark and a conflict of interest exclude each other, and the later one stands. */
function enableRecusal(contest) {
  contest.addEventListener("change", ({ target }) => {
    const line = target.closest(".candidate");
    const box = line?.querySelector(".recuse input");
    if (!box) return;
    const controls = line.querySelectorAll("[name^=mark]");
    if (target !== box) {
      if (marksIn(controls).length) box.checked = false;
    } else if (box.checked) {
      setMarks(controls, []);
      contest.dispatchEvent(new Event("marks-set"));
    }
  });
}

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function enableFilter(contest) {
  const input = contest.querySelector(".filter input");
  if (!input) return;
  const candidates = [...contest.querySelectorAll(".candidate")];
  input.addEventListener("input", () => {
    const words = plain(input.value).split(/\s+/).filter(Boolean);
    for (const each of candidates) {
      const text = plain(each.querySelector(".who").textContent);
      each.hidden = !words.every((word) => text.includes(word));
    }
    const count = candidates.filter((each) => !each.hidden).length;
    const found = fill(input.dataset.found, { count, total: candidates.length });
    input.nextElementSibling.textContent = words.length ? found : "";
    announce(found);
  });
}

/** Tab stops at every statement too. Radio buttons and numbers have their own use for these keys. */
function enableArrowKeys(contest) {
  const reachable = ".candidate:not([hidden]) :is(button.line, .line [type=checkbox]:enabled)";
  contest.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const lines = [...contest.querySelectorAll(reachable)];
    const here = lines.indexOf(event.target);
    const next = lines[{ ArrowUp: here - 1, ArrowDown: here + 1, Home: 0, End: lines.length - 1 }[event.key]];
    if (here < 0 || !next) return;
    event.preventDefault();
    next.focus();
  });
}

export function enableMarking(page) {
  const form = page.querySelector("form");
  for (const contest of form.querySelectorAll(".contest")) {
    if (contest.dataset.kind === "ranked") enableRanking(contest, page.querySelector("#ranked-candidate"));
    enableAbstaining(contest);
    enableRecusal(contest);
    enableLimit(contest);
    enableFilter(contest);
    enableArrowKeys(contest);
    contest.addEventListener("change", () => contest.classList.remove("invalid"));
  }
  showRemaining(form);
  form.addEventListener("change", () => saveDraft(form));
  // This also writes over the draft of anyone who used the tab before.
  saveDraft(form);
}

// Help with filling in the ballot: abstaining, the limit on ticks, and finding a candidate.
import { marksIn, saveDraft, setMarks } from "./draft.js";
import { enableRanking } from "./ranking.js";
import { announce, fill } from "./speech.js";

/** Abstaining puts the marks aside, and a slip of the finger is undone by removing the tick. */
function enableAbstaining(contest) {
  const abstain = contest.querySelector(".abstain [type=checkbox]");
  if (!abstain) return;
  const controls = contest.querySelectorAll(".candidates :is(select, input)");
  let aside = [];
  contest.addEventListener("change", ({ target }) => {
    if (target === abstain) {
      if (abstain.checked) aside = marksIn(controls);
      setMarks(controls, abstain.checked ? [] : aside);
      contest.dispatchEvent(new Event("marks-set"));
    } else if (target.closest(".candidates")) {
      abstain.checked = false;
    }
  });
}

function enableLimit(contest) {
  const tally = contest.querySelector(".tally");
  if (!tally) return;
  const most = Number(contest.dataset.most);
  const boxes = [...contest.querySelectorAll(".candidates input")];
  const update = () => {
    const count = boxes.filter((box) => box.checked).length;
    for (const box of boxes) box.disabled = !box.checked && count >= most;
    tally.textContent = fill(count >= most ? tally.dataset.full : tally.dataset.some, { count, most });
  };
  contest.addEventListener("change", ({ target }) => {
    update();
    if (boxes.includes(target)) announce(tally.textContent);
  });
  update();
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

export function enableMarking(page) {
  const form = page.querySelector("form");
  for (const contest of form.querySelectorAll(".contest")) {
    if (contest.dataset.kind === "ranked") enableRanking(contest, page.querySelector("#ranked-candidate"));
    enableAbstaining(contest);
    enableLimit(contest);
    enableFilter(contest);
    contest.addEventListener("change", () => contest.classList.remove("invalid"));
  }
  form.addEventListener("change", () => saveDraft(form));
  // This also writes over the draft of anyone who used the tab before.
  saveDraft(form);
}

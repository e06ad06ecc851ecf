// On a ballot of many contests: how many are answered, and the way to those that are not.
import { controlsOf, marksIn } from "./draft.js";
import { fill } from "./speech.js";

const titleOf = (contest) => contest.querySelector("h2");

function itemFor(contest) {
  const { id, textContent } = titleOf(contest);
  const item = document.createElement("li");
  item.append(Object.assign(document.createElement("a"), { href: `#${id}`, textContent, dir: "auto" }));
  return item;
}

/** A proxy's bar is pinned to the top already. Whatever scrolls into view must clear them both. */
function pin(bar, whose) {
  const { style } = document.documentElement;
  const measure = () => {
    style.setProperty("--above", `${whose?.offsetHeight ?? 0}px`);
    style.setProperty("--answered", `${bar.offsetHeight}px`);
  };
  const observer = new ResizeObserver(measure);
  for (const each of [bar, whose].filter(Boolean)) observer.observe(each);
}

export function showRemaining(form) {
  const bar = form.querySelector(".answered");
  const contests = [...form.querySelectorAll(".contest[data-kind]")];
  if (!bar || contests.length < 3) return;
  const foot = form.querySelector(".remaining");
  const [count, link] = bar.children;
  const heading = foot.querySelector("p");
  const words = { count: count.textContent, end: link.textContent, some: heading.textContent };

  function update(last) {
    const left = contests.filter((each) => !marksIn(controlsOf(each)).length);
    const next = left.find((each) => contests.indexOf(each) > contests.indexOf(last)) ?? left[0];
    count.textContent = fill(words.count, { count: contests.length - left.length, total: contests.length });
    link.textContent = next ? fill(bar.dataset.next, { title: titleOf(next).textContent }) : words.end;
    link.href = `#${(next ? titleOf(next) : foot).id}`;
    heading.textContent = next ? words.some : foot.dataset.none;
    foot.querySelector("ul").replaceChildren(...left.map(itemFor));
  }

  form.addEventListener("change", ({ target }) => update(target.closest(".contest")));
  update(null);
  bar.hidden = foot.hidden = false;
  pin(bar, document.querySelector(".whose"));
}

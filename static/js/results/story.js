// Steps through the counts on a bar chart. Without it, the page lists the same sentences.
import { colourClass, figure } from "./look.js";

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function makeRow(name, className) {
  const parts = { tag: element("span", "tag"), votes: element("span", "votes"), change: element("span", "change") };
  const track = element("span", "track", element("span", "bar"), element("span", "gain"), element("span", "quota"));
  const label = element("span", "name", element("bdi", "", name));
  const amount = element("span", "amount", parts.change, " ", parts.votes);
  return { ...parts, node: element("div", `story-row ${className}`, label, track, amount, parts.tag) };
}

function makeBars(holder, { names, order, rounds, places, words }) {
  const held = (count) => [...count.held, count.exhausted];
  const longest = Math.max(...rounds.map((count) => Math.max(count.quota, ...held(count))));
  const percent = (votes) => `${(100 * votes) / longest}%`;
  const rows = new Map(order.map((who) => [who, makeRow(names[who], colourClass(who))]));
  if (rounds.at(-1).exhausted > 0) rows.set(names.length, makeRow(words.exhausted, "exhausted"));
  const key = element("p", "story-key");
  // Room for the widest change and total, so that the bars keep their length from count to count.
  const digits = rounds.reduce(
    (most, count) => Math.max(most, ...held(count).map((votes) => figure(votes ?? 0, places).length)),
    0,
  );
  holder.style.setProperty("--digits", digits);
  holder.append(key, ...Array.from(rows.values(), (row) => row.node));

  return (index) => {
    const [now, before] = [held(rounds[index]), held(rounds[Math.max(index - 1, 0)])];
    const soFar = (fate) => new Set(rounds.slice(0, index + 1).flatMap((count) => count[fate]));
    const [elected, eliminated] = [soFar("elected"), soFar("eliminated")];
    holder.style.setProperty("--quota", percent(rounds[index].quota));
    key.textContent = `${words.quota}${words.colon} ${figure(rounds[index].quota, places)}`;
    for (const [who, row] of rows) {
      const change = (now[who] ?? 0) - (before[who] ?? 0);
      row.node.style.setProperty("--held", percent(now[who] ?? 0));
      row.node.style.setProperty("--gained", percent(Math.max(change, 0)));
      row.node.classList.toggle("out", now[who] === null);
      row.node.classList.toggle("acting", [...rounds[index].elected, ...rounds[index].eliminated].includes(who));
      row.votes.textContent = now[who] === null ? "" : figure(now[who], places);
      row.change.textContent =
        Math.abs(change) < 0.005 ? "" : `${change > 0 ? "+" : "−"}${figure(Math.abs(change), places)}`;
      row.tag.textContent = elected.has(who) ? words.elected : eliminated.has(who) ? words.eliminated : "";
      row.tag.classList.toggle("success", elected.has(who));
    }
  };
}

function tell(story) {
  const text = story.parentElement.querySelector(".story-text");
  const paragraphs = [...text.querySelectorAll("li")];
  const [slider, play] = [story.querySelector("input"), story.querySelector("[data-play]")];
  const drawBars = makeBars(
    story.querySelector(".story-bars"),
    JSON.parse(document.getElementById(story.dataset.story).textContent),
  );
  const last = paragraphs.length - 1;
  const within = (index) => Math.min(Math.max(index, 0), last);
  let at = 0;
  let timer = null;

  function show(index) {
    at = within(index);
    slider.value = story.querySelector("[data-place] span").textContent = at + 1;
    story.querySelector(".story-sentence").textContent = paragraphs[at].textContent;
    // Not `disabled`, which would drop the keyboard's focus.
    for (const button of story.querySelectorAll("[data-step]"))
      button.ariaDisabled = within(at + Number(button.dataset.step)) === at;
    drawBars(at);
  }

  function stopAt(index) {
    clearTimeout(timer);
    timer = null;
    play.textContent = play.dataset.play;
    show(index);
  }

  function playFrom(index) {
    if (index >= last) return stopAt(last);
    show(index);
    play.textContent = play.dataset.pause;
    // Long enough to read the sentence's main point.
    timer = setTimeout(playFrom, Math.min(1500 + 15 * paragraphs[at].textContent.length, 5000), at + 1);
  }

  function follow(hash) {
    const index = paragraphs.findIndex((paragraph) => `#${paragraph.id}` === hash);
    if (index < 0) return false;
    stopAt(index);
    story.scrollIntoView();
    slider.focus({ preventScroll: true });
    return true;
  }

  for (const button of story.querySelectorAll("[data-step]"))
    button.onclick = () => stopAt(at + Number(button.dataset.step));
  slider.oninput = () => stopAt(slider.value - 1);
  play.onclick = () => (timer ? stopAt(at) : playFrom(at === last ? 0 : at));
  document.addEventListener(
    "click",
    (event) => follow(event.target.closest("a")?.getAttribute("href")) && event.preventDefault(),
  );
  addEventListener("beforeprint", () => {
    text.open = true;
  });

  story.querySelector(".story-controls").hidden = last === 0;
  story.hidden = false;
  text.open = false;
  follow(location.hash) || show(0);
}

document.querySelectorAll("[data-story]").forEach(tell);

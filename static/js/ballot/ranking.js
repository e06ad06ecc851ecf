// Ranking by tapping. The page's lists of numbers stay in the form, unseen, and hold the ranks.
import { allowDragging } from "./dragging.js";
import { MOVES, insert, placeOf, remove } from "./places.js";
import { announce, fill } from "./speech.js";

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** Turn a line of the ballot into a button, and make the row that stands for it in the ranking. */
function candidateFrom(line, parts, allowsEqual) {
  const select = line.querySelector("select, input");
  const name = line.querySelector(".name").textContent;
  const box = element("span", "box");
  const spoken = element("span", "visually-hidden");
  box.setAttribute("aria-hidden", "true");
  select.hidden = true;
  line.before(select);
  const button = element("button", "line", box, ...line.childNodes, spoken);
  button.type = "button";
  line.replaceWith(button);

  const row = parts.content.firstElementChild.cloneNode(true);
  row.querySelector(".name").textContent = name;
  const moves = {};
  for (const control of row.querySelectorAll("[data-move]")) {
    control.setAttribute("aria-label", fill(control.dataset.label, { name }));
    control.hidden = !allowsEqual && ["equal", "separate"].includes(control.dataset.move);
    moves[control.dataset.move] = control;
  }
  return { name, select, button, box, spoken, row, moves };
}

/** The ranking in brief, in the bar that stays on a narrow screen while the list scrolls. */
function drawSoFar(bar, places) {
  const names = (place) => place.map((each) => element("bdi", "", each.name));
  const items = places.map((place, index) => element("li", "", element("b", "", index + 1), ...names(place)));
  bar.querySelector("ol").replaceChildren(...items);
  bar.querySelector("a span").textContent = `(${places.flat().length})`;
}

export function enableRanking(contest, parts) {
  const words = parts.dataset;
  const allowsEqual = "equal" in contest.dataset;
  const panel = contest.querySelector(".ranking");
  const list = panel.querySelector(".places");
  const soFar = contest.querySelector(".so-far");
  const candidates = [...contest.querySelectorAll(".line")].map((line) => candidateFrom(line, parts, allowsEqual));
  let places = [];

  function read() {
    const ranks = [...new Set(candidates.map((each) => Number(each.select.value)))].filter(Boolean);
    places = ranks.sort((a, b) => a - b).map((rank) => candidates.filter((each) => Number(each.select.value) === rank));
    if (!allowsEqual) places = places.flat().map((each) => [each]);
    draw();
  }

  function draw() {
    for (const each of candidates) {
      const place = placeOf(places, each) + 1 || "";
      each.select.value = each.box.textContent = place;
      each.spoken.textContent = place && `, ${fill(words.choice, { place })}`;
      each.button.setAttribute("aria-pressed", Boolean(place));
    }
    list.replaceChildren(...places.map(drawPlace));
    list.hidden = !places.length;
    panel.querySelector(".empty").hidden = places.length > 0;
    if (soFar) drawSoFar(soFar, places);
  }

  function drawPlace(place, index) {
    const shared = place.length > 1;
    place.forEach(({ moves }, within) => {
      // Not `disabled`, which would drop the focus of someone who has just moved to the top.
      moves.up.setAttribute("aria-disabled", !shared && index === 0);
      moves.down.setAttribute("aria-disabled", !shared && index === places.length - 1);
      moves.equal.setAttribute("aria-disabled", index === 0);
      moves.equal.hidden = !allowsEqual || within > 0;
      moves.separate.hidden = within === 0;
    });
    const rows = element("ul", "", ...place.map((each) => each.row));
    const body = element("div", "", ...(shared ? [element("p", "equally", words.equal)] : []), rows);
    return element("li", shared ? "place shared" : "place", element("span", "place-number", index + 1), body);
  }

  function change(next, who) {
    places = next;
    draw();
    const index = placeOf(places, who);
    const brief = soFar?.querySelector("ol").children[index];
    if (brief) brief.parentNode.scrollTop = brief.offsetTop + brief.offsetHeight - brief.parentNode.clientHeight;
    const others = (places[index] ?? []).filter((each) => each !== who).map((each) => each.name);
    const sentence = index < 0 ? words.removed : others.length ? words.shared : words.placed;
    announce(fill(sentence, { name: who.name, place: index + 1, others: others.join(", ") }));
    who.select.dispatchEvent(new Event("change", { bubbles: true }));
  }

  function move(who, how) {
    if (who.moves[how].getAttribute("aria-disabled") === "true") return;
    const order = places.flat();
    const neighbour = order[order.indexOf(who) + 1] ?? order[order.indexOf(who) - 1];
    change(MOVES[how](places, who), who);
    if (how === "remove") (neighbour?.moves.remove ?? panel.querySelector("h3")).focus();
    else [who.moves[how], who.moves.equal, who.moves.separate].find((control) => !control.hidden).focus();
  }

  for (const who of candidates) {
    who.button.addEventListener("click", () =>
      change(placeOf(places, who) < 0 ? insert(places, who, places.length) : remove(places, who), who),
    );
    for (const how of Object.keys(who.moves)) who.moves[how].addEventListener("click", () => move(who, how));
  }
  allowDragging({ candidates, panel, allowsEqual, current: () => places, change });
  contest.addEventListener("marks-set", read);
  read();
}

// Sentences come from the page, already translated.

export const fill = (sentence, values) => sentence.replace(/\{(\w+)\}/g, (_, name) => values[name]);

/** Have a screen reader say it, without moving the focus. */
export function announce(sentence) {
  document.getElementById("announcer").replaceChildren(sentence);
}

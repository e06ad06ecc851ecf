// What the charts share: colours, numbers, and names made safe for Plotly.
const COLOURS = 10;

// Not read from the style sheet: print and downloads need the light theme while the screen is dark.
export const LIGHT = {
  paper: "#ffffff",
  ink: "#1b1f24",
  muted: "#535b66",
  grid: "#e7e5de",
  exhausted: "#8a9099",
  heat: ["#f3f6fb", "#9dbfe6", "#17427c"],
  versus: ["#e88b2e", "#f6f4ef", "#5596e0"],
};
export const DARK = {
  paper: "#1d2128",
  ink: "#eceef1",
  muted: "#aab2bd",
  grid: "#333a44",
  exhausted: "#7d8692",
  heat: ["#242b36", "#2b5488", "#b9d6fb"],
  versus: ["#a5530c", "#2a2f37", "#2a68b8"],
};

export const colourClass = (candidate) => `colour-${candidate % COLOURS}`;

export function colour(candidate) {
  return getComputedStyle(document.documentElement)
    .getPropertyValue(`--${colourClass(candidate)}`)
    .trim();
}

export const faded = (hex, opacity) => `rgba(${[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16))},${opacity})`;

export const LANGUAGE = document.documentElement.lang;
const formats = new Map();

export function fixed(value, places) {
  const digits = { minimumFractionDigits: places, maximumFractionDigits: places };
  if (!formats.has(places)) formats.set(places, new Intl.NumberFormat(LANGUAGE, digits));
  return formats.get(places).format(value);
}

// For the numbers that Plotly writes itself: the mark before decimals, then the one between thousands.
export function separators() {
  const sample = fixed(10000.5, 1);
  return sample.at(-2) + sample[2];
}

// As `Precision` in counting/wording/numbers.py, which supplies the second argument.
export function figure(value, { close, places }) {
  const isClose = close.includes(value);
  const isWhole = Number(value.toFixed(isClose ? places : 9)) % 1 === 0;
  return fixed(value, isWhole ? 0 : isClose ? places : 2);
}

// Plotly reads tags and entities in every label.
export function plain(text) {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return /[\u0590-\u08ff\u202b\u202e\u2067\ufb1d-\ufefc]/.test(text) ? `\u2068${escaped}\u2069` : escaped;
}

export const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif';
const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, size = 12) {
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

// Names cut to a width in pixels, and the width of the widest.
export function labels(names, room, size = 12) {
  const cut = (name, share) => {
    const letters = Array.from(new Intl.Segmenter().segment(name), (each) => each.segment);
    let text = name;
    for (let kept = Math.min(letters.length - 1, 60); kept > 2 && textWidth(text, size) > room; kept--) {
      const head = Math.ceil(kept * share);
      text = `${letters.slice(0, head).join("").trimEnd()}…${letters.slice(letters.length - kept + head).join("")}`;
    }
    return text;
  };
  // Where the beginnings alone would look alike, the endings are kept too.
  let texts = names.map((name) => cut(name, 1));
  if (new Set(texts).size < texts.length) texts = names.map((name) => cut(name, 0.45));
  return { texts: texts.map(plain), width: Math.ceil(Math.max(...texts.map((text) => textWidth(text, size)))) };
}

export const nameRoom = (width) => Math.min(190, Math.max(92, width * 0.24));

export const axis = (theme, settings) => ({
  fixedrange: true,
  ticks: "",
  zeroline: false,
  gridcolor: theme.grid,
  linecolor: theme.grid,
  tickfont: { color: theme.ink },
  ...settings,
});

export const axisTitle = (theme, text) => ({ text: plain(text), font: { color: theme.muted, size: 12 }, standoff: 8 });

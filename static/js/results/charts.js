// Makes room for each chart at once, and draws it when it comes near the screen. Only then is Plotly fetched.
import { evolution } from "./evolution.js";
import { flows } from "./flows.js";
import { heatmap } from "./heatmap.js";
import { DARK, FONT, LIGHT, plain, separators } from "./look.js";

const KINDS = { evolution, flows, heatmap };
// What is left of an A4 or Letter page between the usual margins.
const PRINT_WIDTH = 680;
const IMAGE_WIDTH = 1000;
const dark = matchMedia("(prefers-color-scheme: dark)");
// Each chart's figure, and the width and theme for which it was laid out.
const laidOut = new Map();
let printing = false;
let loading;

function loadPlotly() {
  if (window.Plotly) return Promise.resolve();
  loading ??= new Promise((onload, onerror) => {
    const src = document.querySelector("[data-plotly]").dataset.plotly;
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  return loading;
}

function build(chart, setting) {
  const own = JSON.parse(chart.querySelector("script").textContent);
  const counts = own.names ? {} : JSON.parse(document.getElementById(chart.dataset.counts).textContent);
  const { data, layout } = KINDS[own.kind]({ ...counts, ...own }, setting);
  const { paper, ink, muted } = setting.theme;
  const font = { family: FONT, size: 12, color: ink };
  const hoverlabel = { bgcolor: paper, bordercolor: muted, font, align: "left" };
  return {
    data,
    layout: {
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      font,
      hoverlabel,
      separators: separators(),
      hovermode: "closest",
      dragmode: false,
      showlegend: false,
      ...layout,
    },
  };
}

function layOut(chart) {
  const setting = printing
    ? { width: PRINT_WIDTH, theme: LIGHT, fit: true }
    : { width: chart.querySelector(".canvas").clientWidth, theme: dark.matches ? DARK : LIGHT };
  const last = laidOut.get(chart);
  if (!setting.width || (last?.width === setting.width && last.theme === setting.theme && last.fit === setting.fit))
    return;
  const { data, layout } = build(chart, setting);
  laidOut.set(chart, { ...setting, data, layout, isDrawn: false });
  Object.assign(chart.querySelector(".plot").style, { width: `${layout.width}px`, height: `${layout.height}px` });
  chart.querySelector("[data-wider]").hidden = layout.width < setting.width + 2;
}

function draw(chart) {
  const figure = laidOut.get(chart);
  if (!figure || figure.isDrawn) return;
  figure.isDrawn = true;
  // Plotly's toolbar has a button that sends the figures to another site. Ours lists only the download,
  // and stays hidden, because the page has its own button that a keyboard can reach.
  const config = { modeBarButtons: [["toImage"]], displayModeBar: false, displaylogo: false, showTips: false };
  Plotly.newPlot(chart.querySelector(".plot"), figure.data, figure.layout, config);
  chart.classList.add("drawn");
}

function showTable(chart) {
  chart.querySelector("details").open = true;
}

async function loadAndDraw(chart) {
  try {
    await loadPlotly();
  } catch {
    chart.classList.add("failed");
    return showTable(chart);
  }
  draw(chart);
}

// The image stands alone, so it gets the title, the light theme, and room for every label.
async function download(chart) {
  await loadPlotly();
  const { data, layout } = build(chart, { width: IMAGE_WIDTH, theme: LIGHT });
  const title = chart.querySelector("h3").textContent;
  layout.title = {
    text: plain(title),
    x: 0,
    xref: "container",
    y: 1,
    yref: "container",
    yanchor: "top",
    pad: { l: 12, t: 14 },
  };
  layout.margin.t += 44;
  layout.height += 44;
  const href = await Plotly.toImage(
    { data, layout },
    { format: "png", width: layout.width, height: layout.height, scale: 2 },
  );
  Object.assign(document.createElement("a"), { href, download: `${chart.id}.png` }).click();
}

let inView;

function watch() {
  for (const chart of laidOut.keys()) {
    if (chart.isConnected) continue;
    window.Plotly?.purge(chart.querySelector(".plot"));
    laidOut.delete(chart);
  }
  // Observing afresh reports the charts that are in view now; the others catch up when they are reached.
  inView?.disconnect();
  inView = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) loadAndDraw(target.closest(".chart"));
    },
    // A reader who has not scrolled may want the answer alone.
    { rootMargin: scrollY ? "600px" : "0px" },
  );
  for (const chart of document.querySelectorAll(".chart")) {
    const button = chart.querySelector("[data-download]");
    button.hidden = false;
    button.onclick = () => download(chart);
    if (chart.closest(".fold:not([open])")) continue;
    layOut(chart);
    inView.observe(chart.querySelector(".plot"));
  }
}

// Printing cannot wait for Plotly, so until it is here each chart prints as its table.
addEventListener("beforeprint", () => {
  printing = true;
  for (const chart of document.querySelectorAll(".chart")) {
    if (window.Plotly) {
      layOut(chart);
      draw(chart);
    } else showTable(chart);
  }
});
addEventListener("afterprint", () => {
  printing = false;
  watch();
});
addEventListener("scroll", watch, { once: true });
addEventListener("resize", watch);
dark.addEventListener("change", watch);
document.addEventListener("toggle", () => printing || watch(), true);
document.addEventListener("answered", watch);
watch();

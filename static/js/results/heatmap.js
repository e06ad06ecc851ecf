// A table of numbers as colours, with a row for each candidate.
import { axis, axisTitle, figure, fixed, LANGUAGE, labels, nameRoom, plain, textWidth } from "./look.js";

const MOST_WITH_NUMBERS = 40;
// Above this share of the scale, a cell is too near the colour of the ink.
const STRONG = 0.72;
const SLANT = Math.SQRT1_2;
const COMPACT = new Intl.NumberFormat(LANGUAGE, { notation: "compact", maximumSignificantDigits: 2 });

// The fullest way of writing the cells that fits in them. A touch, or the table, gives the exact figure.
function cellTexts({ cells, places, percent, wins }, cell, font) {
  const forms = [(value) => (percent ? `${fixed(value, 0)}%` : figure(value, places))];
  // Rounded, a narrow win would look like a tie.
  if (wins) forms.push((_, row, column) => (wins[row][column] ? "✓" : ""));
  else if (!percent) forms.push((value) => COMPACT.format(value).toLowerCase());
  for (const form of cells.length > MOST_WITH_NUMBERS ? [] : forms) {
    const texts = cells.map((row, r) => row.map((value, c) => (value === null ? "" : form(value, r, c))));
    const longest = texts.flat().reduce((long, text) => (text.length > long.length ? text : long), "");
    if (textWidth(longest, font) * (wins ? 1.12 : 1) + 2 <= cell) return texts;
  }
  return null;
}

export function heatmap(chart, { width: room, theme, fit }) {
  const { names, columns, cells, places, percent, wins, down, across } = chart;
  const size = names.length;
  const narrow = room < 420;
  const font = fit && size > 12 ? 7 : narrow && size > 6 ? 9 : size > 14 || narrow ? 10 : 12;
  const rows = labels(names, fit && size > 20 ? 104 : narrow ? 76 : nameRoom(room), font + 1);
  const heads = labels(columns ?? names, narrow ? 76 : 130, font + 1);
  const largest = Math.max(...cells.map((row) => Math.max(...row)));

  const left = rows.width + (down ? 26 : 8);
  const fitted = (room - left - 4) / size;
  // Names above the columns lie flat if they fit, slant if there is room for that, and otherwise stand up.
  const flat = Boolean(columns) || heads.width + 6 < Math.min(fitted, 110);
  const slanted = !flat && (room - left - heads.width * SLANT) / size >= 36;
  const angle = flat ? 0 : slanted ? -45 : -90;
  const right = slanted ? heads.width * SLANT : 4;
  const share = Math.min((room - left - right) / size, 110);
  const cell = fit ? share : Math.max(share, columns && size > 99 ? 22 : 15);
  const short = cellTexts(chart, cell, font);
  const numbered = Boolean(short);
  const top = (flat ? 2 : heads.width * (slanted ? SLANT : 1)) + 44;

  const lead = (row, column) => cells[row][column] / (cells[row][column] + cells[column][row]);
  const colours = wins
    ? cells.map((row, r) =>
        row.map((value, c) => (value === null ? null : Number.isNaN(lead(r, c)) ? 0.5 : lead(r, c))),
      )
    : cells;
  const written = (text, row, column) => {
    if (wins) return wins[row][column] ? `<b>${text}</b>` : text;
    return cells[row][column] > largest * STRONG ? `<span style="color:${theme.paper}">${text}</span>` : text;
  };
  const ticks = names.map((_, index) => index);
  const tickfont = { size: font + 1, color: theme.ink };
  return {
    data: [
      {
        type: "heatmap",
        z: colours,
        zmin: 0,
        zmax: wins ? 1 : largest || 1,
        colorscale: (wins ? theme.versus : theme.heat).map((shade, index) => [index / 2, shade]),
        showscale: !numbered,
        colorbar: {
          orientation: "h",
          y: 0,
          yanchor: "top",
          thickness: 10,
          lenmode: "pixels",
          len: 200,
          x: 0,
          xanchor: "left",
          outlinewidth: 0,
          tickformat: wins ? ".0%" : ",~f",
        },
        xgap: cell > 16 ? 2 : 1,
        ygap: cell > 16 ? 2 : 1,
        text: numbered ? short.map((row, r) => row.map((text, c) => written(text, r, c))) : undefined,
        texttemplate: numbered ? "%{text}" : "",
        textfont: { size: font, color: theme.ink },
        hoverongaps: false,
        hoverinfo: "text",
        hovertext: cells.map((row, r) =>
          row.map(
            (value, c) =>
              `${down ? `${plain(down)}: ` : ""}${plain(names[r])}<br>${plain(across)}: ${plain((columns ?? names)[c])}<br><b>${figure(value ?? 0, places)}${percent ? "%" : ""}</b>`,
          ),
        ),
      },
    ],
    layout: {
      width: Math.floor(Math.max(left + right + cell * size, Math.min(room, 280))),
      height:
        top +
        size * Math.min(Math.max(cell * 0.8, fit && size > MOST_WITH_NUMBERS ? cell : font + 7), 34) +
        (numbered ? 6 : 56),
      margin: { l: left, r: right, t: top, b: numbered ? 6 : 56, autoexpand: false },
      xaxis: axis(theme, {
        side: "top",
        showgrid: false,
        tickvals: ticks,
        ticktext: heads.texts,
        tickangle: angle,
        tickfont,
        title: axisTitle(theme, across),
      }),
      yaxis: axis(theme, {
        autorange: "reversed",
        showgrid: false,
        tickvals: ticks,
        ticktext: rows.texts,
        tickfont,
        ticklabelstandoff: 4,
        title: down && axisTitle(theme, down),
      }),
    },
  };
}

// The running charts, drawn from rows of the quality log.
const POINTS = 120;
const SVG = "http://www.w3.org/2000/svg";
const mean = (rows, column) => rows.reduce((sum, row) => sum + (row[column] ?? NaN), 0) / rows.length;
const MEASURES = [
  { name: "Impulses", unit: "%", digits: 1, of: rows => 100 * mean(rows, "impulse_density") },
  { name: "Grain, sigma", unit: "", digits: 1, of: rows => mean(rows, "noise_sigma") },
  { name: "Changed pixels", unit: "%", digits: 1, of: rows => 100 * mean(rows, "changed_fraction") },
  { name: "Speed", unit: " fps", digits: 0, of: (rows, rate) => rate },
  { name: "Delay", unit: " ms", digits: 0, of: rows => mean(rows, "delay_ms") },
  { name: "Effort lowered", unit: " of 4", digits: 0, of: rows => rows.at(-1).effort_lowered },
  { name: "Dropped frames", unit: "", digits: 0, of: rows => rows.at(-1).dropped },
  { name: "PSNR", unit: " dB", digits: 1, of: rows => mean(rows, "psnr_out") },
];
const RATE_SPAN_MS = 2000;

export class Charts {
  #arrivals = [];
  #charts;

  constructor(parent) {
    this.#charts = MEASURES.map(measure => {
      const figure = parent.appendChild(Object.assign(document.createElement("figure"), { className: "chart" }));
      const caption = figure.appendChild(Object.assign(document.createElement("figcaption"), { textContent: measure.name }));
      const value = caption.appendChild(document.createElement("b"));
      const svg = figure.appendChild(document.createElementNS(SVG, "svg"));
      svg.setAttribute("viewBox", `0 0 ${POINTS} 1`);
      svg.setAttribute("preserveAspectRatio", "none");
      svg.setAttribute("aria-hidden", "true");
      return { measure, value, line: svg.appendChild(document.createElementNS(SVG, "polyline")), values: [] };
    });
  }

  add(rows) {
    if (!rows.length) return;
    const now = { time: performance.now(), done: rows.at(-1).frame - rows.at(-1).dropped };
    this.#arrivals = [...this.#arrivals.filter(earlier => now.time - earlier.time < RATE_SPAN_MS), now];
    const rate = 1000 * (now.done - this.#arrivals[0].done) / (now.time - this.#arrivals[0].time);
    for (const chart of this.#charts) {
      const value = chart.measure.of(rows, rate);
      const known = Number.isFinite(value);
      chart.values = known ? [...chart.values, value].slice(-POINTS) : [];
      chart.value.textContent = known ? value.toFixed(chart.measure.digits) + chart.measure.unit : "\u2013";
      const top = 1.1 * Math.max(1, ...chart.values);
      const step = POINTS / Math.max(1, chart.values.length - 1);
      chart.line.setAttribute("points", chart.values.map((each, i) => `${i * step},${1 - each / top}`).join(" "));
    }
  }
}

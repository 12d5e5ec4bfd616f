// The page's controls. A user's text reaches the page through `textContent` alone, and never
// through Plotly, whose labels read it as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("plan").textContent);
const PLOT_SETTINGS = { displayModeBar: false, responsive: true };
const VIEWS = { top: [0, -0.001, 1], front: [1, 0, 0], side: [0, 1, 0] };
const MOST_PRINTED_PICTURES = 40;

function describe({ item, low, sides }) {
  const suffix = plan.lengthUnit && ` ${plan.lengthUnit}`;
  return [
    `${sides.join(" × ")}${suffix} as placed${item.hasWeight ? `, weight ${item.weight}` : ""}`,
    `${low[0]}${suffix} from back, ${low[1]} from left, ${low[2]} from floor`,
  ];
}

class Viewer {
  constructor() {
    this.plot = byId("plot");
    this.slider = byId("step");
    this.buttons = [...byId("bins").children];
    this.articles = [...document.querySelectorAll("article")];
    this.buttons.forEach((button, index) => (button.onclick = () => this.choose(index)));
    for (const button of byId("views").children) {
      button.onclick = () => this.look(VIEWS[button.dataset.view] ?? this.scene.view);
    }
    byId("closer").onclick = () => this.zoom(1.25);
    byId("farther").onclick = () => this.zoom(0.8);
    this.slider.oninput = () => this.goTo(this.slider.valueAsNumber);
    byId("back").onclick = () => this.goTo(this.count - 1);
    byId("next").onclick = () => this.goTo((this.count % this.scene.boxes.length) + 1);
    byId("lists").onclick = ({ target }) => {
      const row = target.closest("tr[data-last]");
      if (!row) return;
      this.goTo(Number(row.dataset.last));
      byId("viewer").scrollIntoView({ block: "nearest", behavior: "smooth" });
    };
    byId("print").onclick = () => this.print();
  }

  async start() {
    await this.choose(0);
    const hide = () => (byId("hover").hidden = true);
    for (const event of ["plotly_hover", "plotly_click"]) {
      this.plot.on(event, ({ points }) => this.hover(points[0]));
    }
    // Plotly keeps a turn across redraws when a mouse ends it, but not when a finger does.
    this.plot.addEventListener("touchend", (e) => e.target.dispatchEvent(new MouseEvent("mouseup")));
    this.plot.on("plotly_unhover", hide);
    this.plot.onmouseleave = hide;
  }

  choose(index) {
    this.index = index;
    this.scene = new Scene(plan.loads[index], plan.items);
    this.buttons.forEach((button, at) => button.setAttribute("aria-current", at === index));
    this.articles.forEach((article, at) => article.classList.toggle("current", at === index));
    const article = this.articles[index];
    byId("shown").textContent = article.querySelector("h3").textContent;
    byId("legend").replaceChildren(article.querySelector(".legend").cloneNode(true));
    this.slider.max = this.scene.boxes.length;
    this.setStep(this.scene.boxes.length, false);
    return this.look(this.scene.view);
  }

  look(direction) {
    return this.draw(this.scene.layout(direction, this.plot.clientWidth, this.plot.clientHeight));
  }

  zoom(factor) {
    const { x, y, z } = this.plot.layout.scene.aspectratio;
    Plotly.relayout(this.plot, { "scene.aspectratio": xyz([x, y, z].map((side) => side * factor)) });
  }

  /** Moves of the slider that come faster than frames share one redraw. */
  goTo(count) {
    this.setStep(count, true);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw(this.plot.layout));
  }

  setStep(count, marked) {
    [this.count, this.marked, this.slider.value] = [count, marked, count];
    byId("back").disabled = count === 0;
    byId("next").disabled = this.scene.boxes.length === 0;
    byId("hover").hidden = true;
    byId("instruction").textContent = this.instruction();
    for (const row of this.articles[this.index].querySelectorAll("tr[data-last]")) {
      const holds = Number(row.dataset.first) <= count && count <= Number(row.dataset.last);
      row.classList.toggle("current", marked && holds);
    }
  }

  instruction() {
    const { boxes } = this.scene;
    if (!this.count) return "The empty bin\nPress → for the first item.";
    if (!this.marked) return "The finished load\nPress → to load it step by step. Drag to turn; point at an item for details.";
    const box = boxes[this.count - 1];
    return `Step ${this.count} of ${boxes.length}: ${box.item.name}\n${describe(box).join("; ")}`;
  }

  async draw(layout) {
    const [index, count] = [this.index, this.count];
    await Plotly.react(this.plot, this.scene.traces(count, this.marked), layout, PLOT_SETTINGS);
    Object.assign(this.plot.dataset, { bin: index, boxes: count });
  }

  hover({ data, pointNumber }) {
    const index = data.type === "mesh3d" ? this.scene.boxAtVertex(pointNumber) : undefined;
    if (index === undefined) return;
    const box = this.scene.boxes[index];
    byId("hover").textContent = [box.item.name, `Step ${index + 1}`, ...describe(box)].join("\n");
    byId("hover").hidden = false;
  }

  /** Gives each bin's list a picture first, since a 3D canvas does not print. */
  async print() {
    const chosen = this.index;
    byId("print").disabled = true;
    try {
      for (const [index, article] of this.articles.slice(0, MOST_PRINTED_PICTURES).entries()) {
        if (article.querySelector("img")) continue;
        await this.choose(index);
        const picture = new Image();
        picture.src = await Plotly.toImage(this.plot, { format: "png", width: null, height: null });
        await picture.decode();
        article.querySelector(".legend").before(picture);
      }
      await this.choose(chosen);
    } finally {
      byId("print").disabled = false;
      window.print();
    }
  }
}

function drawHistory() {
  const last = plan.history.at(-1);
  const rows = [...plan.history, [Math.max(plan.seconds, last[0]), last[1], last[2]]];
  const series = (name, column, color, dash) => ({
    name, x: rows.map((row) => row[0]), y: rows.map((row) => row[column]),
    mode: "lines+markers", line: { shape: "hv", color, dash }, marker: { size: 5 },
  });
  const traces = [series("best plan", 1, "#1f6fc0", "solid"), series("bound", 2, "#1e7a46", "dot")];
  const axis = (text) => ({ title: { text }, fixedrange: true, automargin: true, zeroline: false });
  const layout = {
    margin: { l: 50, r: 10, t: 30, b: 40 }, legend: { orientation: "h", y: 1, yanchor: "bottom" },
    xaxis: { ...axis("seconds"), rangemode: "tozero", exponentformat: "none" }, yaxis: axis(plan.measure),
  };
  Plotly.newPlot("history", traces, layout, PLOT_SETTINGS);
}

document.body.classList.add("scripted");
if (plan.loads.length) new Viewer().start();
if (plan.history.length) drawHistory();

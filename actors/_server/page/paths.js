// The paths of a reply: their picture, their list, and the steps of the one that is chosen.

import { byId, html, number } from "./dom.js";
import { Picture, stepsOf } from "./picture.js";

const LISTED_AT_ONCE = 20;
const ROUTES_AT_ONCE = 5;
const PATHS_DRAWN = 40; // where there are too many names to draw all

// A number may be a year or an id, so it gets no commas.
const cell = (value) => html("td", typeof value === "number" ? { class: "number" } : {}, `${value ?? ""}`);

export class Paths {
  #described = new Map();

  constructor(onAvoid) {
    this.picture = new Picture(byId("picture"), byId("tapped"), onAvoid);
  }

  /** Routes on a weighted graph differ in their steps, so they form no layers, and one is drawn at a time. */
  show(names, reply) {
    this.names = names;
    this.weighted = Boolean(reply.lengths);
    const partial = !this.weighted && !reply.edges && reply.count > PATHS_DRAWN;
    const hint = matchMedia("(hover: none)").matches ? "Tap a name on the way to see its paths." : "Click a name on the way to avoid it.";
    byId("caption").textContent = [
      partial ? `The picture shows the first ${number(Math.min(PATHS_DRAWN, reply.paths.length))} paths.` : "",
      reply.steps > 1 ? hint : "",
    ].join(" ");
    if (!this.weighted) this.picture.draw(names, reply.path[0], reply.edges ?? stepsOf(reply.paths.slice(0, PATHS_DRAWN)));
    this.list(reply);
    this.#choose(reply.paths?.[0] ?? reply.path, reply.lengths);
  }

  list({ path, paths = [path], path_lengths: lengths, count = paths.length, described = [] }) {
    this.#described = new Map(described.map((step) => [JSON.stringify([step.from, step.to]), step]));
    const list = byId("paths");
    const choice = paths.length > 1 && (this.weighted || this.names.graph.columns);
    const extend = () => {
      const listed = list.children.length;
      const more = paths.slice(listed, listed + Math.max(this.weighted ? ROUTES_AT_ONCE : LISTED_AT_ONCE, listed));
      list.append(...more.map((one, i) => this.#row(one, listed + i, lengths, choice)));
      const shown = list.children.length;
      if (listed && shown === paths.length) list.children[listed].focus({ preventScroll: true }); // The button goes.
      byId("more").hidden = shown === paths.length;
      byId("list-title").textContent = this.weighted
        ? shown > 1 ? `The ${number(shown)} shortest routes` : "The route"
        : shown < count ? `The first ${number(shown)} of ${number(count)} paths` : count > 1 ? "Every path" : "The path";
    };
    list.replaceChildren();
    byId("more").onclick = extend;
    extend();
  }

  #steps(path) {
    return stepsOf([path]).map((step) => this.#described.get(JSON.stringify(step)));
  }

  #row(path, place, lengths, choice) {
    const row = html("li", { tabindex: -1 });
    if (choice && this.#steps(path).every(Boolean)) {
      const click = () => {
        for (const button of byId("paths").querySelectorAll("button")) button.setAttribute("aria-pressed", row.contains(button));
        this.#choose(path, this.#steps(path).map(({ length }) => length));
        byId(this.weighted ? "picture" : "steps").scrollIntoView({ block: "nearest" });
      };
      row.append(html("button", { type: "button", "aria-pressed": !place, click }, "Show"));
    }
    if (lengths) row.append(html("b", {}, `Length ${number(lengths[place])}: `));
    const arrow = () => html("span", { class: "arrow" }, " → ");
    row.append(...path.flatMap((name, i) => [i ? arrow() : "", this.names.linked(name, i ? [path[i - 1]] : [])]));
    return row;
  }

  #choose(path, lengths) {
    if (this.weighted) this.picture.draw(this.names, path[0], stepsOf([path]).map((step, i) => [...step, lengths[i]]));
    const { columns } = this.names.graph;
    const steps = this.#steps(path);
    byId("steps").hidden = !columns || !steps.length || !steps.every((step) => step?.rows);
    if (byId("steps").hidden) return;
    const line = (row) => html("tr", {}, html("td", {}, this.names.label(row.from), " → ", this.names.label(row.to)), ...columns.map((name) => cell(row[name])));
    const rest = (count) => (count ? [html("tr", {}, html("td", { colspan: columns.length + 1 }, `and ${number(count)} more rows`))] : []);
    const numeric = (name) => steps.some(({ rows }) => typeof rows[0][name] === "number");
    const headings = [html("th", {}, "Step"), ...columns.map((name) => html("th", numeric(name) ? { class: "number" } : {}, name))];
    const body = steps.flatMap(({ rows, row_count }) => [...rows.map(line), ...rest(row_count - rows.length)]);
    byId("steps").replaceChildren(html("table", {}, html("thead", {}, html("tr", {}, ...headings)), html("tbody", {}, ...body)));
  }
}

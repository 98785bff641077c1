// The shortest paths as layers of names, one for each step. CSS places the names, and SVG joins them.

import { html, number, svg } from "./dom.js";

const SWEEPS = 4;

/** The steps of these paths, as [from, to], each once and layer by layer. */
export function stepsOf(paths) {
  const steps = new Map();
  for (let i = 1; i < paths[0].length; i++) {
    for (const path of paths) steps.set(JSON.stringify(path.slice(i - 1, i + 1)), path.slice(i - 1, i + 1));
  }
  return [...steps.values()];
}

/** `steps` holds [from, to], or [from, to, length], and never names a `from` before it has been reached. */
function layered(source, steps) {
  const vertex = (name, depth) => ({ name, depth, before: [], after: [] });
  const vertices = new Map([[source, vertex(source, 0)]]);
  const layers = [[vertices.get(source)]];
  const edges = steps.map(([from, to, length]) => {
    const tail = vertices.get(from);
    if (!vertices.has(to)) {
      vertices.set(to, vertex(to, tail.depth + 1));
      (layers[tail.depth + 1] ??= []).push(vertices.get(to));
    }
    const head = vertices.get(to);
    tail.after.push(head);
    head.before.push(tail);
    return { tail, head, length };
  });
  untangle(layers);
  return { layers, edges };
}

/** Fewer lines cross if each name moves to the mean place of its neighbours. */
function untangle(layers) {
  const place = (layer) => layer.forEach((vertex, i) => (vertex.place = (i + 0.5) / layer.length));
  layers.forEach(place);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const side = sweep % 2 ? "before" : "after";
    const pull = (vertex) => vertex[side].reduce((sum, other) => sum + other.place, 0) / vertex[side].length;
    for (const layer of sweep % 2 ? layers : [...layers].reverse()) place(layer.sort((a, b) => pull(a) - pull(b)));
  }
}

/** The vertices of every path through this one. */
function through(vertex) {
  const reached = ["before", "after"].map((side) => {
    const found = new Set([vertex]);
    for (const one of found) one[side].forEach((other) => found.add(other));
    return [...found];
  });
  return new Set(reached.flat());
}

export class Picture {
  #layers = [];
  #edges = [];
  #lines = svg("svg", { "aria-hidden": true });
  #width = 0;

  constructor(frame, onAvoid) {
    this.frame = frame;
    this.onAvoid = onAvoid;
    new ResizeObserver(() => frame.clientWidth !== this.#width && this.#arrange()).observe(frame);
  }

  draw(names, source, steps) {
    ({ layers: this.#layers, edges: this.#edges } = layered(source, steps));
    const last = this.#layers.length - 1;
    const layers = this.#layers.map((layer, depth) => {
      const element = html("div", { class: "layer" }, ...layer.map((vertex) => this.#chip(vertex, names)));
      this.#tint(element, depth / (last || 1));
      return element;
    });
    this.frame.classList.toggle("ladder", names.graph.kind === "words");
    this.frame.classList.toggle("weighted", Boolean(names.graph.weighted));
    this.frame.classList.remove("picking");
    this.frame.replaceChildren(this.#lines, ...layers);
    this.#arrange();
  }

  #tint(element, along) {
    element.style.setProperty("--hue", 185 + 210 * along);
  }

  #chip(vertex, names) {
    const before = vertex.before.map(({ name }) => name);
    if (!vertex.before.length || !vertex.after.length) {
      return (vertex.chip = html("span", { class: "vertex end" }, names.linked(vertex.name, before)));
    }
    const light = () => this.#light(through(vertex));
    const dim = () => this.#light(null);
    const label = `Avoid ${names.shown(vertex.name)}`;
    const events = { click: () => this.onAvoid(vertex.name), pointerenter: light, focus: light, pointerleave: dim, blur: dim };
    const attributes = { class: "vertex", type: "button", title: label, "aria-label": label, ...events };
    return (vertex.chip = html("button", attributes, names.label(vertex.name, before)));
  }

  #light(chosen) {
    this.frame.classList.toggle("picking", chosen !== null);
    for (const vertex of this.#layers.flat()) vertex.chip.classList.toggle("lit", chosen?.has(vertex) ?? false);
    for (const { tail, head, line } of this.#edges) {
      line?.classList.toggle("lit", Boolean(chosen?.has(tail) && chosen.has(head)));
    }
  }

  /** From left to right if that fits, and else from the top down. */
  #arrange() {
    const { frame } = this;
    this.#width = frame.clientWidth;
    this.#lines.replaceChildren();
    frame.classList.add("across");
    const across = frame.scrollWidth <= frame.clientWidth;
    frame.classList.toggle("across", across);
    const origin = frame.getBoundingClientRect();
    for (const vertex of this.#layers.flat()) vertex.box = vertex.chip.getBoundingClientRect();
    const point = ({ box }, leaving) =>
      across
        ? [(leaving ? box.right : box.left) - origin.left, box.top + box.height / 2 - origin.top]
        : [box.left + box.width / 2 - origin.left, (leaving ? box.bottom : box.top) - origin.top];
    for (const edge of this.#edges) {
      const [[x1, y1], [x2, y2]] = [point(edge.tail, true), point(edge.head, false)];
      const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
      const bend = across ? `${x},${y1} ${x},${y2}` : `${x1},${y} ${x2},${y}`;
      edge.line = svg("path", { d: `M${x1},${y1} C${bend} ${x2},${y2}` });
      this.#tint(edge.line, (edge.tail.depth + 0.5) / (this.#layers.length - 1));
      this.#lines.append(edge.line);
      if (edge.length === undefined) continue;
      const place = across ? { x, y: y - 8, "text-anchor": "middle" } : { x: x + 10, y: y + 4 };
      this.#lines.append(svg("text", place, number(edge.length)));
    }
    frame.style.setProperty("--ink-of-lines", Math.max(0.2, Math.min(0.7, 4 / Math.sqrt(this.#edges.length))));
  }
}

// The shortest paths as layers of names, one for each step. CSS places the names, and SVG joins them.

import { html, number, svg } from "./dom.js";

const SWEEPS = 4;
const TRACK = 18; // pixels from a row of layers to the line that leads to the next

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

const sizeOf = (element) => `${element.clientWidth} ${element.clientHeight}`;

export class Picture {
  #layers = [];
  #edges = [];
  #lines = svg("svg", { "aria-hidden": true });
  #size = "";
  #chosen = null;
  #touch = false;

  /** `offer` is where a tapped name is offered for avoiding. */
  constructor(frame, offer, onAvoid) {
    this.frame = frame;
    this.offer = offer;
    this.onAvoid = onAvoid;
    new ResizeObserver(() => sizeOf(frame) !== this.#size && this.#arrange()).observe(frame);
    frame.addEventListener("pointerdown", (event) => (this.#touch = event.pointerType === "touch"));
    frame.addEventListener("click", (event) => event.target.closest("button") || this.#tap(null));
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
    this.#tap(null);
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
    const light = () => this.offer.hidden && this.#light(through(vertex));
    const dim = () => this.offer.hidden && this.#light(null);
    const label = `Avoid ${names.shown(vertex.name)}`;
    const click = (event) => (this.#touch && event.detail ? this.#tap(vertex, names) : this.onAvoid(vertex.name));
    const events = { click, pointerenter: light, focus: light, pointerleave: dim, blur: dim };
    const attributes = { class: "vertex", type: "button", title: label, "aria-label": label, ...events };
    return (vertex.chip = html("button", attributes, names.label(vertex.name, before)));
  }

  /** A finger cannot point without pressing, so a tap only shows the paths, and asks. */
  #tap(vertex, names) {
    this.#light(vertex && through(vertex));
    this.offer.hidden = !vertex;
    if (!vertex) return;
    const avoid = html("button", { type: "button", class: "primary", click: () => this.onAvoid(vertex.name) }, "Avoid it");
    const close = html("button", { type: "button", "aria-label": "Close", click: () => this.#tap(null) }, "×");
    this.offer.replaceChildren(html("span", {}, "Paths through ", html("b", {}, names.label(vertex.name))), avoid, close);
  }

  #light(chosen) {
    this.#chosen = chosen;
    this.frame.classList.toggle("picking", chosen !== null);
    for (const vertex of this.#layers.flat()) vertex.chip.classList.toggle("lit", chosen?.has(vertex) ?? false);
    for (const { tail, head, line } of this.#edges) {
      line?.classList.toggle("lit", Boolean(chosen?.has(tail) && chosen.has(head)));
    }
  }

  /** From left to right if that fits, else from the top down; but a long, thin picture wraps, as text does. */
  #layout() {
    const { frame } = this;
    const measured = (layout) => {
      frame.dataset.layout = layout;
      return { layout, height: frame.clientHeight, fits: frame.scrollWidth <= frame.clientWidth };
    };
    const [across, wrapped, down] = ["across", "wrapped", "down"].map(measured);
    const long = down.height > innerHeight && wrapped.fits && wrapped.height < 0.6 * down.height;
    return (frame.dataset.layout = (across.fits ? across : long ? wrapped : down).layout);
  }

  #arrange() {
    const { frame } = this;
    this.#lines.replaceChildren();
    const down = this.#layout() === "down";
    this.#size = sizeOf(frame);
    const origin = frame.getBoundingClientRect();
    for (const vertex of this.#layers.flat()) {
      const { left, right, top, bottom } = vertex.chip.getBoundingClientRect();
      const [x, y] = [(left + right) / 2 - origin.left, (top + bottom) / 2 - origin.top];
      vertex.entry = down ? [x, top - origin.top] : [left - origin.left, y];
      vertex.exit = down ? [x, bottom - origin.top] : [right - origin.left, y];
      vertex.row = vertex.chip.parentElement.getBoundingClientRect().top - origin.top;
    }
    for (const edge of this.#edges) {
      const [[x1, y1], [x2, y2]] = [edge.tail.exit, edge.head.entry];
      const wraps = !down && edge.head.row > edge.tail.row;
      const [x, y] = [(x1 + x2) / 2, wraps ? edge.head.row - TRACK : (y1 + y2) / 2];
      const [right, left] = [edge.tail.chip.parentElement.getBoundingClientRect().right - origin.left + TRACK, x2 - TRACK];
      const course = wraps
        ? `Q${right},${y1} ${right},${(y1 + y) / 2} T${right - TRACK},${y} H${x2} Q${left},${y} ${left},${(y + y2) / 2} T`
        : down ? `C${x1},${y} ${x2},${y} ` : `C${x},${y1} ${x},${y2} `;
      edge.line = svg("path", { d: `M${x1},${y1} ${course}${x2},${y2}` });
      this.#tint(edge.line, (edge.tail.depth + 0.5) / (this.#layers.length - 1));
      this.#lines.append(edge.line);
      if (edge.length === undefined) continue;
      const place = down ? { x: x + 10, y: y + 4 } : { x, y: wraps ? y + 4 : y - 6, "text-anchor": "middle" };
      this.#lines.append(svg("text", place, number(edge.length)));
    }
    this.#light(this.#chosen);
    frame.style.setProperty("--ink-of-lines", Math.max(0.2, Math.min(0.7, 4 / Math.sqrt(this.#edges.length))));
  }
}

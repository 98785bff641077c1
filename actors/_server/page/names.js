// How the names of one graph are shown.

import { html } from "./dom.js";

const WIKIMEDIA = /^([a-z]{2,3}(?:_[a-z]+)*|simple)(wiki|wiktionary|wikibooks|wikinews|wikiquote|wikisource|wikivoyage)$/;

export const plain = (text) =>
  decoded(text).normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f]/g, "").replaceAll("_", " ").trim();

function decoded(name) {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export class Names {
  #spellings = new Map();

  constructor(graph) {
    this.graph = graph;
    const [, language, project] = WIKIMEDIA.exec(graph.wiki ?? "") ?? [];
    this.site = language && `${language.replaceAll("_", "-")}.${project === "wiki" ? "wikipedia" : project}.org`;
  }

  /** A wiki's titles get their spaces back, and a percent-encoded name its letters. */
  shown(name) {
    const shown = this.graph.wiki ? name.replaceAll("_", " ") : decoded(name);
    this.#spellings.set(shown, name);
    return shown;
  }

  /** The reverse of `shown`. */
  spelt(text) {
    return this.graph.wiki ? text.trim().replaceAll(" ", "_") : (this.#spellings.get(text) ?? text);
  }

  /** In a ladder, the letter that is new since each of the words `before` is marked. */
  label(name, before = []) {
    if (this.graph.kind !== "words") return html("bdi", {}, this.shown(name));
    const letters = [...name];
    const changed = before
      .map((word) => [...word])
      .filter((earlier) => earlier.length <= letters.length)
      .map((earlier) => letters.findIndex((letter, i) => letter !== earlier[i]));
    return html("bdi", {}, ...letters.map((letter, i) => (changed.includes(i) ? html("mark", {}, letter) : letter)));
  }

  /** The label, as a link to its article if it has one. */
  linked(name, before) {
    if (!this.site) return this.label(name, before);
    const href = `https://${this.site}/wiki/${encodeURIComponent(name).replaceAll("%2F", "/")}`;
    return html("a", { href, target: "_blank", rel: "noopener noreferrer" }, this.label(name));
  }
}

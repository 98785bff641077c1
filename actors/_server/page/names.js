// How the names of one graph are shown.

import { html } from "./dom.js";

const WIKIMEDIA = /^([a-z]{2,3}(?:_[a-z]+)*|simple)(wiki|wiktionary|wikibooks|wikinews|wikiquote|wikisource|wikivoyage)$/;
const TITLE = /^(?![\p{Ll}_]|.*(?:\/|\.\p{Ll})).*\p{Ll}/u; // not read_csv, MAX_SIZE or App/my_file

export const plain = (text) =>
  decoded(text).normalize("NFKD").toLowerCase().toUpperCase().replace(/[\u0300-\u036f]/g, "").replaceAll("_", " ").trim();

function decoded(name) {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export class Names {
  constructor(graph) {
    this.graph = graph;
    const [, language, project] = WIKIMEDIA.exec(graph.wiki ?? "") ?? [];
    this.site = language && `${language.replaceAll("_", "-")}.${project === "wiki" ? "wikipedia" : project}.org`;
  }

  /** Titles get their spaces back, and a percent-encoded name its letters. */
  shown(name) {
    const text = this.graph.wiki ? name : decoded(name);
    return this.graph.wiki || TITLE.test(text) ? text.replaceAll("_", " ") : text;
  }

  /** The name that typed text stands for. */
  spelt(text) {
    return this.graph.wiki ? text.trim().replaceAll(" ", "_") : text;
  }

  /** In a ladder, the letter that is new since each of the words `before` is marked. */
  label(name, before = []) {
    if (this.graph.kind !== "words") {
      const pieces = this.shown(name).split(/(?<=[_/.])(?=[^\s_/.\d])/); // A line may break between them.
      return html("bdi", {}, ...pieces.flatMap((piece, i) => (i ? [html("wbr"), piece] : [piece])));
    }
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

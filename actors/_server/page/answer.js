// What the page says about a reply.

import { byId, counted, html, number } from "./dom.js";
import { plain } from "./names.js";
import { Picture, stepsOf } from "./picture.js";

const LISTED_AT_ONCE = 20;
const PATHS_DRAWN = 40; // where there are too many names to draw all

const paragraph = (...children) => html("p", {}, ...children);
const button = (click, ...children) => html("button", { type: "button", click }, ...children);

const redirects = (names, question, reply) =>
  ["from", "to"]
    .filter((end) => plain(question[end]) !== plain(reply[end]))
    .map((end) => paragraph("“", names.label(question[end]), "” redirects to ", names.linked(reply[end]), "."));

export class Answer {
  /** `actions` has avoid(name), correct(wrong, right), ask(pair), swap() and retry(). */
  constructor(actions) {
    this.actions = actions;
    this.picture = new Picture(byId("picture"), actions.avoid);
  }

  say(heading, ...more) {
    byId("answer").removeAttribute("aria-busy");
    byId("verdict").replaceChildren(...(heading.length ? [html("h2", {}, ...heading)] : []), ...more);
    byId("found").hidden = true;
  }

  wait() {
    byId("answer").setAttribute("aria-busy", true);
  }

  welcome(names, examples) {
    const words = names.graph.kind === "words"
      ? "Pick two words, and see how one turns into the other, a letter at a time."
      : names.graph.wiki
        ? "Pick two articles, and see how few links lead from one to the other."
        : "Pick two names, and see the shortest way from one to the other.";
    const offer = ({ from, to }) => button(() => this.actions.ask({ from, to }), names.label(from), " → ", names.label(to));
    this.say([], html("p", { class: "welcome" }, words), html("p", { class: "offers" }, ...examples.map(offer)));
  }

  failure(reply) {
    const again = paragraph(button(this.actions.retry, "Try again"));
    if (reply.code === 0) {
      this.say(["The server cannot be reached"], paragraph("It may have stopped, or your connection may be down."), again);
    } else if (reply.code === 429) {
      this.say(["The server is busy"], paragraph("Too many people are asking at once."), again);
    } else {
      this.say(["That could not be answered"], paragraph(reply.reason ?? ""), again);
    }
  }

  unknown(names, name, suggestions) {
    const offers = suggestions.map((right) => button(() => this.actions.correct(name, right), names.label(right)));
    const ambiguous = suggestions.filter((other) => plain(other) === plain(name)).length > 1;
    this.say(
      ambiguous ? ["Several names look like “", names.label(name), "”"] : ["Nothing here is called “", names.label(name), "”"],
      offers.length
        ? html("p", { class: "offers" }, "Did you mean ", ...offers)
        : paragraph("Type the first few letters, and pick a name from the list."),
    );
  }

  noPath(names, question, reply) {
    const cause = reply.reason.includes("the lengths differ")
      ? "A step changes one letter, so both words must be of one length."
      : question.avoid.length
        ? "There is none without the names that you avoid."
        : names.graph.directed
          ? "Links run one way, so there may still be a way back."
          : "Nothing joins the two.";
    const back = names.graph.directed ? [paragraph(button(this.actions.swap, "Try the other way"))] : [];
    const heading = ["No path leads from ", names.label(reply.from), " to ", names.label(reply.to)];
    this.say(heading, paragraph(cause), ...redirects(names, question, reply), ...back);
  }

  found(names, question, reply) {
    const { path, lengths } = reply;
    const paths = reply.paths ?? [path];
    const count = reply.count ?? 1;
    const end = (name, kind) => html("span", { class: kind }, names.label(name));
    const steps = counted(reply.steps, names.graph.wiki ? "click" : "step");
    const distance = html("b", {}, lengths ? `a length of ${number(reply.length)}` : steps);
    this.say(
      [end(path[0], "start"), " to ", end(path.at(-1), "end"), lengths ? ": " : " in ", distance],
      html("p", { id: "count" }, lengths ? `The shortest route takes ${steps}.` : counted(count, "shortest path")),
      ...redirects(names, question, reply),
    );
    byId("found").hidden = false;

    const partial = !reply.edges && count > PATHS_DRAWN;
    const edges = reply.edges ?? stepsOf(paths.slice(0, PATHS_DRAWN));
    this.picture.draw(names, path[0], lengths ? edges.map((edge, i) => [...edge, lengths[i]]) : edges);
    byId("caption").textContent = [
      partial ? `The picture shows the first ${number(Math.min(PATHS_DRAWN, paths.length))} paths.` : "",
      reply.steps > 1 ? "Click a name on the way to avoid it." : "",
    ].join(" ");
    this.#list(names, paths, count, lengths);
  }

  #list(names, paths, count, lengths) {
    const list = byId("paths");
    const arrow = (i) => html("span", { class: "arrow" }, lengths ? ` –${number(lengths[i - 1])}→ ` : " → ");
    const row = (path) => html("li", {}, ...path.flatMap((name, i) => [i ? arrow(i) : "", names.linked(name, i ? [path[i - 1]] : [])]));
    const extend = () => {
      const listed = list.children.length;
      list.append(...paths.slice(listed, listed + Math.max(LISTED_AT_ONCE, listed)).map(row));
      const shown = list.children.length;
      byId("more").hidden = shown === paths.length;
      byId("list-title").textContent =
        shown < count ? `The first ${number(shown)} of ${number(count)} paths` : count > 1 ? "Every path" : "The path";
    };
    list.replaceChildren();
    byId("more").onclick = extend;
    extend();
  }
}

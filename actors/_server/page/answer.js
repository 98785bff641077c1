// What the page says about a reply.

import { byId, counted, html, number } from "./dom.js";
import { plain } from "./names.js";
import { Paths } from "./paths.js";

const CAUSES = {
  lengths: "A step keeps a word’s length, so both words must be of one length.",
  avoided: "Every path goes through a name that you avoid.",
};

const paragraph = (...children) => html("p", {}, ...children);
const button = (click, ...children) => html("button", { type: "button", click }, ...children);

const redirects = (names, question, reply) =>
  ["from", "to"]
    .filter((end) => names.graph.aliases && plain(question[end]) !== plain(reply[end]))
    .map((end) => paragraph("“", names.label(question[end]), "” redirects to ", names.linked(reply[end]), "."));

export class Answer {
  /** `actions` has avoid(name), correct(wrong, right) and ask(pair). */
  constructor(actions) {
    this.actions = actions;
    this.paths = new Paths(actions.avoid);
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

  failure(reply, retry) {
    const again = paragraph(button(retry, "Try again"));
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
    const cause = CAUSES[reply.cause] ?? `There is none at all${question.avoid.length ? ", even through the names that you avoid" : ""}.`;
    const turn = () => this.actions.ask({ from: reply.to, to: reply.from });
    const back = reply.cause === "direction" ? [paragraph("Links run one way, and there is a way back. ", button(turn, "Try the other way"))] : [];
    const heading = ["No path leads from ", names.label(reply.from), " to ", names.label(reply.to)];
    this.say(heading, paragraph(cause), ...redirects(names, question, reply), ...back);
  }

  found(names, question, reply) {
    const { path, lengths } = reply;
    const end = (name, kind) => html("span", { class: kind }, names.label(name));
    const steps = counted(reply.steps, names.graph.wiki ? "click" : "step");
    const distance = html("b", {}, lengths ? `a length of ${number(reply.length)}` : steps);
    this.say(
      [end(path[0], "start"), " to ", end(path.at(-1), "end"), lengths ? ": " : " in ", distance],
      html("p", { id: "count" }, lengths ? `The shortest route takes ${steps}.` : counted(reply.count, "shortest path")),
      ...redirects(names, question, reply),
    );
    byId("found").hidden = false;
    this.paths.show(names, reply);
  }

  /** The routes that tie with the shortest, or come next. `ties` is their number, if that is known. */
  alternatives(reply, ties) {
    if (ties > 1) byId("count").textContent = `${number(ties)} routes tie for the shortest.`;
    this.paths.list(reply);
  }
}

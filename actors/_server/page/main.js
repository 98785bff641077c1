// The address holds the question. Every action changes the address, and `load` shows what it asks.

import { Answer } from "./answer.js";
import { get } from "./api.js";
import { nameBox } from "./box.js";
import { byId, counted, html } from "./dom.js";
import { Names, plain } from "./names.js";

const EXAMPLES = 3;
const ROUTES = 20;
const TITLE = document.title;
const ENDS = ["from", "to"];
const boxes = ENDS.map((id) => nameBox(byId(id), () => names, submit));
let names, request;

function asked() {
  const given = new URLSearchParams(location.search);
  const [graph, from, to] = ["graph", "from", "to"].map((key) => given.get(key) ?? "");
  return { graph, from, to, avoid: given.getAll("avoid") };
}

function parametersOf({ avoid, ...others }) {
  return [...Object.entries(others).filter(([, value]) => value), ...avoid.map((name) => ["avoid", name])];
}

const searchFor = (changes) => `?${new URLSearchParams(parametersOf({ ...asked(), ...changes }))}`;

function go(changes, replace = false) {
  const search = searchFor(changes);
  history[replace || search === location.search ? "replaceState" : "pushState"](null, "", search);
  return follow();
}

function follow() {
  boxes.forEach((box, i) => box.hold(asked()[ENDS[i]]));
  return load();
}

function typed() {
  const [from, to] = boxes.map((box) => box.name());
  const before = asked();
  const samePair = [before.from, before.to].every((name) => [from, to].map(plain).includes(plain(name)));
  return { from, to, avoid: samePair ? before.avoid : [] };
}

function submit() {
  const empty = boxes.find((box) => !box.name().trim());
  if (empty) empty.input.focus();
  else go(typed());
}

/** The control that was used is about to go, so the keyboard moves on to the verdict. */
const leaving = (action) => (...given) => {
  byId("verdict").focus({ preventScroll: true });
  action(...given);
};
const goOn = leaving(go);

function corrected(wrong, right) {
  const { from, to, avoid } = asked();
  const fix = (name) => (name === wrong ? right : name);
  return { from: fix(from), to: fix(to), avoid: avoid.map(fix) };
}

function swap() {
  const [from, to] = boxes.map((box) => box.name());
  boxes[0].hold(to);
  boxes[1].hold(from);
  if (from && to) go(typed());
}

const answer = new Answer({
  avoid: (name) => goOn({ avoid: [...asked().avoid, name] }),
  correct: (wrong, right) => goOn(corrected(wrong, right)),
  ask: (pair) => goOn({ ...pair, avoid: [] }),
});

function begin() {
  request?.abort();
  answer.wait();
  return (request = new AbortController()).signal;
}

function describe(graph, graphs) {
  const [vertex, vertices, edge] = graph.wiki
    ? ["article", "articles", "link"]
    : graph.kind === "words" ? ["word", "words", "step"] : ["name", "names", "link"];
  const source = [graph.wiki, graph.date].filter(Boolean).join(" as of ");
  const size = `${counted(graph.vertices, vertex, vertices)}, ${counted(graph.edges, edge)}`;
  byId("about").textContent = source ? `${source} · ${size}` : size;
  if (byId("graph").length !== graphs.length) {
    byId("graph").replaceChildren(...graphs.map(({ name }) => html("option", { value: name }, name)));
  }
  byId("graph").value = graph.name;
  byId("graph").hidden = graphs.length < 2;
}

function showQuestion(question) {
  boxes.forEach((box, i) => box.fill(question[ENDS[i]]));
  const allow = (name) => {
    const click = () => goOn({ avoid: question.avoid.filter((other) => other !== name) });
    return html("button", { type: "button", "aria-label": `Allow ${names.shown(name)} again`, click }, names.label(name), " ×");
  };
  byId("avoided").replaceChildren("Avoiding ", ...question.avoid.map(allow));
  byId("avoided").hidden = !question.avoid.length;
  document.title = question.from && question.to ? `${names.shown(question.from)} → ${names.shown(question.to)} · ${TITLE}` : TITLE;
}

async function load() {
  const signal = begin();
  const question = asked();
  const listing = await get("graphs", {}, signal); // each time, since a graph may have been imported again
  if (signal.aborted) return;
  if (listing.code !== 200) return answer.failure(listing, leaving(load));
  const graph = listing.graphs.find(({ name }) => name === question.graph) ?? listing.graphs[0];
  names = new Names(graph);
  describe(graph, listing.graphs);
  if (question.graph && question.graph !== graph.name) {
    history.replaceState(null, "", location.pathname);
    return answer.say([`No graph called “${question.graph}” is served here`]);
  }
  showQuestion(question);
  if (!question.from || !question.to) {
    const examples = await Promise.all(Array.from({ length: EXAMPLES }, () => get("random", { graph: graph.name }, signal)));
    return signal.aborted || answer.welcome(names, examples.filter(({ code }) => code === 200));
  }

  history.replaceState(null, "", searchFor({ graph: graph.name })); // The default graph may be another one later.
  const every = graph.weighted ? {} : { all: 1, edges: 1 };
  const reply = await get("query", parametersOf({ ...question, ...every, describe: graph.columns && 1, why: 1 }), signal);
  if (signal.aborted) return;
  if (reply.status === "found") {
    answer.found(names, question, reply);
    return graph.weighted && alternatives(question, signal);
  }
  if (reply.status === "no_path") return answer.noPath(names, question, reply);
  if (reply.status !== "unknown_name") return answer.failure(reply, leaving(load));
  const alike = reply.suggestions.filter((name) => plain(name) === plain(reply.name) && name !== reply.name);
  if (alike.length === 1) return go(corrected(reply.name, alike[0]), true); // Only an accent was missing.
  answer.unknown(names, reply.name, reply.suggestions);
}

/** These take longer than the shortest route, which stays if they fail. */
async function alternatives(question, signal) {
  const ask = (more) => get("query", parametersOf({ ...question, ...more }), signal);
  const routes = await ask({ k: ROUTES, describe: 1 });
  if (routes.status !== "found") return;
  const ties = routes.path_lengths.filter((length) => length === routes.length).length;
  const count = ties < routes.paths.length || ties === 1 ? ties : (await ask({ limit: 1 })).count;
  if (!signal.aborted) answer.alternatives(routes, count);
}

async function random() {
  const signal = begin();
  const reply = await get("random", parametersOf({ graph: asked().graph, avoid: [] }), signal);
  if (signal.aborted) return;
  if (reply.code === 200) go({ from: reply.from, to: reply.to, avoid: [] });
  else answer.failure(reply, leaving(random));
}

async function share() {
  const button = byId("share");
  const label = button.textContent;
  try {
    await navigator.clipboard.writeText(location.href);
  } catch {
    return prompt("Copy this link:", location.href); // Browsers keep the clipboard from plain HTTP.
  }
  if (label === "Copied") return;
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = label), 1500);
}

// The second half of a double click would fall on whatever the first has brought under the pointer.
function onlyOnce(event) {
  if (event.detail < 2 || !event.target.closest("#answer, #avoided")) return;
  event.preventDefault();
  event.stopPropagation();
}

addEventListener("click", onlyOnce, true);
byId("question").noValidate = true;
byId("question").addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
byId("swap").addEventListener("click", swap);
byId("random").addEventListener("click", random);
byId("share").addEventListener("click", share);
byId("graph").addEventListener("change", (event) => go({ graph: event.target.value, from: "", to: "", avoid: [] }));
addEventListener("popstate", follow);
load();

// The address holds the question. Every action changes the address, and `load` shows what it asks.

import { Answer } from "./answer.js";
import { get } from "./api.js";
import { byId, counted, html } from "./dom.js";
import { Names, plain } from "./names.js";
import { suggest } from "./suggest.js";

const EXAMPLES = 3;
const TITLE = document.title;
const boxes = { from: byId("from"), to: byId("to") };
let graphs, names, request;

function asked() {
  const given = new URLSearchParams(location.search);
  const [graph, from, to] = ["graph", "from", "to"].map((key) => given.get(key) ?? "");
  return { graph, from, to, avoid: given.getAll("avoid") };
}

function parametersOf({ avoid, ...others }) {
  return [...Object.entries(others).filter(([, value]) => value), ...avoid.map((name) => ["avoid", name])];
}

function go(changes, replace = false) {
  const search = `?${new URLSearchParams(parametersOf({ ...asked(), ...changes }))}`;
  history[replace || search === location.search ? "replaceState" : "pushState"](null, "", search);
  return load();
}

function typed() {
  const [from, to] = [boxes.from, boxes.to].map((box) => names?.spelt(box.value) ?? box.value);
  const before = asked();
  const samePair = [before.from, before.to].every((name) => [from, to].map(plain).includes(plain(name)));
  return { from, to, avoid: samePair ? before.avoid : [] };
}

function submit() {
  const empty = Object.values(boxes).find((box) => !box.value.trim());
  if (empty) empty.focus();
  else go(typed());
}

/** The control that was used is about to go, so the keyboard moves on to the verdict. */
function goOn(changes) {
  byId("verdict").focus({ preventScroll: true });
  go(changes);
}

function corrected(wrong, right) {
  const { from, to, avoid } = asked();
  const fix = (name) => (name === wrong ? right : name);
  return { from: fix(from), to: fix(to), avoid: avoid.map(fix) };
}

function swap() {
  [boxes.from.value, boxes.to.value] = [boxes.to.value, boxes.from.value];
  if (boxes.from.value && boxes.to.value) go(typed());
}

const answer = new Answer({
  avoid: (name) => goOn({ avoid: [...asked().avoid, name] }),
  correct: (wrong, right) => goOn(corrected(wrong, right)),
  ask: (pair) => goOn({ ...pair, avoid: [] }),
  retry: () => goOn({}),
  swap,
});

function begin() {
  request?.abort();
  answer.wait();
  return (request = new AbortController()).signal;
}

function describe(graph) {
  const [vertex, vertices, edge] = graph.wiki
    ? ["article", "articles", "link"]
    : graph.kind === "words" ? ["word", "words", "step"] : ["name", "names", "link"];
  const source = [graph.wiki, graph.date].filter(Boolean).join(" as of ");
  const size = `${counted(graph.vertices, vertex, vertices)}, ${counted(graph.edges, edge)}`;
  byId("about").textContent = source ? `${source} · ${size}` : size;
  byId("graph").replaceChildren(...graphs.map(({ name }) => html("option", { value: name }, name)));
  byId("graph").value = graph.name;
  byId("graph").hidden = graphs.length < 2;
}

function showQuestion(question) {
  for (const [key, box] of Object.entries(boxes)) box.value = names.shown(question[key]);
  const allow = (name) => {
    const click = () => goOn({ avoid: question.avoid.filter((other) => other !== name) });
    return html("button", { type: "button", "aria-label": `Allow ${names.shown(name)} again`, click }, names.label(name), " ×");
  };
  byId("avoided").replaceChildren("Avoiding ", ...question.avoid.map(allow));
  byId("avoided").hidden = !question.avoid.length;
  document.title = question.from && question.to ? `${boxes.from.value} → ${boxes.to.value} · ${TITLE}` : TITLE;
}

async function load() {
  const signal = begin();
  const question = asked();
  if (!graphs) {
    const reply = await get("graphs", {}, signal);
    if (signal.aborted) return;
    if (reply.code !== 200) return answer.failure(reply);
    graphs = reply.graphs;
  }
  const graph = graphs.find(({ name }) => name === question.graph) ?? graphs[0];
  if (names?.graph !== graph) names = new Names(graph);
  describe(graph);
  if (question.graph && question.graph !== graph.name) {
    history.replaceState(null, "", location.pathname);
    return answer.say([`No graph called “${question.graph}” is served here`]);
  }
  showQuestion(question);
  if (!question.from || !question.to) {
    const examples = await Promise.all(Array.from({ length: EXAMPLES }, () => get("random", { graph: graph.name }, signal)));
    return signal.aborted || answer.welcome(names, examples.filter(({ code }) => code === 200));
  }

  const every = graph.weighted ? {} : { all: 1, edges: 1 };
  const reply = await get("query", parametersOf({ ...question, ...every }), signal);
  if (signal.aborted) return;
  if (reply.status === "found") return answer.found(names, question, reply);
  if (reply.status === "no_path") return answer.noPath(names, question, reply);
  if (reply.status !== "unknown_name") return answer.failure(reply);
  const alike = reply.suggestions.filter((name) => plain(name) === plain(reply.name) && name !== reply.name);
  if (alike.length === 1) return go(corrected(reply.name, alike[0]), true); // Only an accent was missing.
  answer.unknown(names, reply.name, reply.suggestions);
}

async function random() {
  const signal = begin();
  const reply = await get("random", parametersOf({ graph: asked().graph, avoid: [] }), signal);
  if (signal.aborted) return;
  if (reply.code === 200) go({ from: reply.from, to: reply.to, avoid: [] });
  else answer.failure(reply);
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

for (const box of Object.values(boxes)) suggest(box, () => names, submit);
byId("question").noValidate = true;
byId("question").addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
byId("swap").addEventListener("click", swap);
byId("random").addEventListener("click", random);
byId("share").addEventListener("click", share);
byId("graph").addEventListener("change", (event) => go({ graph: event.target.value, from: "", to: "", avoid: [] }));
addEventListener("popstate", load);
load();

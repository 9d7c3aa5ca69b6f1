// The design, and all that is shown with it.

import { commandLine } from "./command.js";
import { byId, download, make, PAGE_ROWS, pager } from "./dom.js";

/** @type {Record<string, [string, string]>} The words and the tone of each status. */
const STATUSES = {
  optimal: ["Proved best", "good"],
  rated: ["Rated as installed", "plain"],
  breaks_rules: ["It breaks the rules", "fault"],
  infeasible: ["Proved: no design fits", "fault"],
  bounded: ["Not proved", "doubt"],
  interrupted: ["Stopped: not proved", "doubt"],
  time_limit: ["Out of time: not proved", "doubt"],
  memory_limit: ["Out of memory: not proved", "doubt"],
  failed: ["Failed", "fault"],
};

/** The names of the facts that are shown as messages. */
const NOTES = ["Doubt", "Note", ""];

/**
 * @param {string} words
 * @param {string} tone
 */
export function showStatus(words, tone) {
  byId("status").textContent = words;
  byId("status").className = tone;
}

/** @param {Summary} summary */
export function headlineOf({ facts }) {
  return facts.find(({ name }) => name === "Reliability" || name === "Availability");
}

/** @param {number} share */
function bar(share) {
  const filled = make("span", share > 1 ? { class: "over" } : {});
  filled.style.width = `${Math.min(100 * share, 100)}%`;
  return make("span", { class: "meter" }, make("span", { class: "track" }, filled),
    `${(100 * share).toFixed(1)}%`);
}

/**
 * @param {(string | false)[]} titles
 * @param {HTMLElement} body
 */
function table(titles, body) {
  const heads = titles.map((title) => title !== false && make("th", { scope: "col" }, title));
  return make("div", { class: "scroller" },
    make("table", {}, make("thead", {}, make("tr", {}, ...heads)), body));
}

/** @param {Answer} answer */
function designTable(answer) {
  const { change, subsystems } = answer;
  const body = make("tbody", { id: "design" });
  const pages = make("div", { class: "pages" });
  /** @type {(from: number, to: number) => void} */
  const fill = (from, to) => body.replaceChildren(...subsystems.slice(from, to).map((own, k) =>
    make("tr", {}, make("th", { scope: "row" }, own.name), make("td", {}, own.parts),
      change && make("td", { class: "change" }, change.subsystems[from + k] || "none"),
      make("td", { class: "figure" }, own.reliability),
      make("td", {}, own.share !== null && bar(own.share)))));
  /** @param {number} page */
  const turn = (page) => {
    fill(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
    pages.replaceChildren(...pager(subsystems.length, page, turn));
  };
  turn(0);
  window.onbeforeprint = () => fill(0, subsystems.length);
  window.onafterprint = () => turn(0);
  const headline = headlineOf(answer);
  return [table(["Subsystem", "Parts", Boolean(change) && "Change", headline ? headline.name : "",
    answer.isSeries ? "Share of failure" : "Failures that it decides"], body), pages];
}

/** @param {Answer} answer */
function useTable({ resources, keepsInstalled }) {
  return table(["Resource", keepsInstalled ? "Added" : "Used", "Limit", "Share of limit"],
    make("tbody", { id: "use" }, ...resources.map(({ name, used, limit }) =>
      make("tr", {}, make("th", { scope: "row" }, name),
        make("td", { class: "figure" }, used || "unknown"),
        make("td", { class: "figure" }, limit || "none"),
        make("td", {}, used && Number(limit) > 0 && bar(Number(used) / Number(limit)))))));
}

/**
 * As an image, in which nothing can run.
 * @param {string} svg
 */
function diagram(svg) {
  if (svg.length > 500000) {
    return make("p", { class: "message" }, "The block diagram is too large to show; download it.");
  }
  const address = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  const image = make("img", { id: "diagram", src: address, alt: "The block diagram" });
  image.addEventListener("load", () => URL.revokeObjectURL(address));
  return make("div", { class: "scroller" }, image);
}

/** @param {Answer} answer */
function factList(answer) {
  const headline = headlineOf(answer);
  const today = answer.change && headlineOf({ ...answer, facts: answer.change.facts });
  const facts = answer.facts.filter(({ name }) => name !== "Status" && !NOTES.includes(name));
  if (today) facts.splice(1, 0, { name: "As installed", value: today.value });
  return make("dl", {}, ...facts.map((fact) =>
    make("div", fact === headline ? { id: "headline" } : {},
      make("dt", {}, fact.name), make("dd", {}, fact.value))));
}

/**
 * @param {Answer} answer
 * @param {Sheet} sheet Its notes are shown with it.
 */
export function showDesign(answer, sheet) {
  const notes = answer.facts.filter(({ name }) => NOTES.includes(name));
  const doubts = sheet.doubts.length === 1 ? "the doubt" : `the ${sheet.doubts.length} doubts`;
  byId("answer-body").replaceChildren(
    ...(sheet.doubts.length ? [make("p", { class: "message doubt on-screen" },
      `This is about the sheet as it was read: see ${doubts} above.`)] : []),
    ...notes.map(({ name, value }) => {
      const message = make("p", { class: name === "Doubt" ? "message doubt" : "message" }, value);
      message.classList.toggle("in-print", sheet.notes.includes(value));
      return message;
    }),
    factList(answer),
    ...(answer.subsystems.length ? designTable(answer) : []),
    ...(answer.resources.length ? [useTable(answer)] : []),
    ...(answer.downloads.svg ? [diagram(answer.downloads.svg)] : []));
  byId("answer").classList.remove("stale");
}

/**
 * @param {Record<string, string>} texts
 * @param {string} stem
 */
export function downloadsOf(texts, stem) {
  return Object.entries(texts).map(([ending, text]) =>
    download(ending.toUpperCase(), new File([text], `${stem}.${ending}`)));
}

/**
 * @param {Answer} answer
 * @param {Question} question
 * @param {Sheet} sheet
 */
export function showAnswer(answer, question, sheet) {
  showDesign(answer, sheet);
  const [words, tone] = STATUSES[answer.status];
  const count = answer.doubts.length;
  showStatus(count ? `${words}, with ${count} doubt${count === 1 ? "" : "s"}` : words,
    count && tone !== "fault" ? "doubt" : tone);
  const stem = question.files[0].name.replace(/\.[^.]*$/, "");
  byId("downloads").replaceChildren(...downloadsOf(answer.downloads, `${stem}-design`));
  byId("command").textContent = commandLine(question);
  byId("needed-files").replaceChildren(...question.files.flatMap((file, k) =>
    [k === 0 ? ", in a folder with " : ", ", download(file.name, file, "")]), ":");
  byId("take-away").hidden = false;
}

/**
 * @param {string} status
 * @param {string[]} reasons
 */
export function showNoAnswer(status, reasons) {
  showStatus(status, "plain");
  byId("answer-body").replaceChildren(
    ...reasons.map((text) => make("p", { class: "message doubt" }, text)));
  byId("answer").classList.remove("stale");
}

/** From the moment that an input changes. */
export function markStale() {
  showStatus("Working…", "plain");
  byId("answer").classList.add("stale");
  byId("take-away").hidden = byId("stop").hidden = true;
  byId("progress").textContent = "";
}

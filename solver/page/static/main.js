// Follows the inputs: reads the sheet, answers the question, and then draws the trade-off.

import { markStale, showAnswer, showDesign, showNoAnswer, showStatus } from "./answer.js";
import { byId, field } from "./dom.js";
import { placeErrors } from "./editors.js";
import { clearSheet, showSheet } from "./grid.js";
import {
  lackOfQuestion, limitOf, questionAbout, showKind, showResources, startAfresh, statedProblem,
} from "./question.js";
import { ask, explain } from "./server.js";
import { watchSources } from "./sources.js";
import { showTradeOff } from "./trade-off.js";

/** Ends all work on inputs that have changed since. */
let current = new AbortController();

/**
 * @param {Question} question
 * @param {Sheet} sheet
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function solve(question, sheet, signal) {
  const offerStop = setTimeout(() => {
    byId("stop").hidden = signal.aborted;
  }, 400);
  try {
    return await ask(question, signal, {
      started: (stop) => { byId("stop").onclick = stop; },
      progress: (text) => { byId("progress").textContent = text; },
      preview: (answer) => {
        showDesign(answer, sheet);
        showStatus("Searching: the best so far", "doubt");
      },
    });
  } finally {
    clearTimeout(offerStop);
    if (!signal.aborted) {
      byId("stop").hidden = true;
      byId("progress").textContent = "";
    }
  }
}

/** @param {AbortSignal} signal */
async function refresh(signal) {
  const problem = statedProblem();
  try {
    /** @type {Sheet} */
    const sheet = await ask(problem, signal);
    const faults = placeErrors(sheet.missing, problem);
    // A fault in a flag is no fault of the sheet.
    const ofSheet = faults.filter((text) => !/^--(?!range|set|column|sheet)/.test(text));
    if (sheet.rows.length || ofSheet.length) showSheet(sheet, ofSheet);
    if (sheet.rows.length) showResources(sheet.resources);
    const lacks = lackOfQuestion() ? [...sheet.missing, lackOfQuestion()] : sheet.missing;
    if (lacks.length) {
      byId("trade-off").hidden = true;
      showNoAnswer("Something is missing or wrong", lacks);
      return;
    }
    const question = questionAbout(problem);
    const answer = await solve(question, sheet, signal);
    showAnswer(answer, question, sheet);
    // After a search that was stopped, sixty more would be no quicker.
    if (["optimal", "infeasible"].includes(answer.status)) {
      await showTradeOff(problem, sheet, answer, signal, takeBudget);
    } else {
      byId("trade-off").hidden = true;
    }
  } catch (error) {
    if (signal.aborted) return;
    placeErrors([explain(error)], problem);
    byId("trade-off").hidden = true;
    showNoAnswer("No answer", [explain(error)]);
  }
}

/** @param {number} pause Milliseconds, for the next key. */
function changed(pause = 0) {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  showKind();
  markStale();
  byId("trade-off").classList.add("stale");
  placeErrors([], statedProblem());
  setTimeout(() => signal.aborted || refresh(signal), pause);
}

/**
 * @param {string} resource
 * @param {string} amount
 */
function takeBudget(resource, amount) {
  limitOf(resource).value = amount;
  field("kind").value = "best";
  changed();
}

/** @param {File} catalog */
function open(catalog) {
  startAfresh(catalog);
  clearSheet(catalog.name);
  byId("answer-body").replaceChildren();
  byId("trade-off").hidden = true;
  byId("work").hidden = byId("skip").hidden = false;
  document.title = `${catalog.name} · rap`;
  document.body.classList.add("has-sheet");
  changed();
}

watchSources(open, changed);
byId("work").addEventListener("input", ({ target }) => {
  const isTyped = target instanceof Element && target.matches("textarea, input:not([type])");
  if (isTyped) changed(250);
});
byId("work").addEventListener("change", ({ target }) => {
  if (target instanceof Element && target.matches("select, [type=checkbox]")) changed();
});
byId("print").addEventListener("click", () => print());
byId("copy").addEventListener("click", async () => {
  await navigator.clipboard.writeText(byId("command").textContent || "");
  byId("copy").textContent = "Copied";
  setTimeout(() => { byId("copy").textContent = "Copy"; }, 1500);
});
// The cookie stands for the token from here on.
history.replaceState(null, "", "/");

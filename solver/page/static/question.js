// From the fields of the page to a command line.

import { byId, field, make, offer } from "./dom.js";

/** What the fields cannot hold. */
export const inputs = {
  catalog: new File([], ""),
  /** @type {File | null} */
  demandCurve: null,
  /** @type {Map<string, string>} The roles that were chosen, by heading. */
  roles: new Map(),
  /** @type {Map<string, HTMLInputElement>} By resource. */
  limits: new Map(),
};

const QUESTION_FLAGS = ["target", "failure-cost", "minimize"];

export function flagFields() {
  return /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("[data-flag]")]);
}

/**
 * @param {HTMLInputElement} input
 * @returns {[string, string][]}
 */
function flagOf(input) {
  const flag = input.dataset.flag || "";
  if (input.type === "checkbox") return input.checked ? [[flag, ""]] : [];
  const value = input.matches("select") ? input.value : input.value.trim();
  return value && !input.closest("label[hidden]") ? [[flag, value]] : [];
}

/**
 * @param {string} text
 * @param {string} separator
 */
function piecesOf(text, separator) {
  return text.split(separator).map((own) => own.trim()).filter((own) => own && own[0] !== "#");
}

/**
 * The problem, as `rap read` takes it.
 * @returns {Question}
 */
export function statedProblem() {
  const files = [inputs.catalog];
  const flags = flagFields().flatMap(flagOf).filter(([flag]) => !QUESTION_FLAGS.includes(flag));
  /** @type {(flag: string, content: BlobPart, name: string) => void} */
  const attach = (flag, content, name) => {
    const isTaken = files.some((file) => file.name === name);
    const file = new File([content], isTaken ? `${flag}-${name}` : name);
    files.push(file);
    flags.push([flag, file.name]);
  };
  for (const [heading, role] of inputs.roles) flags.push(["column", `${heading}=${role}`]);
  for (const value of piecesOf(field("defaults").value, ";")) flags.push(["set", value]);
  for (const formula of piecesOf(field("formulas").value, "\n")) flags.push(["amount", formula]);
  for (const [name, input] of inputs.limits) {
    if (input.value.trim()) flags.push(["limit", `${name}=${input.value.trim()}`]);
  }
  for (const flag of ["structure", "constraints"]) {
    if (field(flag).value.trim()) attach(flag, `${field(flag).value}\n`, `${flag}.txt`);
  }
  if (inputs.demandCurve) attach("demand-curve", inputs.demandCurve, inputs.demandCurve.name);
  return { command: "read", flags, files };
}

/**
 * @param {Question} problem
 * @returns {Question}
 */
export function questionAbout({ flags, files }) {
  const kind = field("kind").value;
  const own = QUESTION_FLAGS.flatMap((flag) => flagOf(field(flag)));
  if (kind === "weakest") own.push(["objective", kind]);
  return { command: kind === "installed" ? "evaluate" : "solve", flags: [...flags, ...own], files };
}

/** What the question still needs, or nothing. */
export function lackOfQuestion() {
  const kind = field("kind").value;
  if (!QUESTION_FLAGS.includes(kind) || field(kind).value.trim()) return "";
  return kind === "target" ? "Give the target." : "Give the cost of a failure.";
}

/** Shows the fields that go with the kind of question. */
export function showKind() {
  for (const label of document.querySelectorAll("label[data-for]")) {
    const kinds = (label.getAttribute("data-for") || "").split(" ");
    label.toggleAttribute("hidden", !kinds.includes(field("kind").value));
  }
}

/** @param {string} resource */
export function limitOf(resource) {
  let input = inputs.limits.get(resource);
  if (!input) {
    input = make("input", { inputmode: "decimal", placeholder: "none", "data-limit": resource });
    inputs.limits.set(resource, input);
    const label = make("span", {}, resource, make("small"));
    byId("limits").append(make("label", { class: "field" }, label, input));
  }
  return input;
}

/**
 * A limit that is set stays in sight, even if its resource has gone.
 * @param {Need[]} needs
 */
export function showResources(needs) {
  const names = needs.map((need) => need.name);
  const all = names.includes("units") ? names : [...names, "units"];
  all.forEach(limitOf);
  for (const [name, input] of inputs.limits) {
    const row = /** @type {HTMLElement} */ (input.parentElement);
    const need = needs.find((own) => own.name === name);
    const least = need && need.least ? Number(Number(need.least).toPrecision(10)) : 0;
    const hint = /** @type {HTMLElement} */ (row.querySelector("small"));
    hint.textContent = least ? `needs at least ${least}` : name === "units" ? "in all" : "";
    hint.classList.toggle("short", input.value.trim() !== "" && Number(input.value) < least);
    if (all.includes(name) || input.value || input === document.activeElement) continue;
    row.remove();
    inputs.limits.delete(name);
  }
  const usual = names.includes("cost") ? "cost" : all[0];
  offer(byId("minimize"), all, usual);
  offer(byId("axis"), all, usual);
}

/** @param {File | null} file */
export function setDemandCurve(file) {
  inputs.demandCurve = file;
  byId("curve-name").textContent = file ? file.name : "";
  byId("curve-remove").hidden = !file;
  byId("curve-choose").hidden = Boolean(file);
  for (const label of document.querySelectorAll("[data-of-curve]")) {
    label.toggleAttribute("hidden", !file);
  }
}

/**
 * Nothing that was said of another sheet stays.
 * @param {File} catalog
 */
export function startAfresh(catalog) {
  inputs.catalog = catalog;
  inputs.roles.clear();
  inputs.limits.clear();
  setDemandCurve(null);
  for (const id of ["limits", "sheet-name", "minimize", "axis"]) byId(id).replaceChildren();
  for (const input of byId("work").querySelectorAll("input, textarea, select")) {
    if (input instanceof HTMLSelectElement) {
      input.selectedIndex = 0;
    } else {
      const own = /** @type {HTMLInputElement} */ (input);
      if (own.type === "checkbox") own.checked = false;
      else own.value = own.defaultValue;
    }
  }
}

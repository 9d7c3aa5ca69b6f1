// The ways in which a sheet comes to the page.

import { button, byId, field } from "./dom.js";
import { limitOf, setDemandCurve } from "./question.js";

const MOST_MEBIBYTES = 64;

/**
 * @typedef {object} Example
 * @property {string} title
 * @property {string} file
 * @property {Record<string, string>} limits
 * @property {Record<string, string | true>} fields
 * @property {string} [demandCurve]
 */

/** @type {Example[]} */
const EXAMPLES = [
  { title: "A pumping station", file: "station.csv", limits: { cost: "85000", power: "110" },
    fields: { "max-units": "5" } },
  { title: "Fyffe's problem", file: "fyffe.csv", limits: { cost: "130", weight: "191" },
    fields: {} },
  { title: "A bridge", file: "bridge.csv", limits: { cost: "45", weight: "42" },
    fields: { structure: [
      "in -> north_in -> north_out -> out", "in -> south_in -> south_out -> out",
      "north_in -> crossover -> south_out", "south_in -> crossover -> north_out"].join("\n") } },
  { title: "A plant with a load curve", file: "plant.csv", limits: { cost: "7000" },
    fields: { "keep-installed": true, "max-units": "8" }, demandCurve: "load.csv" },
];

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(await response.text());
  return new File([await response.blob()], name);
}

/**
 * A copy, as the file itself may be saved again while the page is open.
 * @param {File} file
 */
async function copyOf(file) {
  if (file.size > MOST_MEBIBYTES * 2 ** 20) {
    throw new Error(`${file.name}: a file may have at most ${MOST_MEBIBYTES} MiB`);
  }
  return new File([await file.arrayBuffer()], file.name);
}

/** @param {() => Promise<void>} work */
async function reporting(work) {
  const message = byId("source-error");
  try {
    await work();
    message.hidden = true;
  } catch (error) {
    message.textContent = error instanceof Error ? error.message : `${error}`;
    message.hidden = false;
    message.scrollIntoView({ block: "nearest" });
  }
}

/**
 * @param {string} id
 * @param {(file: File) => void} use
 */
function whenChosen(id, use) {
  field(id).addEventListener("change", () => reporting(async () => {
    const [file] = field(id).files || [];
    if (file) use(await copyOf(file));
    field(id).value = ""; // So that the same file can be chosen again.
  }));
}

/**
 * @param {(catalog: File) => void} open
 * @param {() => void} changed
 */
export function watchSources(open, changed) {
  /** @param {File} file */
  const take = (file) => reporting(async () => open(await copyOf(file)));
  whenChosen("file", open);
  whenChosen("curve-file", (file) => {
    setDemandCurve(file);
    changed();
  });
  byId("curve-remove").addEventListener("click", () => {
    setDemandCurve(null);
    changed();
  });

  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").classList.add("ready");
  });
  document.addEventListener("dragleave", () => byId("drop").classList.remove("ready"));
  document.addEventListener("drop", (event) => {
    byId("drop").classList.remove("ready");
    const [file, ...others] = event.dataTransfer ? event.dataTransfer.files : [];
    if (!file) return;
    event.preventDefault();
    if (others.length) reporting(() => Promise.reject(new Error("Drop one file at a time.")));
    else take(file);
  });

  document.addEventListener("paste", (event) => {
    const target = /** @type {Element} */ (event.target);
    const text = event.clipboardData ? event.clipboardData.getData("text/plain") : "";
    if (!text || (target.matches("input, textarea") && target.id !== "paste")) return;
    // Elsewhere on the page, only cells replace the sheet.
    if (target.id !== "paste" && !text.includes("\t")) return;
    event.preventDefault();
    take(new File([text], "pasted.txt"));
  });

  byId("examples").append(...EXAMPLES.map(({ title, file, limits, fields, demandCurve }) =>
    button(title, () => reporting(async () => {
      const curve = demandCurve ? await fetched(demandCurve) : null;
      open(await fetched(file));
      setDemandCurve(curve);
      for (const [resource, value] of Object.entries(limits)) limitOf(resource).value = value;
      for (const [id, value] of Object.entries(fields)) {
        if (value === true) field(id).checked = true;
        else field(id).value = value;
      }
      changed();
    }))));
}

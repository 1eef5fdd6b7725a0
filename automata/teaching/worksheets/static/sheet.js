// Filling in a sheet: moving between its blanks, keeping a draft, and saving and loading the answer file.
import { wanted } from "./forms.js";
import { chooseKeyboard, holdsOneSymbol, showKeypad } from "./keypad.js";

const FORMAT = "polar-automata answers", VERSION = 1;
const LONGEST_ANSWER = 200, LARGEST_FILE = 1 << 20;

const byId = (id) => document.getElementById(id);
const sheet = byId("sheet"), student = byId("student"), bar = byId("bar");
const fields = [...sheet.querySelectorAll("input[name], select[name]")];
const set = sheet.dataset.set, sheetNumber = Number(sheet.dataset.sheet);
const draftKey = `${FORMAT} ${set} ${sheetNumber}`;
const asksName = student instanceof HTMLInputElement;
let current = null; // the field that was last in use
let isAtRisk = false; // whether closing the page would lose answers

const say = (words) => (byId("said").textContent = words);
const isEmpty = (field) => !field.value.trim();
const isUnfinished = (field) => isEmpty(field) || wanted(field);
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function contents() {
  const name = (asksName ? student.value : student.textContent).trim();
  const answers = Object.fromEntries(fields.filter((field) => !isEmpty(field)).map((field) => [field.name, field.value.trim()]));
  return { format: FORMAT, version: VERSION, set, sheet: sheetNumber, name, answers };
}

/** The answer file in this text. It throws an error with the cause if the file is not for this sheet. */
function parsed(text) {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    throw new Error("it is not an answer file, or it is damaged");
  }
  if (file?.format !== FORMAT) throw new Error("it is not an answer file");
  if (file.version !== VERSION) throw new Error("it was saved in another version of the format");
  if (file.set !== set) throw new Error("it belongs to another homework");
  if (file.sheet !== sheetNumber) throw new Error(`it belongs to another sheet than sheet ${sheetNumber}`);
  const named = new Map(fields.map((field) => [field.name, field]));
  const fits = ([id, text]) => named.has(id) && typeof text === "string";
  if (file.answers?.constructor !== Object || !Object.entries(file.answers).every(fits)) throw new Error("it is damaged");
  return file;
}

function fill({ name, answers }) {
  if (asksName) student.value = typeof name === "string" ? name : "";
  for (const field of fields) {
    field.value = answers[field.name] ?? "";
    check(field);
  }
  count();
}

function check(field) {
  if (wanted(field)) field.setAttribute("aria-invalid", "true");
  else field.removeAttribute("aria-invalid");
}

function count() {
  const empty = fields.filter(isEmpty).length, odd = sheet.querySelectorAll("[aria-invalid]").length;
  const words = empty ? `${plural(empty, "blank")} left` : "No blanks left";
  byId("count").textContent = words + (odd ? `, ${odd} to rewrite` : "");
  byId("next").hidden = !empty && !odd;
  for (const section of sheet.querySelectorAll("section")) {
    const left = [...section.querySelectorAll("[name]")].filter(isEmpty).length;
    section.querySelector("h2 .left").textContent = left ? `${plural(left, "blank")} left` : "filled in";
  }
}

function describe(field) {
  const form = field?.hasAttribute("aria-invalid") ? `: write ${wanted(field)}.` : "";
  byId("about").textContent = field ? field.getAttribute("aria-label") + form : "";
  current?.removeAttribute("aria-describedby");
  if (form) field.setAttribute("aria-describedby", "about");
}

/** Run `use` on the browser's storage, and tell the student whether there is any. */
function withStorage(use) {
  try {
    use(localStorage);
    byId("draft").textContent = "This browser keeps a draft as you type. A draft is not handed in: press Save answers, " +
      "and hand in that file. On a shared computer, clear the sheet afterward.";
    return true;
  } catch {
    byId("draft").textContent = "This browser keeps no draft. Press Save answers before you leave, and load that file to go on.";
    return false;
  }
}

function keepDraft() {
  const kept = withStorage((storage) => storage.setItem(draftKey, JSON.stringify(contents())));
  say(kept ? "" : "This browser keeps no draft, so save before you leave.");
  isAtRisk = !kept;
}

function restoreDraft() {
  let text = null;
  withStorage((storage) => (text = storage.getItem(draftKey)));
  try {
    fill(text ? parsed(text) : { answers: {} });
  } catch {
    say("The draft in this browser could not be read. Load your saved answers, if you have any.");
    count();
  }
}

function save() {
  const file = contents();
  if (!file.name) {
    student.focus();
    return say("Type your name first.");
  }
  const words = [...file.name].slice(0, 40).join("").match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const link = document.createElement("a");
  link.download = `${["answers", String(sheetNumber).padStart(2, "0"), ...words, set.slice(-4)].join("-")}.json`;
  link.href = URL.createObjectURL(new Blob([`${JSON.stringify(file)}\n`], { type: "application/json" }));
  link.click();
  isAtRisk = false;
  const left = fields.filter(isUnfinished).length;
  say(`Hand in ${link.download} from your downloads.${left ? ` It leaves ${plural(left, "blank")} unfinished.` : ""}`);
}

/** An editor may have saved the file again as UTF-16. */
async function textOf(chosen) {
  const bytes = new Uint8Array(await chosen.arrayBuffer());
  return new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8").decode(bytes);
}

async function load(chosen) {
  try {
    if (chosen.size > LARGEST_FILE) throw new Error("it is too large to be an answer file");
    const file = parsed(await textOf(chosen));
    const losesWork = fields.some((field) => !isEmpty(field) && field.value.trim() !== file.answers[field.name]);
    if (losesWork && !confirm(`Replace the answers on this sheet with those in ${chosen.name}?`)) return;
    fill(file);
    keepDraft();
    isAtRisk = false;
    say(`Loaded ${plural(Object.keys(file.answers).length, "answer")} from ${chosen.name}.`);
  } catch (error) {
    say(`${chosen.name} was not loaded: ${error.message}.`);
  }
}

function clear() {
  if (!confirm("Remove every answer from this sheet, and its draft from this browser?")) return;
  fill({ answers: {} });
  withStorage((storage) => storage.removeItem(draftKey));
  isAtRisk = false;
  say("The sheet is clear.");
}

function visit(field) {
  field.focus({ preventScroll: true });
  field.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function move(step) {
  visit(fields[fields.indexOf(current) + step] ?? (step > 0 ? byId("save") : current));
}

/** The nearest field above (-1) or below (+1) in the same column of a picture. */
function neighbour(field, side) {
  const distance = (other) => side * (parseFloat(other.style.top) - parseFloat(field.style.top));
  const column = [...field.parentNode.children].filter((other) => other.style.left === field.style.left && distance(other) > 0);
  return column.sort((one, other) => distance(one) - distance(other))[0] ?? field;
}

function measure() {
  document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
  for (const each of sheet.querySelectorAll(".scrolls")) {
    const isWide = each.toggleAttribute("data-wide", each.scrollWidth > each.clientWidth + 1);
    each.tabIndex = isWide && !each.querySelector("[name]") ? 0 : -1; // Tab stops only where it alone can scroll
  }
}

for (const field of fields) {
  Object.assign(field, { autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "next", maxLength: LONGEST_ANSWER });
  chooseKeyboard(field);
}
for (const heading of sheet.querySelectorAll("section > h2")) {
  heading.append(" ", Object.assign(document.createElement("small"), { className: "left screen" }));
}

document.addEventListener("focusin", ({ target }) => {
  if (bar.contains(target)) return;
  const field = fields.includes(target) ? target : null;
  describe(field);
  current = field;
  showKeypad(field, move);
  measure();
  if (field && field.getBoundingClientRect().bottom > bar.getBoundingClientRect().top) field.scrollIntoView({ block: "nearest" });
});
sheet.addEventListener("input", ({ target, data, inputType }) => {
  if (fields.includes(target)) {
    if (holdsOneSymbol(target) && inputType === "insertText" && data) target.value = data; // typing replaces the symbol
    if (holdsOneSymbol(target) || target.hasAttribute("aria-invalid")) check(target); // others may be half typed
    describe(target);
  }
  keepDraft();
  count();
});
sheet.addEventListener("focusout", ({ target }) => {
  if (!fields.includes(target)) return;
  check(target);
  count();
  if (wanted(target)) say(`${target.getAttribute("aria-label")}: write ${wanted(target)}.`);
});
sheet.addEventListener("keydown", (event) => {
  const { target, key } = event, side = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (!(target instanceof HTMLInputElement) || event.isComposing) return;
  if (key === "Enter") move(event.shiftKey && current ? -1 : 1);
  else if (side && target.style.left) visit(neighbour(target, side));
  else return;
  event.preventDefault();
});
bar.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault()); // the field keeps the focus
byId("next").onclick = () => {
  const after = fields.indexOf(current) + 1;
  visit([...fields.slice(after), ...fields.slice(0, after)].find(isUnfinished));
};
byId("save").onclick = save;
byId("clear").onclick = clear;
byId("load").onclick = () => byId("file").click();
byId("file").onchange = async ({ target }) => {
  if (target.files.length) await load(target.files[0]);
  target.value = "";
};
addEventListener("storage", ({ key }) => key === draftKey && restoreDraft()); // the same sheet in another tab
addEventListener("beforeunload", (event) => isAtRisk && event.preventDefault());
addEventListener("resize", measure);
new ResizeObserver(() => requestAnimationFrame(measure)).observe(bar);
restoreDraft();

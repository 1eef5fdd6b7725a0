// Progress kept by the browser. A private window or a sandboxed frame may refuse, and then it lasts for the visit.

const MARKS = "polar-automata progress";

export class BrowserStore {
  /** Every course in this browser shares the marks, so a lesson done in one file is done in the next. */
  shared = true;

  #place;
  #blocked = false;

  constructor(outline) {
    this.#place = `polar-automata place ${outline.map(([name]) => name)}`;
  }

  get note() {
    return this.#blocked
      ? "This browser lets the page save nothing, so your progress lasts until you close or reload it."
      : "Your progress is saved in this browser, and is sent nowhere.";
  }

  read() {
    try {
      return { place: localStorage.getItem(this.#place) ?? "", marks: localStorage.getItem(MARKS) ?? "" };
    } catch {
      this.#blocked = true;
      return { place: "", marks: "" };
    }
  }

  write({ texts }) {
    try {
      localStorage.setItem(MARKS, texts.marks);
      localStorage.setItem(this.#place, texts.place);
      this.#blocked = false;
    } catch {
      this.#blocked = true;
    }
  }
}

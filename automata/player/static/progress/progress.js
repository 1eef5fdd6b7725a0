// What a student has done: the pages seen, the tasks solved, and the last page. A store keeps it between visits.
//
// A store has `read()`, which gives `{ place, marks }` as texts, `write(progress)`, and a `note` for the student.
// The marks are `1,STAMP.SEEN.SOLVED,...`: a version, and for each lesson two hexadecimal sets of pages.

const VERSION = "1";
const MARK = /^(\w+)\.([0-9a-f]+)\.([0-9a-f]+)$/;

const bit = (page) => 1n << BigInt(page - 1);

class Lesson {
  seen = 0n;
  solved = 0n;

  /** From an entry of outline.py. */
  constructor([name, title, headings, tasks, stamp]) {
    Object.assign(this, { name, title, headings, tasks, stamp });
    this.pages = headings.map((_, index) => index + 1);
  }

  hasSeen = (page) => (this.seen & bit(page)) !== 0n;
  hasSolved = (page) => (this.solved & bit(page)) !== 0n;

  /** The pages that it still asks for: those with a task to solve or, if it sets none, those not yet seen. */
  get left() {
    const [asked, has] = this.tasks.length ? [this.tasks, this.hasSolved] : [this.pages, this.hasSeen];
    return asked.filter((page) => !has(page));
  }

  get done() {
    return this.left.length === 0;
  }
}

export class Progress {
  /** The last page that was open, as an address names it. */
  place = null;

  #foreign = new Map(); // the marks of other courses that share the store
  #listeners = [];

  constructor(outline, store) {
    this.lessons = outline.map((entry) => new Lesson(entry));
    this.store = store;
    const [page, stamp] = store.read().place.split(":").slice(-2);
    const lesson = this.lessons.find((each) => each.stamp === stamp);
    if (lesson?.pages.includes(Number(page))) this.place = { lesson: lesson.name, page: Number(page) };
    this.#merge();
  }

  lesson(name) {
    return this.lessons.find((each) => each.name === name);
  }

  get done() {
    return this.lessons.every((lesson) => lesson.done);
  }

  get totals() {
    const sum = (count) => this.lessons.reduce((total, lesson) => total + count(lesson), 0);
    return {
      lessons: this.lessons.length,
      done: sum(({ done }) => Number(done)),
      pages: sum(({ pages }) => pages.length),
      seen: sum(({ pages, hasSeen }) => pages.filter(hasSeen).length),
      tasks: sum(({ tasks }) => tasks.length),
      solved: sum(({ tasks, hasSolved }) => tasks.filter(hasSolved).length),
    };
  }

  /** The share of the tasks that are solved, from 0 to 100, or null if there are none. */
  get score() {
    const { tasks, solved } = this.totals;
    return tasks ? Math.floor((100 * solved) / tasks) : null;
  }

  /** As a store keeps it: in ASCII, and with a place of under 255 characters that a teacher can read. */
  get texts() {
    const { lesson, page } = this.place ?? {};
    const own = this.lessons
      .filter(({ seen, solved }) => seen || solved)
      .map(({ stamp, seen, solved }) => `${stamp}.${seen.toString(16)}.${solved.toString(16)}`);
    return {
      place: lesson ? `${lesson.replace(/[^\w-]/g, "_").slice(0, 200)}:${page}:${this.lesson(lesson).stamp}` : "",
      marks: [VERSION, ...own, ...(this.store.shared ? this.#foreign.values() : [])].join(","),
    };
  }

  onChange(listener) {
    this.#listeners.push(listener);
  }

  visit(name, page) {
    if (this.place?.lesson === name && this.place.page === page && this.lesson(name).hasSeen(page)) return;
    this.place = { lesson: name, page };
    this.lesson(name).seen |= bit(page);
    this.#save();
  }

  solve(name, page) {
    const lesson = this.lesson(name);
    if (!lesson?.tasks.includes(page)) return;
    lesson.solved |= bit(page);
    this.#save();
  }

  /** Forget these lessons, for the next student at a shared computer. */
  forget() {
    this.#merge();
    for (const lesson of this.lessons) lesson.seen = lesson.solved = 0n;
    this.place = null;
    this.#write();
  }

  /** Another tab may have saved in the meantime, so its marks are added before ours are written. */
  #save() {
    this.#merge();
    this.#write();
  }

  #write() {
    this.store.write(this);
    for (const listener of this.#listeners) listener();
  }

  #merge() {
    const [version, ...marks] = this.store.read().marks.split(",");
    if (version !== VERSION) return;
    for (const [mark, stamp, seen, solved] of marks.map((each) => MARK.exec(each)).filter(Boolean)) {
      const lesson = this.lessons.find((each) => each.stamp === stamp);
      if (lesson) {
        lesson.seen |= BigInt(`0x${seen}`);
        lesson.solved |= BigInt(`0x${solved}`);
      } else this.#foreign.set(stamp, mark);
    }
  }
}

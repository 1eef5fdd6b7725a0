// One go at a run's questions. questions.py chose them, and knows what each wrong answer shows.

export class Quiz {
  /** For each question that has been answered, whether it was right. */
  marks = [];

  /** It has the questions that come after `step`, or all of them if none does. */
  constructor({ choices, asked, mistakes, keepGoing }, step) {
    const all = asked.map(([step, rows, own, note]) => ({ step, rows, note, choices: own ?? choices.slice(0, rows[0].length) }));
    const ahead = all.filter((question) => question.step > step);
    this.questions = ahead.length ? ahead : all;
    this.start = ahead.length || !all.length ? step : 0;
    Object.assign(this, { mistakes, keepGoing });
  }

  /** The first question that has no answer yet. */
  get next() {
    return this.questions[this.marks.length] ?? null;
  }

  get score() {
    return this.marks.filter(Boolean).length;
  }

  /** Takes an answer for each output of the next question. */
  mark(given) {
    const { rows, choices } = this.next;
    const entries = rows.map((row, output) => row[choices.indexOf(given[output])]);
    const mistakes = entries.filter((entry) => entry !== null).map((entry) => this.mistakes[entry]);
    this.marks.push(!mistakes.length);
    return { right: !mistakes.length, given, mistakes };
  }
}

// Progress kept by a learning management system (LMS), through the run-time API of SCORM 1.2.
// It is the only store there, since two students may share one browser.

import { showProblem } from "player/dom.js";

const REFUSED = "The course site did not save your progress. Check your connection, or open the course again.";
const LONGEST_SESSION = 9999 * 3600; // seconds, since a time span has four digits of hours

const succeeded = (answer) => String(answer) === "true";

/** A window and the frames around it, from the inside out. */
function outward(frame) {
  if (!frame) return [];
  return frame.parent === frame ? [frame] : [frame, ...outward(frame.parent)];
}

function apiOf(frame) {
  try {
    return frame.API?.LMSInitialize ? frame.API : null;
  } catch {
    return null; // a frame of another origin, beyond which the search goes on
  }
}

/** The standard has the API in a frame around the page, or around the window that opened it. */
const findApi = () => [...outward(window), ...outward(top.opener)].map(apiOf).find(Boolean);

/** As HHHH:MM:SS. */
function timeSpan(milliseconds) {
  const seconds = Math.min(Math.round(milliseconds / 1000), LONGEST_SESSION);
  const digits = (value, width) => String(Math.floor(value)).padStart(width, "0");
  return `${digits(seconds / 3600, 4)}:${digits((seconds / 60) % 60, 2)}:${digits(seconds % 60, 2)}`;
}

class LmsStore {
  shared = false;

  #api;
  #saved;
  #status;
  #recording;
  #failed = false;
  #finished = false;

  constructor(api) {
    const get = (name) => String(api.LMSGetValue(`cmi.${name}`) ?? "");
    this.#api = api;
    this.#saved = { place: get("core.lesson_location"), marks: get("suspend_data") };
    this.#status = get("core.lesson_status");
    this.#recording = !["browse", "review"].includes(get("core.lesson_mode"));
    addEventListener("pagehide", () => this.#finish());
    // A page that comes back from the browser's cache has finished its session, and needs a new one.
    addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  }

  get note() {
    if (!this.#recording) return "The course site opened this as a preview or a review, so nothing is recorded.";
    return this.#failed ? REFUSED : "Your place, your completion and your score are reported to the course site.";
  }

  read() {
    return this.#saved;
  }

  /** Each change is committed at once, since a browser may send nothing from a page that is closing. */
  write({ texts, score, done }) {
    if (!this.#recording || this.#finished) return;
    // An LMS with a pass mark turns "completed" into "passed" or "failed", and that verdict stands.
    const ended = ["completed", "passed", "failed"].includes(this.#status);
    if (!ended) this.#status = done ? "completed" : "incomplete";
    const accepted = this.#set({
      "core.lesson_location": texts.place,
      suspend_data: texts.marks,
      ...(score !== null && { "core.score.min": 0, "core.score.max": 100, "core.score.raw": score }),
      ...((!ended || this.#status === "completed") && { "core.lesson_status": this.#status }),
    });
    this.#failed = !(succeeded(this.#api.LMSCommit("")) && accepted);
    if (this.#failed) showProblem(REFUSED);
  }

  /** Without "suspend", an LMS may begin the next visit from nothing. */
  #set(values) {
    const all = { ...values, "core.exit": "suspend", "core.session_time": timeSpan(performance.now()) };
    const answers = Object.entries(all).map(([name, value]) => this.#api.LMSSetValue(`cmi.${name}`, String(value)));
    return answers.every(succeeded);
  }

  #finish() {
    if (this.#finished) return;
    this.#finished = true;
    if (this.#recording) this.#set({});
    this.#api.LMSFinish("");
  }
}

/** The store of the LMS that launched this page, or null if none answers. */
export function lmsStore() {
  const api = findApi();
  if (!api) return null;
  // An LMS that is still in session, as some are after a reload, refuses to start again but answers questions.
  const started = succeeded(api.LMSInitialize("")) || Boolean(api.LMSGetValue("cmi.core.lesson_status"));
  return started ? new LmsStore(api) : null;
}

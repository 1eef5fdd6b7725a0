// Asking the server. That of a class may say that it is busy, and is then asked again.

import { byId, sentence, showProblem } from "player/dom.js";

const BUSY = [429, 503];
const TRIES = 12;

/** The server's answer, or else an Error that says why there is none. */
export async function ask(url) {
  let notice = null;
  for (let tries = 1; ; tries++) {
    const response = await fetch(url).catch(() => null);
    if (notice === byId("problem-text").textContent) showProblem("");
    if (!response) throw new Error(silence());
    if (response.ok) return response;
    const reason = await response.text();
    if (!BUSY.includes(response.status)) throw new Error(reason);
    if (tries === TRIES) throw new Error(`${reason}; try again in a while`);
    notice = `${sentence(reason)}. Trying again…`;
    showProblem(notice);
    // By chance, so that a class which was refused together does not come back together.
    const seconds = (Number(response.headers.get("Retry-After")) || 1) * (1 + (Math.random() * tries) / 2);
    await new Promise((resume) => setTimeout(resume, 1000 * seconds));
  }
}

const silence = () =>
  byId("join")
    ? "the class's server does not answer; check your network, or ask your teacher"
    : "the server does not answer; start `polar-automata serve` again";

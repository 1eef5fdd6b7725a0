// Puts the page together. A live page has a server to ask; a saved page or a course has its runs inside.

import { ask } from "player/asking.js";
import { byId, onClick, showProblem } from "player/dom.js";
import { joinClass } from "player/invitation.js";
import { connectKeys } from "player/keys.js";
import { connectLessons, showLessons } from "player/lesson.js";
import { Live } from "player/live.js";
import { connectMenus } from "player/menus.js";
import { Offline } from "player/offline.js";
import { Player } from "player/player.js";
import { Pointer } from "player/pointer.js";
import { connectPolarization } from "player/polarization.js";
import { connectReach } from "player/reach.js";
import { connectPredict } from "player/predict.js";
import { replaySaved } from "player/saved.js";
import { connectSetup } from "player/setup.js";
import { Stage } from "player/stage.js";
import { tellStory } from "player/story.js";
import { Theme } from "player/theme.js";
import { connectTransport } from "player/transport.js";
import { connectViews } from "player/views.js";

const data = JSON.parse(byId("data").textContent);
document.body.classList.toggle("is-live", data.live || "course" in data);
for (const button of document.querySelectorAll(".icon")) button.title = button.ariaLabel;
onClick("dismiss", () => showProblem(""));
connectMenus();
if (data.invitation) joinClass(data.invitation);

export const player = new Player();
showLessons(player);
export const stage = new Stage(player, new Theme(data.palettes));
const live = data.live ? new Live(player) : null;
const offline = data.course ? new Offline(player, data.course) : null;
export const source = live ?? offline;

const pointer = new Pointer(stage, player, source);
connectReach(stage, player, pointer);
tellStory(player, data.live);
connectPredict(player);
connectTransport(player);
connectViews(player);
connectPolarization(player, offline ? (z) => offline.runs.polarization(z) : live && askPolarization);
connectKeys(player, stage, Boolean(source));

if (live) connectSetup(player, live);
if (source) {
  connectLessons(player, source, data.lessons);
  source.start();
} else {
  replaySaved(player, data.scene);
}

async function askPolarization(z) {
  return (await ask(`polarization?${new URLSearchParams({ z })}`)).json();
}

// Puts the page together. A live page has a server to ask; a saved page or a course has its runs inside.

import { byId, onClick, showProblem } from "player/dom.js";
import { connectDecoder } from "player/panels/decoder.js";
import { connectGlossary } from "player/panels/glossary.js";
import { joinClass } from "player/panels/join.js";
import { connectKeys } from "player/panels/keys.js";
import { showLessons } from "player/panels/lesson.js";
import { connectMenus } from "player/panels/menus.js";
import { connectPredict } from "player/panels/predict.js";
import { connectSetup } from "player/panels/setup.js";
import { tellStory } from "player/panels/story.js";
import { Theme } from "player/panels/theme.js";
import { connectTransport } from "player/panels/transport.js";
import { connectViews } from "player/panels/views.js";
import { connectPolarization } from "player/polarization/polarization.js";
import { connectCourse } from "player/progress/course.js";
import { Player } from "player/run/player.js";
import { Live } from "player/sources/live.js";
import { Offline } from "player/sources/offline.js";
import { replaySaved } from "player/sources/saved.js";
import { connectBits } from "player/stage/bits.js";
import { connectParts } from "player/stage/parts.js";
import { Pointer } from "player/stage/pointer.js";
import { connectReach } from "player/stage/reach.js";
import { Stage } from "player/stage/stage.js";
import { connectTasks } from "player/tasks/task.js";

const data = JSON.parse(byId("data").textContent);
document.body.classList.toggle("is-live", data.live || "course" in data);
for (const button of document.querySelectorAll(".icon")) button.title = button.ariaLabel;
onClick("dismiss", () => showProblem(""));
connectMenus(data.live);
if (data.invitation) joinClass(data.invitation);

export const player = new Player();
connectParts(player);
showLessons(player);
const theme = new Theme(data.palettes);
const panelKeys = connectDecoder(player, theme);
export const stage = new Stage(player, theme);
const live = data.live ? new Live(player, data.versions) : null;
export const source = data.course ? new Offline(player, data.versions, data.course) : live;

const pointer = new Pointer(stage, player, source);
connectReach(stage, player, pointer);
connectBits(player, pointer);
tellStory(player, data.live);
connectPredict(player);
connectTasks(player);
connectGlossary(player);
connectTransport(player);
connectViews(player);
connectPolarization(player, source && ((z) => source.polarization(z)));
connectKeys(player, stage, panelKeys, Boolean(source));

if (live) connectSetup(player, live);
if (source) {
  connectCourse(player, source, data);
} else {
  replaySaved(player, data.scene);
}

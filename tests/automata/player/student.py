"""A small course, and a web site on loopback that holds it."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from automata.player.lessons import Catalogue
from automata.teaching.lessons.reading import read_lesson

_PAGE = "## {}\naddress: code=2FU&message=1&erase=0\n\nWords.\n\n"
_TASK = "## {}\ntask: devices\n\nCount.\n\n"
LESSONS = {
    "first": "lesson version 2\n\n# Bits & <pieces>\n\n" + _PAGE.format("One") + _TASK.format("Two"),
    "second": "lesson version 2\n\n# Second\n\n" + _TASK.format("Three") + _PAGE.format("Four"),
    "third": "lesson version 1\n\n# Third\n\n" + _PAGE.format("Five") + _PAGE.format("Six"),
}
_SOLVE = """async () => {
  const { player } = await import("player/main.js");
  const { name, page } = player.recording.lesson;
  player.emit("task", { lesson: name, page, solved: true });
}"""


def lesson_files(folder):
    for name, text in LESSONS.items():
        (folder / f"{name}.md").write_text(text, "utf-8")
    return [folder / f"{name}.md" for name in LESSONS]


def small_course(folder):
    return Catalogue({path.stem: read_lesson(path, path.stem) for path in lesson_files(folder)})


def solve(frame):
    """Say what a solved task says. The tasks have tests of their own."""
    frame.evaluate(_SOLVE)


def wait_for_page(frame, heading):
    frame.wait_for_selector(f"#lesson-heading:text-is('{heading}')", state="attached")


def turn_to(frame, heading):
    frame.click("#lesson-next")
    wait_for_page(frame, heading)


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def site(folder):
    (folder / "favicon.ico").touch()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.05,))
        thread.start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
            thread.join()

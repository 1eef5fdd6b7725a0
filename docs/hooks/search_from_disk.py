"""Let the search work on a site that is opened from disk, with no network.

A browser will not start a worker from a file, but it will from text. Material's own remedy is a script from
a CDN, which it leaves out if one of `extra.polyfills` has "iframe-worker" in its name.
"""

import json

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

SCRIPT = """\
if (location.protocol === "file:") {
  const search = URL.createObjectURL(new Blob([SOURCE], { type: "text/javascript" }));
  window.Worker = class extends Worker {
    constructor() { super(search); }
  };
}
"""


def on_files(files: Files, config: MkDocsConfig) -> None:
    (worker,) = (each for each in files if each.src_uri.endswith(".js") and "workers/search" in each.src_uri)
    script = SCRIPT.replace("SOURCE", json.dumps(worker.content_string))
    files.append(File.generated(config, "iframe-worker.js", content=script))

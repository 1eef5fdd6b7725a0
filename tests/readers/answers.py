"""The reader of the answer files that sheets save, alone and in a zip."""

import io
import json
import zipfile
from functools import partial

from automata.teaching.marking.answer_file import AnswerFile
from automata.teaching.marking.hand_ins import gather
from circuits import InputError
from tests.readers.law import Sample


def read(path):
    first, *_ = gather([path], path.parent / "marks")
    if first.file is None:
        raise InputError(first.cause)
    return first.file


def a_file(write, chance, cause=""):
    answers = {f"decode.decoder:W:{k}.upper_out": chance.choice("01?") for k in range(chance.randint(1, 9))}
    answers["z.W-"] = chance.choice(["0,75", "3/4", "=1+1", '"{'])
    right = AnswerFile(
        f"{chance.getrandbits(64):016x}", chance.randint(1, 1000), chance.choice(["", "Émile Borel"]), answers
    )
    content = {"format": "polar-automata answers", "version": 1, "set": right.set_id, "sheet": right.sheet}
    content |= {"name": right.name, "answers": answers | {"devices.count": ""}}
    return Sample(
        write(content), right, read, chance.choice(["a.json", "a.json.txt", "a (1)", "a.zip"]), cause
    )


def dumped(content, **style):
    return json.dumps(content, ensure_ascii=False, **style) + "\n"


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("__MACOSX/._answers.json"), "\0")
        archive.writestr(zipfile.ZipInfo("answers.json"), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


FORMS = {
    "on one line": partial(a_file, dumped),
    "indented and sorted": partial(a_file, partial(dumped, indent=2, sort_keys=True)),
    "escaped": partial(a_file, json.dumps),
    "in a fence under a title": partial(
        a_file, lambda content: f"My answers\n```json\n{dumped(content)}```\n"
    ),
    "in a zip": partial(a_file, lambda content: zipped(dumped(content))),
    "in a zip in a zip": partial(a_file, lambda content: zipped(zipped(dumped(content)))),
}

ODD_FORMS = {
    "cut short": partial(a_file, lambda content: dumped(content)[:-9], cause="cut short"),
    "two in one": partial(
        a_file, lambda content: dumped(content | {"sheet": 0}) + dumped(content), cause="more follows"
    ),
    "a key twice": partial(
        a_file, lambda content: dumped(content)[:-2] + ', "sheet": 0}', cause="two values"
    ),
    "newer": partial(a_file, lambda content: dumped(content | {"version": 2}), cause="version 2"),
    "curly quotes": partial(a_file, lambda content: dumped(content).replace('"', "”"), cause="edited"),
}

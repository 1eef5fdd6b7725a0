"""What the live player answers. It keeps no state: each request brings its whole address."""

from collections.abc import Callable
from dataclasses import dataclass

from starlette.datastructures import QueryParams
from starlette.responses import JSONResponse, PlainTextResponse, Response

from automata.player.address import Address, Fields, chooses_block, page_number, read_fields
from automata.player.edits import edit
from automata.player.lessons import NO_LESSONS, Catalogue
from automata.player.page import saved_page
from automata.player.scenes.polarization import polarization
from automata.player.scenes.scene import scene
from automata.records import trace
from automata.records.record import Record
from circuits import PolarError

HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}


@dataclass(frozen=True)
class Question:
    """One request, in a form that can be sent to another process."""

    route: str
    query: str
    edit: str = ""

    @property
    def z(self) -> str:
        return QueryParams(self.query).get("z", "")


def asked_fields(query: str, start: Address, catalogue: Catalogue = NO_LESSONS) -> Fields:
    """An address that chooses no block has its lesson's, or else `start`'s."""
    fields = read_fields(query)
    if chooses_block(fields):
        return fields
    if "lesson" in fields:
        return catalogue.page(fields["lesson"], page_number(fields)).fields | fields
    return start.fields() | fields


def resolve(query: str, start: Address, catalogue: Catalogue = NO_LESSONS) -> Address:
    """The state that an address asks for."""
    return Address.of(asked_fields(query, start, catalogue))


@dataclass(frozen=True)
class Answers:
    """The answers of a player that opens at `start`."""

    start: Address
    catalogue: Catalogue

    def to(self, question: Question) -> Response:
        try:
            return ROUTES[question.route](self, question)
        except PolarError as error:
            return refusal(400, str(error))

    def _address(self, question: Question) -> Address:
        return resolve(question.query, self.start, self.catalogue)

    def shown(self, question: Question) -> Response:
        return JSONResponse(scene(self._address(question), catalogue=self.catalogue), headers=HEADERS)

    def edited(self, question: Question) -> Response:
        address = edit(self._address(question), question.edit)
        return JSONResponse(scene(address, nearest_step=True, catalogue=self.catalogue), headers=HEADERS)

    def polarized(self, question: Question) -> Response:
        return JSONResponse(polarization(question.z), headers=HEADERS)

    def page_file(self, question: Question) -> Response:
        page = saved_page(self._address(question), catalogue=self.catalogue)
        return _download("run.html", "text/html", page)

    def trace_file(self, question: Question) -> Response:
        record = Record(self._address(question).block)
        lines = [trace.first_line(record.block), *map(trace.line, record.activations)]
        return _download("run.jsonl", "application/jsonl", "".join(lines))


ROUTES: dict[str, Callable[[Answers, Question], Response]] = {
    "/scene": Answers.shown,
    "/edit/{edit}": Answers.edited,
    "/polarization": Answers.polarized,
    "/run.html": Answers.page_file,
    "/run.jsonl": Answers.trace_file,
}


def _download(name: str, kind: str, text: str) -> Response:
    headers = {**HEADERS, "Content-Disposition": f'attachment; filename="{name}"'}
    return Response(text, media_type=kind, headers=headers)


def refusal(status: int, message: str) -> Response:
    return PlainTextResponse(message.encode(errors="replace"), status, HEADERS)

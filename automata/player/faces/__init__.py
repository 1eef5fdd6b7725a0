"""How each kind of symbol is shown. A new alphabet gets a module here, and a line in `FACES`."""

from collections.abc import Callable

from automata.decoders.ml.face import UnknownsFace
from automata.decoders.sc.face.erasure import ErasureFace
from automata.decoders.sc.face.noise import FlipFace, ValueFace
from automata.decoders.scl.face import list_face
from automata.model.alphabet_of import alphabet_of
from automata.model.blocks.block import Block
from automata.player.faces.face import Face

#: By the name of the alphabet.
FACES: dict[str, Callable[[Block], Face]] = {
    "erasure": ErasureFace,
    "noise": lambda block: FlipFace(block) if block.llr is None else ValueFace(block),
    "unknowns": UnknownsFace,
    "lists": list_face,
}


def face_of(block: Block) -> Face:
    return FACES[alphabet_of(block).name](block)

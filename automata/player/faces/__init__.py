"""How each kind of symbol is shown. A decoder's folder has its faces, and these are their base classes."""

from automata.model.blocks.block import Block
from automata.model.decoding.registry import part_of
from automata.player.faces.face import Face


def face_of(block: Block) -> Face:
    face: Face = part_of(block.scheme, "face").FACES[block.medium.harm](block)
    return face

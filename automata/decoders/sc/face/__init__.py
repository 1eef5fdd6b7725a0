"""How successive cancellation is shown, by what a block keeps of its channels' doings."""

from automata.decoders.sc.face.erasure import ErasureFace
from automata.decoders.sc.face.noise import FlipFace, ValueFace

FACES = {"erased": ErasureFace, "flipped": FlipFace, "llr": ValueFace}

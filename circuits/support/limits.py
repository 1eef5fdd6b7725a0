"""How large a job each part takes. Past a limit, it refuses before allocating and names what to use."""

from circuits.support.errors import LimitError

CODE_DEPTH = 64
CODE_LEAVES = 2**22
AUTOMATA_LENGTH = 2**20
RECORD_LENGTH = 2**16  # a record keeps every activation
WAVEFORM_LENGTH = 2**16  # a VCD file declares every wire before the run
WATCHED_LENGTH = 2**16  # a run with own devices or a changed graph keeps every activation too
PROCESSORS_LENGTH = 2**16
SAVED_FAILURE_LENGTH = 2**16
CONTRADICTION_LENGTH = 2**16  # for naming the channels of a received word that no codeword fits
DRAWING_LENGTH = 256
FRAMES = 300
FRAME_ROWS = 2**13  # in all frames together
TEXTBOOK_LENGTH = 32
GRAPHML_LENGTH = 2**12  # whose file has about 40 MB
GRAPHML_LEAVES = 2**16
RECOVERABILITY_LENGTH = 2**13
UNKNOWNS = 2**13  # the lost bits of a received word, when a codeword is fitted to it
UNKNOWNS_BY_LENGTH = 2**30  # their number times N
BATCH_LENGTH = 2**22
TAU_EXACT_DEPTH = 32
TAU_SAMPLED_DEPTH = 10_000
FILE_BYTES = 2**27  # of a file that is read whole; a ranking of CODE_LEAVES channels takes half of it


def require_length(length: int, limit: int, who: str, instead: str) -> None:
    """Refuse a block length past `limit`, naming `who` has that limit and what to do `instead`."""
    if length > limit:
        raise LimitError(f"N = {length:,} is past the limit of {limit:,} for {who}; {instead}")


def too_deep(where: str) -> LimitError:
    return LimitError(
        f"{where} is past a code's limit of depth {CODE_DEPTH}; `tau --samples` measures deeper trees"
    )


def too_many_leaves() -> LimitError:
    return LimitError(
        f"the tree is past a code's limit of {CODE_LEAVES:,} leaves; "
        "choose a smaller one, or use `tau`, which measures a tree without building it"
    )

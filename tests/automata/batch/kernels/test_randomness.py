import numpy as np

from automata.batch.kernels.draws.randomness import LANES, fill, stream


def draw(state, size):
    words = np.empty(size, np.uint64)
    fill(words, state)
    return words


def test_each_lane_is_numpys_sfc64():
    state, peer = stream(1, 2, 3), np.random.SFC64()
    lanes = state.reshape(4, LANES).T.copy()
    words = np.concatenate([draw(state, 50 * LANES), draw(state, 50 * LANES + 5)])
    for lane, start in enumerate(lanes):
        peer.state = peer.state | {"state": {"state": start}}
        assert (words[lane::LANES] == peer.random_raw(100 + (lane < 5))).all()


def test_no_word_comes_twice_in_other_lanes_keys_or_seeds():
    keys = [(1,), (2,), (1, 0), (1, 1), (1, 0, 0), (1, 2**32), (2**70,)]
    words = np.concatenate([draw(stream(*key), 1000) for key in keys])
    assert len(np.unique(words)) == len(words)

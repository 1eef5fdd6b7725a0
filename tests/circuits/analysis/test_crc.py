import binascii
import random

import crccheck.crc
import numpy as np
import pytest

from circuits import InputError
from circuits.analysis.crc import NAMED, Crc

#: The powers of D in each generator, as 3GPP TS 38.212 and IEEE 802.3 write them.
POWERS = {
    "crc6": [6, 5, 0],
    "crc11": [11, 10, 9, 5, 0],
    "crc16": [16, 12, 5, 0],
    "crc24a": [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0],
    "crc24b": [24, 23, 6, 5, 1, 0],
    "crc24c": [24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0],
    "crc32": [32, 26, 23, 22, 16, 12, 11, 10, 8, 7, 5, 4, 2, 1, 0],
}
DIGITS = "".join(f"{byte:08b}" for byte in b"123456789")


@pytest.mark.parametrize("name", NAMED)
def test_each_crc_against_crccheck(name):
    crc, (length, *rest), draw = Crc.of(name), POWERS[name], random.Random(1)
    other = crccheck.crc.Crc(length, sum(1 << power for power in rest))
    for size in range(1, 100, 3):
        number = draw.getrandbits(size)
        bits = f"{number:0{size}b}"
        assert crc.check(bits) == f"{other.calc(number.to_bytes(13, 'big')):0{length}b}"
        word = crc.append(bits)
        assert crc.passes(word)
        place = draw.randrange(len(word))
        assert not crc.passes(word[:place] + "10"[int(word[place])] + word[place + 1 :])
    assert Crc.of(str(crc)) == Crc.of(hex(crc.polynomial)) == Crc.of(np.int64(crc.polynomial)) == crc


def test_the_named_polynomials_are_those_of_the_catalogue():
    assert int(Crc.of("crc16").check(DIGITS), 2) == binascii.crc_hqx(b"123456789", 0)
    assert int(Crc.of("crc24a").check(DIGITS), 2) == crccheck.crc.Crc24LteA.calc(b"123456789")
    assert int(Crc.of("crc24b").check(DIGITS), 2) == crccheck.crc.Crc24LteB.calc(b"123456789")
    assert int(Crc.of("crc32").check(DIGITS), 2) == crccheck.crc.Crc32Cksum.calc(b"123456789") ^ 0xFFFFFFFF


@pytest.mark.parametrize("given", ["crc7", "", "17", "0x", "0x1", "0x10", "0x3FFFFFFFF", -3, 1.5, True, [3]])
def test_what_is_no_crc_is_refused(given):
    with pytest.raises(InputError, match=r"(?i)crc"):
        Crc.of(given)

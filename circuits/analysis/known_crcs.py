"""Well-known CRC polynomials, as tables print them: without the top bit, which the width implies."""

#: Published polynomials, keyed by width: those of 5G, of AFF3CT's table, and of the catalogue that crccheck
#: follows.
_PRINTED = {
    3: "3",
    4: "3",
    5: "05 09 15",
    6: "03 07 19 21 27 2F",
    7: "09 45 4F 65",
    8: "07 1D 2F 31 39 49 9B A7 D5",
    10: "175 233 3D9",
    11: "307 385 621",
    12: "80F D31 F13",
    13: "1CF5",
    14: "0805 202D",
    15: "4599 6815",
    16: "0589 080B 1021 1023 1DCF 2F15 3D65 5935 6F63 755B 8005 8BB7 A02B A097 C867",
    17: "1685B",
    21: "102899",
    24: "00065B 328B63 5D6DCB 800063 864CFB B2B117",
    30: "2030B9C7",
    31: "04C11DB7",
    32: "000000AF 04C11DB7 1EDC6F41 32583499 741B8CD7 8001801B 814141AB A833982B F4ACFB13",
}
_KNOWN = [(width, int(digits, 16)) for width, row in reversed(_PRINTED.items()) for digits in row.split()]


def with_top_bit(number: int) -> list[int]:
    """The well-known polynomials that tables print as this number, the longest first.

    >>> [hex(polynomial) for polynomial in with_top_bit(0x2F)], with_top_bit(0x12F)
    (['0x12f', '0x6f'], [])
    """
    return [1 << width | low for width, low in _KNOWN if low == number]


def unreflected(number: int) -> list[int]:
    """The same for tables that also reverse the bits. Below 16 bits, a match would often be chance.

    >>> [hex(polynomial) for polynomial in unreflected(0xA001)]
    ['0x18005']
    """
    return [
        1 << width | low
        for width, low in _KNOWN
        if width >= 16 and int(f"{low:0{width}b}"[::-1], 2) == number
    ]

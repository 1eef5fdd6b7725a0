"""Small SC decoders in the styles in which students write them. They share nothing with the project.

Each returns its matrix of ratios, with the channel's row first. `slip` names a mistake, and `planted` is
(stage, position, change) for one wrong value.
"""

import math

import numpy as np


def f(a, b, exact):
    if exact and np.minimum(abs(a), abs(b)).max() < 14:  # beyond that, single precision overflows
        return 2 * np.arctanh(np.tanh(a / 2) * np.tanh(b / 2))
    if exact:
        return np.logaddexp(0, a + b) - np.logaddexp(a, b)
    return np.sign(a) * np.sign(b) * np.minimum(abs(a), abs(b))


def textbook(llr, frozen, slip=None, exact=False, most=math.inf, planted=None, skips=False, blank=0.0, tie=0):
    """Recursive, in natural order, with f in the first half and g in the second."""
    llr = np.asarray(llr)
    table = np.full((len(llr).bit_length(), len(llr)), blank, llr.dtype)

    def node(stage, start, values):
        size, roles = len(values), frozen[start : start + len(values)]
        if skips and stage and all(roles):
            return np.zeros(size, int), np.zeros(size, int)
        if planted and planted[0] == stage and start <= planted[1] < start + size:
            values[planted[1] - start] += planted[2]
        table[stage, start : start + size] = values
        if size == 1 or (skips and not any(roles)):
            is_fixed = roles[0] and slip not in ("frozen", ("frozen", start))
            bits = np.zeros(1, int) if is_fixed else (values <= 0 if tie else values < 0).astype(int)
            return bits, bits
        a, b = values[: size // 2], values[size // 2 :]
        if slip == "halves":
            a, b = b, a
        u1, x1 = node(stage + 1, start, f(a, b, exact))
        sign = (1 - 2 * (u1 if slip == "decisions" else x1)).astype(llr.dtype)
        g = b - sign * a if slip == "sign" else b + sign * a
        if slip == "wrap":
            g = (g + most + 1) % (2 * most + 2) - most - 1
        u2, x2 = node(stage + 1, start + size // 2, g if slip in ("grow", "wrap") else g.clip(-most, most))
        return np.r_[u1, u2], np.r_[x2, x1 ^ x2] if slip == "sums" else np.r_[x1 ^ x2, x2]

    node(0, 0, llr.copy())
    return table


def tal_vardy(llr, frozen, slip=None, exact=False, most=math.inf):
    """Bit by bit, in the order of Arıkan's paper, with phase φ of branch β at φ + 2^λ·β."""
    n = len(llr).bit_length() - 1
    table, bits = np.zeros((n + 1, len(llr))), np.zeros((n + 1, len(llr)), int)
    table[0] = llr

    def calculate(layer, phase):
        if layer and phase % 2 == 0:
            calculate(layer - 1, phase // 2)
        for branch in range(2 ** (n - layer) if layer else 0):
            a, b = (table[layer - 1, phase // 2 + 2 ** (layer - 1) * (2 * branch + k)] for k in (0, 1))
            here = phase + 2**layer * branch
            if phase % 2 == 0:
                table[layer, here] = f(a, b, exact)
                continue
            if slip == "halves":
                a, b = b, a
            g = b - a if bits[layer, here - 1] != (slip == "sign") else b + a
            table[layer, here] = g if slip == "grow" else max(-most, min(g, most))

    def update(layer, phase):
        for branch in range(2 ** (n - layer)):
            u, v = bits[layer, phase - 1 + 2**layer * branch], bits[layer, phase + 2**layer * branch]
            bits[layer - 1, phase // 2 + 2**layer * branch] = u if slip == "decisions" else u ^ v
            bits[layer - 1, phase // 2 + 2**layer * branch + 2 ** (layer - 1)] = v
        if phase // 2 % 2:
            update(layer - 1, phase // 2)

    for phase in range(len(llr)):
        calculate(n, phase)
        bits[n, phase] = table[n, phase] < 0 and (slip == "frozen" or not frozen[phase])
        if phase % 2:
            update(n, phase)
    return table


def reversal(length):
    return [int(f"{k:0{length.bit_length() - 1}b}"[::-1], 2) for k in range(length)]

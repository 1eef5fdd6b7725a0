"""A code with a small outer polar code on its middling leaves, against a plain code of the same rate.

Both codes are decoded by belief propagation, and the two decoders trade beliefs between passes.
"""

import random
from functools import partial
from math import comb

from automata import SCAN, Block, Simulation
from circuits import AWGN, Circuit, Code

N, K, PASSES, EBN0 = 64, 32, 4, 2
channel = AWGN(esn0=AWGN(ebn0=EBN0).at_rate(K / N).esn0)  # the inner code alone has a higher rate
outer = Circuit(Code.classical(8, 4))
inner = Circuit(Code.classical(N, K + outer.code.length - outer.code.bits, erasure=channel))
plain = Circuit(Code.classical(N, K, erasure=channel))
leaves, z = [leaf for leaf in inner.code.leaves if leaf.role == "utilized"], inner.code.erasures(channel)
weakest = sorted(leaves, key=lambda leaf: z[leaf.path])[-outer.code.length :]
middling = [leaf for leaf in leaves if leaf in weakest]  # from the top, as they are decoded


class OuterDecoder:
    """What the middling receivers hear is the outer code's channel, and its beliefs are their replies."""

    def __init__(self, message):
        self.message, self.heard, self.beliefs = message, [0.0] * len(middling), [0.0] * len(middling)

    def receiver(self, ports, place):
        while True:
            self.heard[place] = float((yield ports.input))
            ports.reply.send(self.beliefs[place])
            if place == len(middling) - 1:
                run = Simulation(
                    outer, message=self.message, llr=self.heard, decoder=SCAN(1), keep_going=True
                )
                self.result = run.run()
                self.beliefs = self.result.extrinsic  # without what each receiver told it
            if not (yield ports.again):
                return


def send(circuit, bits, seed, devices=None):
    message, decoder = "".join(bits), SCAN(PASSES)
    return Simulation(
        circuit,
        message=message,
        channel=channel,
        seed=seed,
        decoder=decoder,
        devices=devices,
        keep_going=True,
    ).run()


def augmented_is_lost(message, seed):
    decoder = OuterDecoder("".join(message[: outer.code.bits]))
    coded, direct = iter(Block(outer.code, decoder.message, []).codeword), iter(message[outer.code.bits :])
    bits = [next(coded if leaf in middling else direct) for leaf in leaves]
    devices = {
        f"receiver:W{leaf.path}:0": partial(decoder.receiver, place=place)
        for place, leaf in enumerate(middling)
    }
    heard = send(inner, bits, seed, devices).heard
    others = [leaf.first_bit for leaf in leaves if leaf not in middling]
    is_wrong = any(heard[bit] * (1 - 2 * int(bits[bit])) <= 0 for bit in others)  # a tie is lost too
    return is_wrong or decoder.result.block_error is not None


def compare(blocks):
    """Print how many blocks each code loses, and return the seeds of those blocks."""
    messages = {seed: random.Random(seed).choices("01", k=K) for seed in range(blocks)}
    lost = {seed for seed, message in messages.items() if augmented_is_lost(message, seed)}
    plain_lost = {seed for seed, message in messages.items() if send(plain, message, seed).block_error}

    # A seed fixes the noise, so only the blocks on which the codes differ count: a sign test.
    saved, spoiled = len(plain_lost - lost), len(lost - plain_lost)
    ways = sum(comb(saved + spoiled, count) for count in range(min(saved, spoiled) + 1))
    p = min(1, 2 * ways / 2 ** (saved + spoiled))
    verdict = "no clear difference" if p > 0.05 else "a gain" if saved > spoiled else "a loss"
    print(f"{K} bits on {N} channels at Eb/N0 = {EBN0} dB, with {PASSES} passes, sent {blocks} times")
    print(f"The augmented code loses {len(lost)}, and the plain code {len(plain_lost)}.")
    print(f"Augmenting saves {saved} and spoils {spoiled}: {verdict} (p = {p:.2g}).")
    return lost, plain_lost


if __name__ == "__main__":
    compare(200)

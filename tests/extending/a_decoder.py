"""A user's file with offset min-sum, both on arrays and as automata."""

from dataclasses import dataclass

import numpy as np

from automata import Decoder


@dataclass(frozen=True)
class Offset(Decoder):
    beta: float = 0.5

    def decode(self, code, llr):
        roles, bits = iter(str(code)), []

        def walk(ratios):
            if (role := next(roles)) == "F":
                return np.zeros(ratios.shape, bool)
            if role == "U":
                bits.append(ratios < 0)
                return bits[-1]
            y, z = ratios[:, 0::2], ratios[:, 1::2]
            u = walk(np.sign(y) * np.sign(z) * np.maximum(np.minimum(abs(y), abs(z)) - self.beta, 0))
            v = walk(np.where(u, -y, y) + z)
            return np.stack([u ^ v, v], axis=2).reshape(ratios.shape)

        walk(llr)
        return np.hstack(bits)

    def devices(self):
        return {"decoder": self.butterfly}

    def butterfly(self, ports):
        y = yield ports.upper_in
        z = yield ports.lower_in
        ports.upper_out.send((y - z).resized(lambda size: size - self.beta))
        u = yield ports.upper_reply
        ports.lower_out.send((y - u) | z)
        v = yield ports.lower_reply
        ports.upper_back.send(u + v)
        ports.lower_back.send(v)

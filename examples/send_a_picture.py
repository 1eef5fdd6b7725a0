"""A small picture crosses a channel that erases a quarter of all symbols: bare, twice over, and coded."""

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from automata.batch import ERASED, decode, encode
from circuits import Code

Z = 0.25
random = np.random.default_rng(1)
code = Code.classical(1024, 512, Z)

y, x = np.mgrid[-32:32, -32:32] + 0.5
radius = np.hypot(x, y)
eyes, smile = np.hypot(abs(x) - 10, y + 8) < 4, (abs(radius - 17) < 2) & (y > 6)
picture = ((abs(radius - 28) < 2) | eyes | smile).astype(np.uint8)


def channel(bits):
    return np.where(random.random(bits.shape) < Z, ERASED, bits)


arrived = {
    "no code": channel(picture),
    "each pixel twice": np.minimum(channel(picture), channel(picture)),
    "polar code of rate 1/2": decode(code, channel(encode(code, picture.reshape(-1, code.bits)))),
}

figure = Figure(figsize=(9, 3.5), layout="constrained")
colours = ListedColormap(["white", "#222222", "#e8743b"])
for axes, (name, pixels) in zip(figure.subplots(1, 3), arrived.items(), strict=True):
    lost = f"{np.count_nonzero(pixels == ERASED):,} of {pixels.size:,} pixels lost"
    axes.imshow(pixels.reshape(picture.shape), cmap=colours, vmin=0, vmax=ERASED)
    axes.set(title=name, xlabel=lost, xticks=[], yticks=[])
    print(f"{name}: {lost}")
figure.savefig("picture.png")
print("Wrote picture.png")

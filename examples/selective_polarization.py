"""Split the one leaf that is neither good nor bad, and utilize the better half of it."""

from circuits import Code

ERASURE = 0.3

short = Code("22FF2FU")
for name, code in [
    ("W♯♭ frozen", short),
    ("W♯♭ split", short.split("+-").replace("+-+", "U")),
    ("W♯♭ utilized", short.replace("+-", "U")),
]:
    erasures = code.erasures(ERASURE)
    worst = max(erasures[leaf.path] for leaf in code.leaves if leaf.role == "utilized")
    print(f"{name:13} {code!s:10} rate {code.rate}, E[τ] = {code.expected_tau}, worst Z = {worst:.4f}")

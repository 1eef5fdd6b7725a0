"""The list of Tal and Vardy: paths that fork, gain metric and die. The batch engine follows the same rule.

The list starts as one path of metric 0. The receivers act one at a time, leaf by leaf and copy by copy from
the top. On each path a receiver hears a ratio L, in the unit of the run's `Arithmetic`.

- The bit that *agrees* is 1 if L < 0, else 0. Its metric is the parent's, plus `log1p(exp(-|L|))` under the
  exact rule. The other bit's metric is that, plus |L|.
- A frozen receiver extends each path by 0, and the paths keep their order. A utilized one extends each by the
  bit that agrees and then by the other, sorts these stably by metric, and keeps the first `size`.
- At either, paths of infinite metric die if a finite one is there.
- At the end the paths are sorted stably by metric. The first that passes the CRC wins, or else the first.

Two metrics *tie* if they are equal to 12 digits, since rounding must not break a tie. But the two children of
one path tie only if its L is 0. The block is lost if the sent path dies, if it is kept while a path that ties
with it is cut, or if at the end another path that passes the CRC comes before it or ties with it.
"""

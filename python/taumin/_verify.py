"""The independent check of a quotient and its state-to-block map."""

from collections.abc import Sequence
from typing import Unpack

from ._call import Call, Equivalence, Resources
from ._compare import _as_lts
from ._errors import check
from ._input import Array, Transitions, number_array
from ._lts import Lts
from ._native import lib
from ._reduce import NO_BLOCK, Reduction


def verify(
    system: Lts | Reduction | Transitions,
    quotient: Lts | Reduction | Transitions,
    blocks: Sequence[int | None] | Array,
    equivalence: Equivalence = "branching",
    **resources: Unpack[Resources],
) -> None:
    """Raises WrongQuotientError unless `blocks` and `quotient` are the minimal form of `system`.

    `blocks` has a state of the quotient for each state of the system, in any numbering, or None or
    NO_BLOCK for one that was left out as unreachable. Labels match as in `compare`. The
    equivalence is "strong", "branching" or "dpbranching".
    """
    given = blocks if isinstance(blocks, Array) else [NO_BLOCK if b is None else b for b in blocks]
    numbers = number_array(given, "block")
    with Call(**resources) as call:
        call.choose(equivalence=equivalence)
        handles = _as_lts(system)._handle, _as_lts(quotient)._handle
        check(lib.taumin_verify(*handles, numbers, len(numbers), call.options))

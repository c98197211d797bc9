"""NumPy arrays, in and out."""

import subprocess
import sys
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import taumin

ROWS = np.array([[0, 0, 1], [1, 7, 2]])


@pytest.mark.parametrize(
    "rows",
    [
        *(ROWS.astype(dtype) for dtype in ("u1", "i2", "i4", "u4", ">u4", "i8", "u8")),
        np.asfortranarray(ROWS.astype(np.uint32)),
        np.repeat(ROWS, 2, axis=1)[:, ::2],
        np.frombuffer(b"\0" + ROWS.astype(np.uint32).tobytes(), np.uint32, offset=1).reshape(2, 3),
    ],
)
def test_any_integer_layout_is_taken(rows: NDArray[Any]) -> None:
    reduction = taumin.reduce(rows)
    assert reduction.block_array().tolist() == [0, 0, 1]
    assert reduction.transition_array().tolist() == [[0, 7, 1]]


def test_a_long_array_arrives_whole() -> None:
    states = np.arange(100_000)
    rows = np.column_stack([states, states % 2 * 10**9, states + 1])
    lts = taumin.Lts(rows, classes=np.zeros(100_001, np.int8))
    assert lts.state_count == 100_001
    assert np.array_equal(lts.transition_array(), rows)


def test_empty_arrays_and_missing_blocks() -> None:
    assert taumin.reduce(np.empty((0, 3))).transition_array().shape == (0, 3)
    reduction = taumin.reduce(taumin.Lts(ROWS, initial=2), reachable_only=True)
    assert reduction.block_array().tolist() == [taumin.NO_BLOCK, taumin.NO_BLOCK, 0]


@pytest.mark.parametrize(
    ("rows", "exception", "cause"),
    [
        (ROWS * -1, ValueError, "-7"),
        (ROWS + 2**32, ValueError, "4294967303"),
        (ROWS.astype(np.uint64) + np.uint64(2**63), ValueError, "out of range"),
        (ROWS.astype(float), TypeError, "float64"),
        (ROWS.T, ValueError, r"\(3, 2\)"),
        (ROWS.ravel(), ValueError, r"\(6,\)"),
    ],
)
def test_nothing_wraps_round(rows: NDArray[Any], exception: type[Exception], cause: str) -> None:
    with pytest.raises(exception, match=cause):
        taumin.Lts(rows)


def test_numpy_is_not_needed() -> None:
    code = "import sys, taumin; taumin.reduce([(0, 1, 1)]).blocks(); exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
